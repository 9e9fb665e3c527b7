# SPDX-License-Identifier: LGPL-2.1-or-later
"""The exceptions, which keep libpuk's errno, cause and message."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ._abi import lib

if TYPE_CHECKING:
    from .library import Loan
    from .report import Report


class Error(OSError):
    """A failure in libpuk or the driver.

    errno is the library's code, and strerror its message for people.
    """

    #: A fixed word for programs, as listed in pukctl(1), such as "no-block".
    cause: str = "failed"
    #: What a failed restore, wipe, write_bytes or lock_ndef had done.
    report: Report | None = None
    #: What a failed check-out or check-in had done to each tag.
    loans: tuple[Loan, ...] = ()


class UsageError(Error, ValueError):
    """An argument is wrong."""

    cause = "usage"


class NoReaderError(Error):
    """There is no such reader, or it has gone."""

    cause = "no-reader"


class NoTagError(Error):
    """No tag answered, or not the one that was named."""

    cause = "no-tag"


class SeveralTagsError(Error):
    """Several tags fit, and none was named."""

    cause = "several-tags"


class LockedError(Error):
    """That part of the tag is locked or read-only."""

    cause = "locked"


class UnconfirmedError(Error):
    """The change failed, but may have happened all the same."""

    cause = "unconfirmed"


class BusyError(Error):
    """Another program has the claim, and the reader was opened not to wait."""

    cause = "busy"


_CLASSES = {each.cause: each for each in Error.__subclasses__()}


def check(result: int) -> int:
    """Return what a libpuk call returned, or raise this thread's last error."""
    if result >= 0:
        return result
    cause = lib.libpuk_error_cause().decode()
    error = _CLASSES.get(cause, Error)(-result, last_message())
    error.cause = cause
    raise error


def last_message() -> str:
    """Return the message of this thread's last failure in libpuk."""
    return str(lib.libpuk_error_message(), "utf-8", "backslashreplace")
