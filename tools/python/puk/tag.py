# SPDX-License-Identifier: LGPL-2.1-or-later
"""One tag, and everything that can be done to it."""

from __future__ import annotations

import ctypes
from collections.abc import Callable, Iterable
from ctypes import byref
from dataclasses import dataclass
from typing import TYPE_CHECKING

from . import _abi, _convert, _job, ndef
from ._abi import Pointer, Result, lib
from ._convert import Bytes, flags, number, string
from ._handle import Handle, call, create, freeing
from ._job import Progress
from .dump import Dump, lock_status
from .errors import Error, check
from .family import Family
from .library import Item
from .report import Report

if TYPE_CHECKING:
    from .reader import Reader


@dataclass(frozen=True)
class Chip:
    """What a tag's id says about its chip, with None for what is not known."""

    maker: str | None
    name: str | None
    blocks: int | None
    block_size: int | None


class Tag:
    """A tag, from Reader.scan(), Reader.find() or an event.

    Each command goes to this tag and no other. Tags are equal if their family
    and id are, and str() gives the id in hex.

    A method that changes the tag returns True, or a Report, once the change has
    been read back. It returns False if the tag accepted a change that could not
    be read back. With system=True it may change system blocks, which can ruin
    the tag.
    """

    def __init__(self, reader: Reader, pointer: Pointer) -> None:
        """Not for applications. The caller must be using the reader's handle."""
        self._reader = reader
        self._handle = Handle(self, "reader", pointer, lib.libpuk_tag_free,
                              reader._handle)
        self._copy_identity(pointer)

    def _copy_identity(self, tag: Pointer) -> None:
        self._identity = _abi.puk_tag.from_buffer_copy(
            lib.libpuk_tag_identity(tag).contents)

    @property
    def reader(self) -> Reader:
        """The reader that found it."""
        return self._reader

    @property
    def family(self) -> Family:
        """Its family."""
        return Family(self._identity.family)

    @property
    def id(self) -> int:
        """Its id. Writing page 1 of a TIRIS tag changes this, and the hash."""
        return int(self._identity.id)

    def format_id(self, form: str = "hex") -> str:
        """Write the id in a form such as "reversed", "decimal" or "printed"."""
        text = ctypes.create_string_buffer(_abi.LIBPUK_ID_SIZE)
        code = check(lib.libpuk_id_form_from_name(string("a form", form)))
        if not lib.libpuk_id_format(self.family, self.id, code, text):
            raise _convert.usage(f"this {self.family} id has no form '{form}'")
        return text.value.decode()

    def matches(self, text: str) -> bool:
        """Return whether the text is a way to write its id."""
        return bool(lib.libpuk_id_matches(string("an id", text), self._identity))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Tag):
            return NotImplemented
        return (self.family, self.id) == (other.family, other.id)

    def __hash__(self) -> int:
        return hash((self.family, self.id))

    def __str__(self) -> str:
        return self.format_id()

    def __repr__(self) -> str:
        return f"<puk.Tag {self.family} {self}>"

    def _run(self, work: Callable[[Pointer, Pointer], Result],
             progress: Progress | None = None) -> tuple[int, bool]:
        """Run work(tag, progress) as a job; give its result and "confirmed"."""
        with self._handle.use() as tag:
            try:
                result = _job.run(self._reader._pointer,
                                  lambda relay: work(tag, relay), progress)
            finally:
                self._copy_identity(tag)
            return result, lib.libpuk_tag_confirmed(tag)

    def _change(self, work: Callable[[Pointer, Pointer], Result],
                progress: Progress | None = None) -> bool:
        return self._run(work, progress)[1]

    def _create(self, work: Callable[[Pointer, Pointer, Pointer], Result],
                progress: Progress | None = None) -> Pointer:
        """Run work(tag, progress, place for a new object) as a job."""
        pointer = ctypes.c_void_p()
        self._run(lambda tag, relay: work(tag, relay, byref(pointer)), progress)
        return pointer

    def _report(self, work: Callable[[Pointer, Pointer, Pointer], Result],
                progress: Progress | None) -> Report:
        """Run work(tag, progress, report) as a job."""
        raw = _abi.libpuk_restore_report()

        def reporting(tag: Pointer, relay: Pointer) -> int:
            try:
                return check(work(tag, relay, raw))
            except Error as error:
                error.report = Report._from_c(raw)
                raise

        self._run(reporting, progress)
        return Report._from_c(raw)

    def chip(self) -> Chip:
        """Identify its chip, which may take one command."""
        chips: list[_abi.libpuk_chip] = []

        def identify(tag: Pointer, _relay: Pointer) -> int:
            chips.append(lib.libpuk_tag_chip(tag).contents)
            return 0

        # A job, since libpuk would take an interrupted command for a refusal.
        self._run(identify)
        raw, = chips
        return Chip(raw.maker and raw.maker.decode(),
                    raw.name and raw.name.decode(), raw.blocks or None,
                    raw.block_size or None)

    def _read(self, block: int, lock: Pointer) -> bytes:
        data = ctypes.create_string_buffer(_abi.PUK_BLOCK_SIZE_MAX)
        with self._handle.use() as tag:
            size = call(lib.libpuk_tag_read, tag, number("block", block), data, lock)
        return data.raw[:size]

    def read(self, block: int) -> bytes:
        """Read one block. On TIRIS, blocks are the pages, from 1."""
        return self._read(block, None)

    def is_locked(self, block: int) -> bool | None:
        """Return whether a block is locked, or None if the reader cannot tell."""
        lock = ctypes.c_uint8()
        self._read(block, byref(lock))
        return lock_status(lock.value)

    def read_blocks(self, first: int, count: int) -> list[bytes]:
        """Read a run of blocks in as few requests as possible."""
        first, count = number("first", first), number("count", count)
        blocks: list[bytes] = []
        deliver = _abi.libpuk_block_fn(
            lambda _context, _block, data, size, _lock:
            blocks.append(ctypes.string_at(data, size)))
        self._run(lambda tag, _: lib.libpuk_tag_read_blocks(tag, first, count,
                                                            deliver, None))
        return blocks

    def read_bytes(self, offset: int = 0, size: int | None = None) -> bytes:
        """Read user memory, which leaves out system blocks.

        The result is shorter than size if the memory ends. None is all the rest.
        """
        offset = number("offset", offset)
        most = _abi.PUK_BLOCKS_MAX * _abi.PUK_BLOCK_SIZE_MAX
        data = ctypes.create_string_buffer(
            most if size is None else min(most, number("size", size)))
        got, _ = self._run(lambda tag, _: lib.libpuk_tag_read_bytes(
            tag, offset, data, len(data)))
        return data.raw[:got]

    def write(self, block: int, data: Bytes, *, system: bool = False) -> bool:
        """Write one block. The data must have the block's size."""
        block, data = number("block", block), _convert.buffer(data)
        options = flags({_abi.LIBPUK_CHANGE_SYSTEM: system})
        return self._change(lambda tag, _: lib.libpuk_tag_write(
            tag, block, data, len(data), options))

    def write_bytes(self, offset: int, data: Bytes, *,
                    progress: Progress | None = None) -> Report:
        """Write to user memory, keeping the rest of each block."""
        offset, data = number("offset", offset), _convert.buffer(data)
        return self._report(lambda tag, relay, report: lib.libpuk_tag_write_bytes(
            tag, offset, data, len(data), relay, None, report), progress)

    def lock(self, block: int, *, system: bool = False) -> bool:
        """Lock one block for ever."""
        block = number("block", block)
        options = flags({_abi.LIBPUK_CHANGE_SYSTEM: system})
        return self._change(lambda tag, _: lib.libpuk_tag_lock(tag, block, options))

    def dump(self, *, partial: bool = False,
             progress: Progress | None = None) -> Dump:
        """Read the whole tag; see Dump.caveats.

        With partial, a block that the tag withholds is a gap and not an error.
        """
        function = lib.libpuk_tag_dump_partial if partial else lib.libpuk_tag_dump
        return Dump._take(self._create(
            lambda tag, relay, dump: function(tag, relay, None, dump), progress))

    def restore(self, dump: Dump, *, dry_run: bool = False, lock: bool = False,
                settings: bool = False, truncate: bool = False,
                system: bool = False, progress: Progress | None = None) -> Report:
        """Make its memory equal to a dump, writing only what differs.

        dry_run only reports. lock locks what the dump has locked, for ever.
        settings restores the AFI and the DSFID. truncate leaves out the blocks
        that do not fit. After a failure, the same call finishes the job.
        """
        if not isinstance(dump, Dump):
            raise TypeError("restore() takes a Dump; Dump.load() reads a file")
        options = flags({_abi.LIBPUK_RESTORE_DRY_RUN: dry_run,
                         _abi.LIBPUK_RESTORE_LOCK: lock,
                         _abi.LIBPUK_RESTORE_SETTINGS: settings,
                         _abi.LIBPUK_RESTORE_TRUNCATE: truncate,
                         _abi.LIBPUK_CHANGE_SYSTEM: system})
        return self._report(lambda tag, relay, report: lib.libpuk_tag_restore(
            tag, dump._pointer, options, relay, None, report), progress)

    def wipe(self, *, progress: Progress | None = None) -> Report:
        """Set all user memory to zero."""
        return self._report(lambda tag, relay, report: lib.libpuk_tag_wipe(
            tag, relay, None, report), progress)

    def read_ndef(self) -> list[ndef.Record]:
        """Read the NDEF message of an ISO 15693 tag."""
        return ndef._take_records(self._create(
            lambda tag, _, message: lib.libpuk_tag_read_ndef(tag, message)))

    def write_ndef(self, records: Iterable[ndef.Record], *, reformat: bool = False,
                   progress: Progress | None = None) -> bool:
        """Replace the NDEF message. Only reformat overwrites other data.

        If it is cut off, the tag holds the old message, an empty one or the new.
        """
        options = flags({_abi.LIBPUK_NDEF_REFORMAT: reformat})
        with ndef._message(records) as message:
            return self._change(lambda tag, relay: lib.libpuk_tag_write_ndef(
                tag, message, options, relay, None), progress)

    def lock_ndef(self, *, dry_run: bool = False,
                  progress: Progress | None = None) -> Report:
        """Make the NDEF message read-only for ever."""
        options = flags({_abi.LIBPUK_RESTORE_DRY_RUN: dry_run})
        return self._report(lambda tag, relay, report: lib.libpuk_tag_lock_ndef(
            tag, options, relay, None, report), progress)

    def read_item(self) -> Item:
        """Read the item that a library tag describes."""
        return Item._take(self._create(
            lambda tag, _, item: lib.libpuk_tag_read_item(tag, item)))

    def write_item(self, id: str, owner: str | None = None, *, part: int = 1,
                   parts: int = 1, model: str = "28560-3",
                   overwrite: bool = False) -> bool:
        """Make it a library tag, with the item's id and its library's ISIL.

        The other model is "28560-2". Only overwrite replaces other kinds of data.
        """
        options = flags({_abi.LIBPUK_ITEM_OVERWRITE: overwrite})
        item = create(
            lib.libpuk_item_new,
            check(lib.libpuk_item_model_from_name(string("a model", model))),
            string("an item id", id),
            None if owner is None else string("an owner", owner),
            number("part", part), number("parts", parts))
        with freeing(item, lib.libpuk_item_free):
            return self._change(
                lambda tag, _: lib.libpuk_tag_write_item(tag, item, options))
