#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Watches, threads, signals and asyncio."""

import asyncio
import contextlib
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tap import PATIENCE, raises, run, same
import rig
from rig import ID, SLIX, field, wait_for, writes

import puk
from puk import EventType, Step

MAIN = threading.main_thread()
QUICK = {"families": "iso15693", "interval": 0.02}


def sleeps_in(thread, function):
    return function in Path(f"/proc/self/task/{thread.native_id}/wchan").read_text()


def in_queue():
    return sleeps_in(MAIN, "puk_arbiter_acquire")


def in_watch():
    return sleeps_in(MAIN, "ep_poll") or sleeps_in(MAIN, "do_epoll_wait")


@contextlib.contextmanager
def meanwhile(condition, action):
    """Act in another thread, which can run only if the GIL is released."""
    with ThreadPoolExecutor(1) as pool:
        done = pool.submit(lambda: (wait_for(condition), action()))
        yield
        done.result()


def ctrl_c():
    signal.pthread_kill(MAIN.ident, signal.SIGINT)


def expect(watch, kind):
    event = watch.read(PATIENCE)
    same(event and event.type, kind)
    return event


def test_a_watch_tells_of_tags_and_the_button():
    with field(SLIX) as (emu, reader), reader.watch(**QUICK) as watch:
        event = next(watch)
        same((event.type, event.reader), (EventType.ARRIVED, reader))
        with puk.Reader(emu.device) as other, other.watch(**QUICK) as later:
            same(expect(later, EventType.ARRIVED).already, True)
        same(event.tag.read(0), emu.peek(ID, 0))
        same(watch.read(0), None)
        with raises(puk.UsageError, saying="a watch already"):
            reader.watch()
        emu.remove(ID)
        same(expect(watch, EventType.LEFT).tag, event.tag)
        emu.command("button hello")
        event = expect(watch, EventType.BUTTON)
        same((event.text, event.tag), ("hello", None))


def test_a_watch_and_its_tags_outlast_a_reconnect():
    with field(SLIX) as (emu, reader), reader.watch(**QUICK) as watch:
        tag = expect(watch, EventType.ARRIVED).tag
        emu.command("link down")
        expect(watch, EventType.DISCONNECTED)
        with raises(puk.NoReaderError):
            tag.read(0)
        emu.command("link up")
        expect(watch, EventType.RECONNECTED)
        same(tag.read(0), emu.peek(ID, 0))


def test_a_watch_of_all_lends_its_readers():
    with field(SLIX) as (emu, _):
        with puk.watch_all(connections=True, **QUICK) as watch:
            expect(watch, EventType.CONNECTED).reader.close()
            event = expect(watch, EventType.ARRIVED)
            same(event.reader.info.device, emu.device)
            same(event.tag.read_blocks(0, 1), [emu.peek(ID, 0)])
        with raises(ValueError, saying="closed"):
            event.tag.read(0)


def test_another_thread_can_use_and_close_a_watched_reader():
    with field() as (emu, reader):
        watch = reader.watch(**QUICK)
        with meanwhile(in_watch, lambda: (reader.scan("tagit"), reader.close())):
            same(list(watch), [])


def test_threads_that_share_a_reader_get_their_own_answers():
    with field(SLIX) as (emu, reader), ThreadPoolExecutor(4) as pool:
        tag = reader.find(f"{ID:X}")
        same(b"".join(pool.map(tag.read, range(28))), emu.peek(ID, 0, 28))


def test_ctrl_c_ends_the_wait_for_an_event():
    with field() as (emu, reader), reader.watch(**QUICK) as watch:
        with meanwhile(in_watch, ctrl_c), raises(KeyboardInterrupt):
            next(watch)
        emu.add(SLIX)
        expect(watch, EventType.ARRIVED)


def test_ctrl_c_ends_the_wait_for_a_claim():
    with field(SLIX) as (emu, reader), puk.Reader(emu.device) as other:
        tag = reader.find(f"{ID:X}")
        with other.claim():
            for wait in reader.scan, tag.wipe:
                with meanwhile(in_queue, ctrl_c), raises(KeyboardInterrupt):
                    wait()
        same((tag.read(0), writes()), (emu.peek(ID, 0), 0))


def test_a_signal_that_does_not_raise_fails_no_call():
    handled = threading.Event()
    signal.signal(signal.SIGUSR1, lambda *_: handled.set())
    with field(SLIX) as (emu, reader), puk.Reader(emu.device) as other:
        def signal_and_release():
            signal.pthread_kill(MAIN.ident, signal.SIGUSR1)
            handled.wait(PATIENCE)
            other.close()

        with other.claim(), meanwhile(in_queue, signal_and_release):
            reader.find(f"{ID:X}").write(5, b"abcd")
        same((handled.is_set(), emu.peek(ID, 5), writes()), (True, b"abcd", 1))


def test_ctrl_c_stops_a_job_between_blocks():
    with field(SLIX) as (emu, reader), puk.Reader(emu.device, blocking=False) as other:
        tag = reader.find(f"{ID:X}")
        # The signal comes while libpuk waits for the answer to the first write.
        emu.command("fault delay cmd=change ms=500 count=always")
        with meanwhile(writes, ctrl_c), raises(KeyboardInterrupt) as caught:
            tag.wipe()
        stopped = caught.error.__cause__
        same(stopped.cause, "interrupted")
        steps = list(stopped.report.blocks.values())
        same(set(steps), {Step.DONE, Step.PENDING})
        same(steps.count(Step.DONE), writes())
        same(other.scan("iso15693"), [tag])


def test_an_exception_from_progress_stops_a_job():
    def progress(done, total):
        same(threading.current_thread(), MAIN)
        if writes() == 2:
            raise KeyError

    with field(SLIX) as (emu, reader):
        with raises(KeyError):
            reader.find(f"{ID:X}").wipe(progress=progress)
        same(writes(), 2)


def test_asyncio_gets_events_and_a_cancelled_wait_loses_none():
    async def main(emu, watch):
        with raises(asyncio.TimeoutError):
            await asyncio.wait_for(anext(watch), 0.05)
        emu.add(SLIX)
        # Cancel each task as soon as it has begun to fetch, until one need not.
        for _ in range(PATIENCE * 100):
            task = asyncio.ensure_future(anext(watch))
            await asyncio.sleep(0)
            if not task.cancel():
                break
            await asyncio.sleep(0.01)
        same(task.result().type, EventType.ARRIVED)
        emu.remove()
        kinds = []
        async for event in watch:
            kinds.append(event.type)
            asyncio.get_running_loop().call_later(0.05, watch.close)
        same(kinds, [EventType.LEFT])

    with field() as (emu, reader):
        asyncio.run(main(emu, reader.watch(**QUICK)))


# A shell starts this test in the background, where SIGINT is ignored.
signal.signal(signal.SIGINT, signal.default_int_handler)
rig.model = "hf"  # It has a button.
run(globals())
