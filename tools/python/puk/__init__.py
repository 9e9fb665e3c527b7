# SPDX-License-Identifier: LGPL-2.1-or-later
"""Read and write RFID tags through the puk driver and libpuk.

    with puk.Reader() as reader:
        for tag in reader.scan():
            print(tag, tag.read(0).hex())

A call releases the GIL while it waits. Ctrl-C stops it at the next safe point.
"""

from . import ndef
from .dump import Caveat, Dump
from .errors import (BusyError, Error, LockedError, NoReaderError, NoTagError,
                     SeveralTagsError, UnconfirmedError, UsageError)
from .family import Family
from .library import Item, Loan, LoanResult
from .reader import Reader, ReaderEntry, ReaderInfo, readers, watch_all
from .report import Report, Step
from .tag import Chip, Tag
from .watch import Event, EventType, Watch

__version__ = "1.1.0"

__all__ = [
    "BusyError", "Caveat", "Chip", "Dump", "Error", "Event", "EventType",
    "Family", "Item", "Loan", "LoanResult", "LockedError", "NoReaderError",
    "NoTagError", "Reader", "ReaderEntry", "ReaderInfo", "Report",
    "SeveralTagsError", "Step", "Tag", "UnconfirmedError", "UsageError", "Watch",
    "ndef", "readers", "watch_all",
]
