# SPDX-License-Identifier: LGPL-2.1-or-later
"""A copy of a whole tag, and the files that hold one."""

from __future__ import annotations

import ctypes
import os
import weakref
from enum import Flag

from . import _abi, _convert, ndef
from ._abi import Pointer, lib
from ._convert import Bytes, Path
from ._handle import create, freeing
from .errors import Error, check
from .family import Family
from .library import Item


class Caveat(Flag):
    """Why a dump may be less than the whole tag."""

    HAS_GAPS = 1 << 0  #: Some blocks could not be read.
    SIZE_INFERRED = 1 << 1  #: The tag did not state its size.
    OUT_OF_REACH = 1 << 2  #: It has more memory than these readers can address.


def lock_status(bits: int) -> bool | None:
    """Return whether a block is locked, or None if that is not known."""
    return bool(bits & _abi.PUK_LOCK_LOCKED) if bits & _abi.PUK_LOCK_KNOWN else None


def _format(name: str | None) -> int:
    if name is None:
        return _abi.LIBPUK_FORMAT_AUTO
    return check(lib.libpuk_format_from_name(_convert.string("a format", name)))


class Dump:
    """A tag's memory and settings, from Tag.dump(), load() or decode().

    It cannot be changed. A format is one of "puk", "flipper", "flipper-rfid",
    "proxmark", "proxmark-bin", "image" and "hex".
    """

    _pointer: Pointer

    def __init__(self) -> None:
        raise TypeError("use Tag.dump(), Dump.load() or Dump.decode()")

    @classmethod
    def _take(cls, pointer: Pointer) -> Dump:
        self = cls.__new__(cls)
        self._pointer = pointer
        weakref.finalize(self, lib.libpuk_dump_free, pointer).atexit = False
        return self

    def __reduce__(self) -> tuple[object, ...]:
        """Copy and pickle the contents, since the pointer has one owner."""
        return Dump.decode, (self.encode("puk" if self.family else "image"),)

    @classmethod
    def decode(cls, data: Bytes, format: str | None = None) -> Dump:
        """Read the contents of a file. By default they decide the format."""
        data = _convert.buffer(data)
        return cls._take(create(lib.libpuk_dump_decode, data, len(data),
                                _format(format)))

    @classmethod
    def load(cls, path: Path, format: str | None = None) -> Dump:
        """Read a file. By default its contents decide the format."""
        # Python reads it, so that Ctrl-C ends the wait for a pipe.
        with open(path, "rb") as file:
            data = file.read(_abi.LIBPUK_DUMP_FILE_MAX + 1)
        try:
            return cls.decode(data, format)
        except Error as error:
            error.filename = os.fspath(path)
            raise

    def encode(self, format: str = "puk") -> bytes:
        """Return the contents of a file."""
        data = ctypes.c_void_p()
        size = check(lib.libpuk_dump_encode(self._pointer, _format(format),
                                            ctypes.byref(data)))
        with freeing(data, _abi.free):
            return ctypes.string_at(data, size)

    def save(self, path: Path, format: str | None = None, *,
             force: bool = False) -> None:
        """Write a file, all of it or none. By default its suffix is the format.

        Only with force does it replace a more complete dump of the same tag.
        """
        name = _convert.path(path)
        if not force:
            check(lib.libpuk_dump_check_replace(self._pointer, name))
        check(lib.libpuk_dump_save(self._pointer, name, _format(format)))

    @property
    def family(self) -> Family | None:
        """The tag's family, or None for a bare image."""
        tag = lib.libpuk_dump_identity(self._pointer)
        return Family(tag.contents.family) if tag else None

    @property
    def id(self) -> int | None:
        """The tag's id, or None for a bare image."""
        tag = lib.libpuk_dump_identity(self._pointer)
        return int(tag.contents.id) if tag else None

    @property
    def block_size(self) -> int:
        """Bytes in each block; a guess for a bare image, and 0 without blocks."""
        return int(lib.libpuk_dump_block_size(self._pointer))

    def _numbers(self) -> range:
        first = lib.libpuk_dump_first_block(self._pointer)
        return range(first, first + lib.libpuk_dump_block_count(self._pointer))

    @property
    def blocks(self) -> dict[int, bytes | None]:
        """The data by block number, with None for a block that was withheld."""
        size = self.block_size
        return {block: ctypes.string_at(data, size)
                if (data := lib.libpuk_dump_block(self._pointer, block)) else None
                for block in self._numbers()}

    @property
    def locks(self) -> dict[int, bool | None]:
        """Whether each block is locked, with None where that is not known."""
        return {block: lock_status(lib.libpuk_dump_get_lock(self._pointer, block))
                for block in self._numbers()}

    def _field(self, field: int) -> int | None:
        value: int = lib.libpuk_dump_get(self._pointer, field)
        return None if value < 0 else value

    @property
    def afi(self) -> int | None:
        """The AFI of an ISO 15693 tag, if it is known."""
        return self._field(_abi.LIBPUK_DUMP_AFI)

    @property
    def dsfid(self) -> int | None:
        """The DSFID of an ISO 15693 tag, if it is known."""
        return self._field(_abi.LIBPUK_DUMP_DSFID)

    @property
    def caveats(self) -> Caveat:
        """Why it may be less than the whole tag; false for a whole dump."""
        return Caveat(lib.libpuk_dump_caveats(self._pointer))

    def read_ndef(self) -> list[ndef.Record]:
        """Return the NDEF message in its memory."""
        return ndef._take_records(create(lib.libpuk_ndef_from_dump, self._pointer))

    def read_item(self) -> Item:
        """Return the library item in its memory."""
        return Item._take(create(lib.libpuk_item_from_dump, self._pointer))

    def __repr__(self) -> str:
        source = "image" if self.id is None else f"{self.family} {self.id:X}"
        return f"<puk.Dump {source}, {len(self._numbers())} x {self.block_size}>"
