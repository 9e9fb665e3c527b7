# SPDX-License-Identifier: LGPL-2.1-or-later
"""Calls that change a tag or take many commands.

A job runs in a thread of its own while the caller's thread waits. Python would
otherwise run signal handlers inside libpuk's callbacks, where ctypes discards
exceptions, so Ctrl-C would be lost. The job's thread blocks signals, so that
none can come between a write and its verification. A job is never repeated.
"""

import signal
import threading
from collections.abc import Callable
from queue import SimpleQueue

from . import _abi
from ._abi import Pointer, Result, lib
from ._handle import call
from .errors import check

#: Called with the units of work done and their total, which is 0 if unknown.
Progress = Callable[[int, int], object]

_SIGNALS = signal.valid_signals()


class _Job:
    def __init__(self, work: Callable[[Pointer], Result],
                 progress: Progress | None) -> None:
        self.work, self.progress = work, progress
        self.stopped = False
        self.working = threading.Lock()
        self.steps: SimpleQueue[tuple[int, int] | None] = SimpleQueue()
        self.resume: SimpleQueue[None] = SimpleQueue()
        self.result = 0
        self.error: BaseException | None = None

    def relay(self, _context: Pointer, done: int, total: int) -> None:
        """Pause the job while the caller's thread reports its progress."""
        if not self.stopped:
            self.steps.put((done, total))
            self.resume.get()

    def in_thread(self) -> None:
        try:
            signal.pthread_sigmask(signal.SIG_BLOCK, _SIGNALS)
            relay = _abi.libpuk_progress_fn(self.relay) if self.progress else None
            with self.working:
                self.do_work(relay)
        finally:
            self.steps.put(None)

    def do_work(self, relay: Pointer) -> None:
        try:
            if not self.stopped:
                self.result = check(self.work(relay))
        except BaseException as error:
            self.error = error

    def stop(self) -> None:
        """Return once libpuk has left the job, however often Ctrl-C comes."""
        while True:
            try:
                self.stopped = True
                self.resume.put(None)
                with self.working:
                    return
            except BaseException:
                continue

    def run(self) -> int:
        try:
            threading.Thread(target=self.in_thread, name="puk job").start()
            while (step := self.steps.get()) is not None:
                if self.progress:
                    self.progress(*step)
                self.resume.put(None)
        except BaseException as interruption:
            self.stop()
            if self.error:
                raise interruption from self.error
            raise
        if self.error:
            raise self.error
        return self.result


def run(reader: Pointer, work: Callable[[Pointer], Result],
        progress: Progress | None = None) -> int:
    """Run work(progress function for C) under a claim, and check its result.

    The claim is taken here, where a signal can end the wait for it.
    """
    job = _Job(work, progress)
    interrupted = _abi.libpuk_interrupt_fn(lambda _context: job.stopped)
    call(lib.libpuk_reader_claim, reader)
    try:
        lib.libpuk_reader_set_interrupt(reader, interrupted, None)
        return job.run()
    finally:
        try:
            lib.libpuk_reader_set_interrupt(reader, None, None)
        finally:
            lib.libpuk_reader_release(reader)
