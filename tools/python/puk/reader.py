# SPDX-License-Identifier: LGPL-2.1-or-later
"""Finding and opening readers, scanning and claims."""

from __future__ import annotations

import ctypes
import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from . import _abi, _convert, _job
from ._abi import Pointer, lib
from ._convert import Path, flags, number
from ._handle import ClosedError, Handle, call, create, freeing
from .errors import Error, NoTagError, SeveralTagsError, check, last_message
from .family import Families, Family, family_mask
from .library import Item, Loan, LoanResult
from .tag import Tag
from .watch import Watch, watch_arguments


@dataclass(frozen=True)
class ReaderEntry:
    """An attached reader, as sysfs describes it. What is not known is ""."""

    device: str  #: Its node, such as /dev/puk0.
    model: str
    serial: str  #: Escaped as in sysfs.
    firmware: str
    port: str  #: Its tty below /dev.
    link: str  #: Its link in /dev/puk/by-id.


def readers() -> list[ReaderEntry]:
    """List the attached readers, without opening them."""
    attributes = (_abi.LIBPUK_ATTRIBUTE_DEVICE, _abi.LIBPUK_ATTRIBUTE_MODEL,
                  _abi.LIBPUK_ATTRIBUTE_SERIAL, _abi.LIBPUK_ATTRIBUTE_FIRMWARE,
                  _abi.LIBPUK_ATTRIBUTE_PORT, _abi.LIBPUK_ATTRIBUTE_LINK)
    found = ctypes.c_void_p()
    count = check(lib.libpuk_list_new(ctypes.byref(found)))
    with freeing(found, lib.libpuk_list_free):
        return [ReaderEntry(*(os.fsdecode(lib.libpuk_list_get(found, index, each))
                              for each in attributes)) for index in range(count)]


@dataclass(frozen=True)
class ReaderInfo:
    """What the driver knows of an open reader."""

    device: str
    model: str  #: "hf", "tiris", "triband", "mega" or "unknown"
    serial: str  #: The reader's own, unescaped text, or "".
    firmware: str  #: Such as "1.2.0", or "".
    port: str
    families: frozenset[Family]
    has_button: bool


class Reader:
    """An open reader, and a context manager that closes it.

    device is its node, port, serial number, Bluetooth address or a link in
    /dev/puk. None is $PUK_DEVICE, or else the only reader there is. read_only
    refuses changes. With blocking=False, a call that would wait for another
    program's claim raises BusyError. timeout limits each attempt, in seconds.

    Threads may share it. Their calls take turns, and they share its claim.
    """

    def __init__(self, device: Path | None = None, *, read_only: bool = False,
                 blocking: bool = True, timeout: float | None = None) -> None:
        timeout_ms = _convert.milliseconds("timeout", timeout)
        pointer = create(lib.libpuk_reader_open,
                         None if device is None else _convert.path(device),
                         flags({_abi.LIBPUK_OPEN_READ_ONLY: read_only,
                                _abi.LIBPUK_OPEN_NONBLOCK: not blocking}))
        self._adopt(pointer, Handle(self, "reader", pointer,
                                    lib.libpuk_reader_close))
        try:
            check(lib.libpuk_reader_set_timeout(pointer, timeout_ms))
        except Error:
            self.close()
            raise

    def _adopt(self, pointer: Pointer, handle: Handle) -> None:
        # The pointer is valid while this handle or one of its children is in use.
        self._pointer, self._handle = pointer, handle
        self._watch_handle: Handle | None = None
        self._owner: Watch | None = None

    @classmethod
    def _borrow(cls, pointer: Pointer, watch: Watch) -> Reader:
        """Wrap a reader that a watch of all readers has opened and will close."""
        self = cls.__new__(cls)
        self._adopt(pointer, Handle(self, "reader", pointer, lambda _: None,
                                    watch._handle))
        self._watch_handle, self._owner = watch._handle, watch
        return self

    def close(self) -> None:
        """Close it, which ends its claim and its watch."""
        self._handle.close()

    @property
    def closed(self) -> bool:
        """Whether it has been closed."""
        return self._handle.closed

    def __enter__(self) -> Reader:
        return self

    def __exit__(self, *_exception: object) -> None:
        self.close()

    def fileno(self) -> int:
        """Return its descriptor, for ioctls of your own."""
        with self._handle.use() as reader:
            return int(lib.libpuk_reader_fd(reader))

    @property
    def info(self) -> ReaderInfo:
        """Its node, model and so on, which can change when a watch reconnects."""
        with self._handle.use() as reader:
            raw = lib.libpuk_reader_info(reader).contents
            version = raw.firmware
            return ReaderInfo(
                os.fsdecode(lib.libpuk_reader_device(reader)),
                lib.libpuk_model_name(raw.model).decode(),
                bytes(raw.serial)[:raw.serial_length].decode("latin-1"),
                f"{version.major}.{version.minor}.{version.patch}"
                if version.known else "",
                os.fsdecode(raw.port),
                frozenset(each for each in Family if raw.families >> each & 1),
                bool(raw.features & _abi.PUK_FEATURE_BUTTON))

    @contextmanager
    def claim(self) -> Iterator[Reader]:
        """Keep other programs out for the length of a with block.

        Claims nest. The driver ends one that lies idle for 30 s, and calls then
        fail with the cause "claim-expired" until the outermost block is left.
        """
        with self._handle.use() as reader:
            call(lib.libpuk_reader_claim, reader)
        try:
            yield self
        finally:
            with suppress(ClosedError), self._handle.use() as reader:
                lib.libpuk_reader_release(reader)

    def _new_tag(self, identity: _abi.puk_tag) -> Tag:
        return Tag(self, create(lib.libpuk_tag_new, self._pointer, identity))

    def scan(self, families: Families = None, *, afi: int | None = None) -> list[Tag]:
        """Return every tag in the field, in order of family and then id.

        With afi, only those ISO 15693 tags answer that have this AFI.
        """
        mask = family_mask(families)
        afi = _abi.LIBPUK_AFI_ANY if afi is None else number("afi", afi, 0xFF)
        found = _abi.TAG()
        with self._handle.use() as reader:
            count = call(lib.libpuk_scan, reader, mask, afi, ctypes.byref(found))
            with freeing(found, _abi.free):
                return [self._new_tag(found[index]) for index in range(count)]

    def find(self, id: int | str | None = None, families: Families = None) -> Tag:
        """Return the only tag in the field, or the one with this id.

        A str may be in any form that people type. If it is a whole id of a tag
        that can be addressed, nothing is sent, and the first command on the tag
        tells whether it is there. Raises NoTagError or SeveralTagsError.
        """
        if isinstance(id, int):
            return self._find_number(id, families)
        text = None if id is None else _convert.string("an id", id)
        mask = family_mask(families)
        with self._handle.use() as reader:
            return Tag(self, create(lib.libpuk_tag_find, reader, mask, text))

    def _find_number(self, id: int, families: Families) -> Tag:
        tags = [tag for tag in self.scan(families) if tag.id == id]
        if not tags:
            raise NoTagError(errno.ENOMEDIUM, f"no tag with id {id:X} answered; "
                             "hold it to the reader and try again")
        if len(tags) > 1:
            raise SeveralTagsError(errno.ENOTUNIQ, "tags of several families "
                                   f"have the id {id:X}; name the family")
        return tags[0]

    def watch(self, families: Families = None, *, tags: bool = True,
              button: bool | None = None, interval: float | None = None) -> Watch:
        """Follow its tags and its button, across reconnects.

        By default the button is watched if it has one. interval is the longest
        pause between two polls, in seconds. It can have one watch at a time.
        """
        arguments = watch_arguments(families, tags, button, interval)
        with self._handle.use() as reader:
            if self._watch_handle and not self._watch_handle.closed:
                raise _convert.usage("this Reader has a watch already; close "
                                     "that, or open the reader a second time")
            watch = Watch(create(lib.libpuk_watch_new, reader, *arguments), self)
            self._watch_handle = watch._handle
            return watch

    def check_out(self, afi: int = _abi.LIBPUK_AFI_ON_LOAN) -> list[Loan]:
        """Give every library item in the field the AFI of an item on loan.

        A tag that fails does not stop the others. The call then raises an
        Error, whose loans say what happened to each.
        """
        return self._set_afi(afi)

    def check_in(self, afi: int = _abi.LIBPUK_AFI_ON_SHELF) -> list[Loan]:
        """As check_out(), with the AFI of an item on the shelf."""
        return self._set_afi(afi)

    def _set_afi(self, afi: int) -> list[Loan]:
        afi = number("afi", afi, 0xFF)
        loans: list[Loan] = []

        def record(_context: Pointer, tag: Pointer, item: Pointer, code: int) -> None:
            result = LoanResult(code)
            message = last_message() if result is LoanResult.FAILED else None
            loans.append(Loan(tag.contents.id, Item._from_c(item) if item else None,
                              result, message))

        def work(_relay: Pointer) -> int:
            try:
                return check(lib.libpuk_library_set_afi(
                    self._pointer, afi, _abi.libpuk_loan_fn(record), None))
            except Error as error:
                error.loans = tuple(loans)
                raise

        with self._handle.use() as reader:
            _job.run(reader, work)
        return loans


def watch_all(families: Families = None, *, tags: bool = True,
              button: bool | None = None, interval: float | None = None,
              connections: bool = False) -> Watch:
    """As Reader.watch(), for every reader, those attached later included.

    The readers of its events are read-only, and are closed with the watch. With
    connections it also tells when each connects and disconnects.
    """
    options, *rest = watch_arguments(families, tags, button, interval)
    options |= flags({_abi.LIBPUK_WATCH_F_CONNECTIONS: connections})
    return Watch(create(lib.libpuk_watch_all_new, options, *rest), Reader._borrow)
