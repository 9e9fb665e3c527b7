# SPDX-License-Identifier: LGPL-2.1-or-later
"""The kinds of tag."""

from collections.abc import Iterable
from enum import IntEnum

from . import _convert
from ._abi import lib
from .errors import check


class Family(IntEnum):
    """A kind of tag. str() gives its name in pukctl, such as "iso15693"."""

    TAGIT = 2
    TIRIS = 3
    ISO15693 = 4
    PICOTAG = 5
    EM4102 = 6

    def __str__(self) -> str:
        return self.name.lower()

    def __format__(self, spec: str) -> str:
        return format(str(self), spec)


#: One family or several, each a Family or its name. None is all of them.
Families = Family | str | Iterable[Family | str] | None


def family_mask(families: Families) -> int:
    """Return PUK_FAMILY_BIT() of each family, or 0 for all."""
    if families is None:
        return 0
    mask = 0
    for each in [families] if isinstance(families, (int, str)) else families:
        if isinstance(each, str):
            mask |= 1 << check(lib.libpuk_family_from_name(
                _convert.string("a family", each)))
        else:
            mask |= 1 << Family(each)
    if not mask:
        raise _convert.usage("no family is given; None stands for all of them")
    return mask
