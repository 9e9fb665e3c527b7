# SPDX-License-Identifier: LGPL-2.1-or-later
"""What a job did to each part of a tag."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum

from ._abi import libpuk_restore_report


class Step(Enum):
    """How far a job came with one block, lock or setting."""

    NONE = 0  #: There is no such item.
    SAME = 1  #: The tag had it already.
    SKIPPED = 2  #: It was left alone.
    PENDING = 3  #: It is still to be changed.
    UNCONFIRMED = 4  #: The change was sent, and may have happened.
    DONE = 5  #: It was changed, and read back.
    UNVERIFIED = 6  #: The change was accepted, but cannot be read back.


@dataclass(frozen=True)
class Report:
    """A Step for the data and the lock of each block, and for each setting."""

    blocks: dict[int, Step]
    locks: dict[int, Step]
    afi: Step
    dsfid: Step
    afi_lock: Step
    dsfid_lock: Step

    @classmethod
    def _from_c(cls, raw: libpuk_restore_report) -> Report:
        def by_block(steps: Iterable[int]) -> dict[int, Step]:
            return {block: Step(step) for block, step in enumerate(steps) if step}

        return cls(by_block(raw.blocks), by_block(raw.locks), Step(raw.afi),
                   Step(raw.dsfid), Step(raw.afi_lock), Step(raw.dsfid_lock))
