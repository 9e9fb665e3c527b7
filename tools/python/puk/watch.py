# SPDX-License-Identifier: LGPL-2.1-or-later
"""Tags that come and go, as an iterator and with asyncio."""

from __future__ import annotations

import ctypes
import os
import select
import socket
import time
import weakref
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum
from typing import TYPE_CHECKING

from . import _abi, _convert
from ._abi import Pointer, lib
from ._handle import ClosedError, Handle, call
from .family import Families, family_mask
from .tag import Tag

if TYPE_CHECKING:
    from .reader import Reader

_POLL_MAX_SECONDS = 3600


class EventType(Enum):
    """What happened."""

    ARRIVED = 1  #: A tag is in the field.
    LEFT = 2  #: It has gone.
    BUTTON = 3  #: The reader sent a line of text.
    LOST = 4  #: Events were read too slowly; the next put the list of tags right.
    DISCONNECTED = 5  #: The reader has gone, and the watch waits for it.
    RECONNECTED = 6  #: It is back.
    CONNECTED = 7  #: A watch of all readers has begun to follow this one.


_KNOWN_TYPES = {each.value for each in EventType}


@dataclass(frozen=True)
class Event:
    """One event. For each tag, ARRIVED and LEFT strictly alternate."""

    type: EventType
    time_ns: int  #: When it was noticed, as from time.time_ns().
    reader: Reader
    tag: Tag | None  #: For BUTTON, the tag that the line names, if that is certain.
    text: str  #: For BUTTON, the line, unescaped.
    already: bool  #: The driver knew the tag before the watch began or lost events.
    cut: bool  #: Part of the line is missing.
    lost: int  #: For LOST, how many events.


def watch_arguments(families: Families, tags: bool, button: bool | None,
                    interval: float | None) -> tuple[int, int, int]:
    """Return the flags, families and interval for libpuk."""
    if not tags and button is False:
        raise _convert.usage("a watch needs tags, the button or both")
    options = 0 if tags and button is None else _convert.flags(
        {_abi.PUK_WATCH_F_TAGS: tags, _abi.PUK_WATCH_F_BUTTON: button is not False})
    return (options, family_mask(families),
            _convert.milliseconds("interval", interval))


class _Inbox:
    """The events taken from libpuk, and a descriptor to wait for more.

    An event stays here if the task that wanted it is cancelled. The descriptors
    outlast the watch, since another thread may be waiting when it is closed.
    """

    def __init__(self, source: int) -> None:
        self._events: deque[Event] = deque()
        # This holds a byte for each event.
        self._sender, self._receiver = socket.socketpair()
        self._receiver.setblocking(False)
        for end in self._sender, self._receiver:
            weakref.finalize(self, end.close).atexit = False
        self.ready = select.epoll()
        self.ready.register(self._receiver, select.EPOLLIN)
        self.ready.register(source, select.EPOLLIN)

    def put(self, event: Event) -> None:
        self._events.append(event)
        self._sender.send(b"e")

    def take(self) -> Event | None:
        with suppress(BlockingIOError):
            self._receiver.recv(1)
        with suppress(IndexError):
            return self._events.popleft()
        return None

    def free(self, watch: Pointer) -> None:
        """Free the watch, and stay readable so that every waiter notices."""
        lib.libpuk_watch_free(watch)
        self._events.clear()
        self._sender.shutdown(socket.SHUT_WR)


class Watch:
    """The events of Reader.watch() or watch_all(), for "for" and "async for".

    It is a context manager. Closing it or its reader, from any thread, ends the
    iteration. The reader can be used while another thread or task waits here.
    """

    def __init__(self, pointer: Pointer,
                 source: Reader | Callable[[Pointer, Watch], Reader]) -> None:
        """Not for applications. source is the reader, or wraps each of many."""
        self._source = source
        self._borrowed: dict[int, Reader] = {}
        self._inbox = _Inbox(lib.libpuk_watch_fd(pointer))
        self._handle = Handle(self, "watch", pointer, self._inbox.free,
                              None if callable(source) else source._handle)

    def close(self) -> None:
        """End the watch."""
        self._handle.close()

    def __enter__(self) -> Watch:
        return self

    def __exit__(self, *_exception: object) -> None:
        self.close()

    def fileno(self) -> int:
        """Return a descriptor for another event loop.

        When it is readable, call read(0) until that returns None.
        """
        return self._inbox.ready.fileno()

    def _reader(self, watch: Pointer) -> Reader:
        if not callable(self._source):
            return self._source
        pointer = lib.libpuk_watch_reader(watch)
        if pointer not in self._borrowed or self._borrowed[pointer].closed:
            self._borrowed[pointer] = self._source(pointer, self)
        return self._borrowed[pointer]

    def _fetch(self) -> None:
        """Move an event to the inbox, if libpuk has one."""
        pointer = ctypes.c_void_p()
        with self._handle.use() as watch:
            while call(lib.libpuk_watch_next, watch, 0, ctypes.byref(pointer)):
                raw = _abi.libpuk_event.from_address(pointer.value or 0)
                if raw.type in _KNOWN_TYPES:
                    self._inbox.put(_event(raw, self._reader(watch)))
                    return

    def read(self, timeout: float | None = None) -> Event | None:
        """Wait for the next event; return None after timeout seconds."""
        end = time.monotonic() + (float("inf") if timeout is None else timeout)
        while not (event := self._inbox.take()):
            self._fetch()
            if event := self._inbox.take():
                break
            left = end - time.monotonic()
            if not left > 0:
                break
            self._inbox.ready.poll(min(left, _POLL_MAX_SECONDS))
        return event

    def __iter__(self) -> Watch:
        return self

    def __next__(self) -> Event:
        with suppress(ClosedError):
            if event := self.read():
                return event
        raise StopIteration

    def __aiter__(self) -> Watch:
        return self

    async def __anext__(self) -> Event:
        """Wait for the next event. Cancelling this loses none."""
        import asyncio  # It is slow to import, and most programs do without.

        with suppress(ClosedError):
            while not (event := self._inbox.take()):
                # In a thread, since it may scan, or wait for another's call.
                await asyncio.to_thread(self._fetch)
                await self._readable()
            return event
        raise StopAsyncIteration

    async def _readable(self) -> None:
        import asyncio

        loop, readable = asyncio.get_running_loop(), asyncio.Event()
        # A loop keeps one callback for each descriptor, and tasks may be many.
        fd = os.dup(self.fileno())
        try:
            loop.add_reader(fd, readable.set)
            await readable.wait()
        finally:
            loop.remove_reader(fd)
            os.close(fd)


def _event(raw: _abi.libpuk_event, reader: Reader) -> Event:
    return Event(EventType(raw.type), raw.time_ns, reader,
                 reader._new_tag(raw.tag) if raw.tag.family else None,
                 bytes(raw.text)[:raw.text_length].decode("latin-1"),
                 bool(raw.flags & _abi.PUK_EVENT_F_ALREADY),
                 bool(raw.flags & _abi.PUK_EVENT_F_CUT), raw.lost)
