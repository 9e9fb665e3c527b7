#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""The pyserial baselines.

Each line of input is "PORT STYLE JOB [ARGUMENT]". The style "pyserial" reads a
tag block by block, and "lean" sends the least bytes. The answer is the time in
microseconds, without starting Python or opening the port.
"""

import struct
import sys
import time
from collections.abc import Callable, Iterator

import serial

TAG_ID = struct.pack("<Q", 0xE007000012345678)
INVENTORY, SYSTEM_INFO = 0x01, 0x2B
READ_BLOCK, WRITE_BLOCK, READ_BLOCKS = 0x20, 0x21, 0x23
RADIO, ADDRESSED, OPTION = 0x0A, 0x40, 0x01
COLLISION, TAG = 1, 2
BLOCK_SIZE = 4
COUNTING = bytes(range(256))


def require(condition: bool, problem: str) -> None:
    if not condition:
        sys.exit(f"the pyserial baseline {problem}")


class Reader:
    """A TSL reader with ISO 15693 tags. It has no retry and no recovery."""

    def __init__(self, port: serial.Serial, lean: bool) -> None:
        self.port = port
        self.lean = lean

    def exchange(self, cmd: int, opt: int, params: bytes) -> bytes:
        frame = struct.pack("<5BH", 2, 0, 4, cmd, RADIO | opt, len(params)) + params
        self.port.write(frame + struct.pack("<H", sum(frame)))
        head = self.port.read(7)
        rest: bytes = self.port.read(int.from_bytes(head[5:], "little") + 2)
        require(head[3:5] == bytes([cmd, 0]) and
                sum(head + rest[:-2]) == int.from_bytes(rest[-2:], "little"),
                "got a bad reply")
        return rest[:-2]

    def scan(self, mask: int = 0, bits: int = 0) -> Iterator[bytes]:
        reply = self.exchange(
            INVENTORY, 0, bytes([bits]) + mask.to_bytes((bits + 7) // 8, "little"))
        for slot in range(16):
            state, reply = reply[0], reply[1:]
            if state == TAG:
                yield reply[1:9]
                reply = reply[9:]
            elif state == COLLISION:
                yield from self.scan(mask | slot << bits, bits + 4)

    def read(self, uid: bytes, count: int, opt: int) -> bytes:
        if self.lean:
            return self.exchange(READ_BLOCKS, ADDRESSED | opt,
                                 uid + bytes([0, count - 1]))
        return b"".join(
            self.exchange(READ_BLOCK, ADDRESSED | opt, uid + bytes([block]))
            for block in range(count))

    def read_unlocked(self, uid: bytes) -> bytes:
        count = self.exchange(SYSTEM_INFO, ADDRESSED, uid)[11] + 1
        memory = bytearray(self.read(uid, count, OPTION))
        require(not any(memory[::BLOCK_SIZE + 1]), "found a locked block")
        del memory[::BLOCK_SIZE + 1]
        return bytes(memory)

    def write(self, uid: bytes, block: int, memory: bytes) -> None:
        data = memory[block * BLOCK_SIZE:][:BLOCK_SIZE]
        self.exchange(WRITE_BLOCK, ADDRESSED | OPTION, uid + bytes([block]) + data)

    def verify(self, uid: bytes, memory: bytes) -> None:
        require(self.read(uid, len(memory) // BLOCK_SIZE, 0) == memory,
                "did not read back what it wrote")


def exchange(reader: Reader, count: str) -> None:
    for _ in range(int(count)):
        reply = reader.exchange(READ_BLOCK, ADDRESSED | OPTION, TAG_ID + b"\0")
        require(reply[1:] == COUNTING[:BLOCK_SIZE], "read a block wrongly")


def dump(reader: Reader) -> None:
    require(reader.read_unlocked(TAG_ID) == COUNTING, "read the tag wrongly")


def restore(reader: Reader) -> None:
    require(len(reader.read_unlocked(TAG_ID)) == len(COUNTING), "has the wrong tag")
    for block in range(len(COUNTING) // BLOCK_SIZE):
        reader.write(TAG_ID, block, COUNTING)
    reader.verify(TAG_ID, COUNTING)


def program(reader: Reader, link: str) -> None:
    uid, = reader.scan()
    require(list(reader.scan()) == [uid], "did not find the tag alone")
    old = reader.read_unlocked(uid)
    require(not any(old), "found a tag that is not blank")

    payload = b"\x04" + link.removeprefix("https://").encode()
    record = bytes([0xD1, 1, len(payload)]) + b"U" + payload
    container = bytes([0xE1, 0x40, len(old) // 8, 0x11])
    memory = container + bytes([3, len(record)]) + record + b"\xfe"
    memory += bytes(-len(memory) % BLOCK_SIZE)
    # The message is empty until the last write sets its length.
    reader.write(uid, 1, container + b"\x03\x00\xfe\x00")
    for block in (0, *range(2, len(memory) // BLOCK_SIZE), 1):
        reader.write(uid, block, memory)
    reader.verify(uid, memory)


def stocktake(reader: Reader, path: str) -> None:
    with open(path, "w", encoding="ascii") as file:
        file.write("id\n")
        for uid in reader.scan():
            file.write(uid[::-1].hex().upper() + "\n")


JOBS: dict[str, Callable[..., None]] = {
    "exchange": exchange, "dump": dump, "restore": restore, "program": program,
    "stocktake": stocktake,
}


def main() -> None:
    for line in sys.stdin:
        path, style, job, *arguments = line.split()
        with serial.Serial(path, 57600, timeout=20) as port:
            start = time.monotonic_ns()
            JOBS[job](Reader(port, style == "lean"), *arguments)
            elapsed = time.monotonic_ns() - start
        print(elapsed // 1000, flush=True)


if __name__ == "__main__":
    main()
