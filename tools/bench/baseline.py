#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""The pyserial baseline, which reads a tag block by block.

Each line of input is a job: "PORT 0" dumps the tag, and "PORT N" reads its
first block N times. The answer is the time in microseconds, without starting
Python or opening the port.
"""

import struct
import sys
import time

import serial

TAG_ID = struct.pack("<Q", 0xE007000012345678)
READ_BLOCK, SYSTEM_INFO = 0x20, 0x2B
ADDRESSED, WITH_LOCKS = 0x4A, 0x01


def exchange(port: serial.Serial, cmd: int, opt: int, params: bytes) -> bytes:
    frame = struct.pack("<5BH", 2, 0, 4, cmd, opt, len(params)) + params
    port.write(frame + struct.pack("<H", sum(frame)))
    head = port.read(7)
    rest: bytes = port.read(int.from_bytes(head[5:], "little") + 2)
    if head[3:5] != bytes([cmd, 0]) or \
            sum(head + rest[:-2]) != int.from_bytes(rest[-2:], "little"):
        sys.exit("the pyserial baseline got a bad reply")
    return rest[:-2]


def read_block(port: serial.Serial, block: int) -> None:
    reply = exchange(port, READ_BLOCK, ADDRESSED | WITH_LOCKS,
                     TAG_ID + bytes([block]))
    if reply[1] != block * 4:
        sys.exit(f"the pyserial baseline read block {block} wrongly")


def dump(port: serial.Serial) -> None:
    last_block = exchange(port, SYSTEM_INFO, ADDRESSED, TAG_ID)[11]
    for block in range(last_block + 1):
        read_block(port, block)


def main() -> None:
    for line in sys.stdin:
        path, reads = line.split()
        with serial.Serial(path, 57600, timeout=20) as port:
            start = time.monotonic_ns()
            if not int(reads):
                dump(port)
            for _ in range(int(reads)):
                read_block(port, 0)
            elapsed = time.monotonic_ns() - start
        print(elapsed // 1000, flush=True)


if __name__ == "__main__":
    main()
