# SPDX-License-Identifier: LGPL-2.1-or-later
"""The lifetime and locking of libpuk's objects.

libpuk lets one thread at a time use a reader and the objects made from it, and
these must be freed before the reader. A tree of handles, which share one lock,
enforces both rules.
"""

from __future__ import annotations

import errno
import threading
import weakref
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from ctypes import byref, c_void_p

from ._abi import Pointer
from .errors import check


def call(function: Callable[..., int], *arguments: object) -> int:
    """Make a call that is safe to repeat, and repeat it after a signal.

    As elsewhere in Python, only a signal whose handler raises ends the wait.
    """
    while (result := function(*arguments)) == -errno.EINTR:
        pass
    return check(result)


def create(function: Callable[..., int], *arguments: object) -> Pointer:
    """As call(), for a function whose last parameter gets a new object."""
    pointer = c_void_p()
    call(function, *arguments, byref(pointer))
    return pointer


@contextmanager
def freeing(pointer: Pointer, free: Callable[[Pointer], None]) -> Iterator[Pointer]:
    try:
        yield pointer
    finally:
        free(pointer)


class _Tree:
    """What a handle shares with its parent."""

    def __init__(self) -> None:
        # Reentrant, so that a signal handler gets an error and no deadlock.
        self.lock = threading.RLock()
        self.busy = False
        self.unfreed: deque[Handle] = deque()

    def free_closed(self) -> None:
        """Free the closed handles. If a call is running, its end does that."""
        while self.unfreed and not self.busy and self.lock.acquire(blocking=False):
            try:
                if self.busy:
                    return
                self.busy = True
                try:
                    while self.unfreed:
                        self.unfreed.popleft().free()
                finally:
                    self.busy = False
            finally:
                self.lock.release()


class Handle:
    """An object of libpuk, which is freed by close() or with its owner."""

    def __init__(self, owner: object, name: str, pointer: Pointer,
                 free: Callable[[Pointer], None],
                 parent: Handle | None = None) -> None:
        """The caller must be using the parent."""
        self._name, self._pointer, self._free = name, pointer, free
        self._parent = parent
        self._tree: _Tree = parent._tree if parent else _Tree()
        self._children: set[Handle] = set()
        self._closed = False
        if parent:
            parent._children.add(self)
        weakref.finalize(owner, self._abandon).atexit = False

    @property
    def closed(self) -> bool:
        return self._closed or self._parent is not None and self._parent.closed

    @contextmanager
    def use(self) -> Iterator[Pointer]:
        """Lock the tree, and give the pointer."""
        tree = self._tree
        try:
            with tree.lock:
                if self.closed:
                    raise ClosedError(f"the {self._name} is closed")
                if tree.busy:
                    raise RuntimeError("a reader cannot be used by a callback or "
                                       "signal handler that interrupts its call")
                try:
                    tree.busy = True
                    yield self._pointer
                finally:
                    tree.busy = False
        finally:
            tree.free_closed()

    def close(self) -> None:
        """Close it and its children, after another thread's call has ended."""
        with self._tree.lock:
            self._abandon()

    def _abandon(self) -> None:
        """The garbage collector calls this in any thread, so it never waits."""
        self._closed = True
        self._tree.unfreed.append(self)
        self._tree.free_closed()

    def free(self) -> None:
        while self._children:
            self._children.pop().free()
        if self._parent:
            self._parent._children.discard(self)
        pointer, self._pointer = self._pointer, None
        if pointer is not None:
            self._free(pointer)


class ClosedError(ValueError):
    """An object was used after close(); a ValueError, as for a file."""
