#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Print tags as they come and go, until the reader does."""

import errno
import fcntl
import os
import struct
import sys

# struct puk_watch: the header's flags and timeout, families, interval_ms
WATCH = struct.Struct("=II8xII")
# struct puk_event: type and tag.id
EVENT = struct.Struct("=16xI12xQ280x")

PUK_WATCH = 3 << 30 | WATCH.size << 16 | 0xE7 << 8 | 0x04  # _IOWR
PUK_WATCH_F_TAGS = 1
NAMES = {1: "arrived", 2: "left"}


def watch(path: str) -> None:
    fd = os.open(path, os.O_RDONLY)
    fcntl.ioctl(fd, PUK_WATCH, WATCH.pack(PUK_WATCH_F_TAGS, 0, 0, 100))
    while True:
        kind, tag = EVENT.unpack(os.read(fd, EVENT.size))
        if kind in NAMES:
            print(f"{NAMES[kind]} {tag:016X}", flush=True)


try:
    watch(sys.argv[1] if len(sys.argv) > 1 else "/dev/puk0")
except OSError as error:
    if error.errno != errno.ENODEV:
        raise
