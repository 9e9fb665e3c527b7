# SPDX-License-Identifier: LGPL-2.1-or-later
"""Library tags: the items that they describe, and the result of a loan."""

from __future__ import annotations

import itertools
from dataclasses import dataclass
from enum import Enum

from . import _abi
from ._abi import Pointer, lib
from ._handle import freeing


@dataclass(frozen=True)
class Item:
    """What a library tag says about the book, disc or card that carries it."""

    model: str  #: "28560-3", "28560-2" or "3m"
    id: str  #: Usually its barcode.
    owner: str | None  #: Its library's ISIL.
    part: int | None
    parts: int | None
    #: Everything on the tag, by the names that pukctl library read prints.
    fields: dict[str, str]
    #: The tag holds the bytes of each block in reverse order.
    blocks_reversed: bool
    #: An extension block is damaged, so later fields may be missing.
    damaged_extension: bool

    @classmethod
    def _from_c(cls, item: Pointer) -> Item:
        fields: dict[str, str] = {}
        for index in itertools.count():
            if not (name := lib.libpuk_item_field_name(index, None)):
                break
            if (value := lib.libpuk_item_get(item, name)) is not None:
                fields[name.decode()] = value.decode()
        part, parts = (int(fields[key]) if key in fields else None
                       for key in ("part", "parts"))
        model = lib.libpuk_item_model_name(lib.libpuk_item_get_model(item))
        caveats = lib.libpuk_item_caveats(item)
        return cls(model.decode(), fields["item"], fields.get("owner"), part,
                   parts, fields,
                   bool(caveats & _abi.LIBPUK_ITEM_BLOCKS_REVERSED),
                   bool(caveats & _abi.LIBPUK_ITEM_DAMAGED_EXTENSION))

    @classmethod
    def _take(cls, item: Pointer) -> Item:
        with freeing(item, lib.libpuk_item_free):
            return cls._from_c(item)


class LoanResult(Enum):
    """What a check-out or check-in did to one tag."""

    CONFIRMED = 0  #: It has the AFI, which was read back.
    ACCEPTED = 1  #: It accepted the AFI, which could not be read back.
    NOT_LIBRARY = 2  #: It is not a library tag, and was left alone.
    PATRON_CARD = 3  #: It is a borrower's card, and was left alone.
    FAILED = 4  #: Loan.message says why.


@dataclass(frozen=True)
class Loan:
    """One ISO 15693 tag at a check-out or check-in."""

    tag_id: int
    item: Item | None
    result: LoanResult
    message: str | None
