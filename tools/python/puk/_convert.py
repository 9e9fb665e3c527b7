# SPDX-License-Identifier: LGPL-2.1-or-later
"""Arguments on their way to C.

ctypes silently cuts a number to fit and a string at its first NUL, which could
turn a mistake into a write to another block. These functions refuse both.
"""

import errno
import operator
import os

from .errors import UsageError

Bytes = bytes | bytearray | memoryview
Path = str | os.PathLike[str]
UINT_MAX = 0xFFFFFFFF


def usage(message: str) -> UsageError:
    return UsageError(errno.EINVAL, message)


def number(name: str, value: int, limit: int = UINT_MAX) -> int:
    value = operator.index(value)
    if value < 0:
        raise usage(f"{name} cannot be negative, and is {value}")
    if value > limit:
        raise usage(f"{name} is too large: {value}")
    return value


def milliseconds(name: str, seconds: float | None) -> int:
    """None gives 0, which is libpuk's value for the default."""
    if seconds is None:
        return 0
    if not 0 < seconds < UINT_MAX / 1000:
        raise usage(f"{name} is out of range: {seconds} seconds")
    return max(1, round(seconds * 1000))


def without_nul(name: str, value: bytes) -> bytes:
    if b"\0" in value:
        raise usage(f"{name} cannot contain a NUL character")
    return value


def string(name: str, value: str) -> bytes:
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a str, not {type(value).__name__}")
    return without_nul(name, value.encode())


def path(value: Path) -> bytes:
    return without_nul("a path", os.fsencode(value))


def buffer(value: Bytes) -> bytes:
    """Unlike bytes(), this does not turn the number 4 into four zeros."""
    return memoryview(value).tobytes()


def flags(chosen: dict[int, bool]) -> int:
    return sum(bit for bit, wanted in chosen.items() if wanted)
