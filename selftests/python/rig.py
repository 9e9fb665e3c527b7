# SPDX-License-Identifier: GPL-2.0-only
"""One emulated reader for all the tests of a program, since guests are slow."""

import atexit
import contextlib
import functools
import time

from tap import PATIENCE

import puk
from puk.emulator import Emulator

ID = 0xE004015012345678
SLIX = f"slix,id={ID:X},fill=count"
model = "triband"


@functools.cache
def emulator():
    started = Emulator(model=model)
    atexit.register(started.close)
    return started


@contextlib.contextmanager
def field(*tags):
    """Give the emulator and an open reader, with only these tags."""
    emu = emulator()
    for command in "fault clear", "delete all", "clear":
        emu.command(command)
    for tag in tags:
        emu.add(tag)
    with puk.Reader(emu.device) as reader:
        yield emu, reader


def writes():
    return int(emulator().command("stats tag_writes"))


def wait_for(condition):
    end = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < end, "the condition did not come true"
        time.sleep(0.01)
