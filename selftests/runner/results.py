# SPDX-License-Identifier: GPL-2.0-only
"""Read the tests' TAP output, and add up their results."""

import re
import threading
from collections import Counter
from dataclasses import dataclass, field

from .selection import Test

RESULT = re.compile(r"(not )?ok\b")
SKIP = re.compile(r"#\s*skip", re.IGNORECASE)
PLAN = re.compile(r"1\.\.(\d+)\s*(#.*)?$")
KSFT_SKIP = 4


@dataclass
class Result:
    """What one test printed, and how it ended."""

    test: Test
    lines: list[str] = field(default_factory=list)
    status: int | None = None
    seconds: float = 0

    def protocol_error(self, results: int, failed: int) -> str:
        """Say what is wrong beyond the failures that the program reports."""
        plans = [int(m[1]) for m in map(PLAN.match, self.lines) if m]
        if self.status is None:
            return "did not finish" if self.lines else "did not run"
        if self.status in (124, 137) and self.seconds >= self.test.limit - 1:
            return f"timed out after {self.test.limit} s"
        if any(line.startswith("Bail out!") for line in self.lines):
            return "bailed out"
        if len(plans) != 1:
            return f"printed {len(plans)} plans (exit status {self.status})"
        if plans[0] != results:
            return f"planned {plans[0]} results and gave {results}"
        if self.status not in (0, KSFT_SKIP) and not failed:
            return f"ended with status {self.status}"
        if not results and not any(map(SKIP.search, self.lines)):
            return "tested nothing"
        return ""

    def count(self) -> tuple[Counter[str], list[str]]:
        """Return the counts, and a line for each failure."""
        results = list(filter(RESULT.match, self.lines))
        failures = [line for line in results if line.startswith("not")]
        good = [line for line in results if line.startswith("ok")]
        skipped = len(list(filter(SKIP.search, good)))
        counts = Counter(passed=len(good) - skipped, skipped=skipped)
        if error := self.protocol_error(len(results), len(failures)):
            failures.append(error)
        elif not results:
            counts["skipped"] = 1
        counts["failed"] = len(failures)
        return counts, failures


def summary(counts: Counter[str]) -> str:
    return ", ".join(f"{counts[k]} {k}" for k in ("passed", "failed", "skipped"))


class Report:
    """Prints results as they come, from any thread, and keeps the totals."""

    def __init__(self, verbose: bool) -> None:
        self.verbose = verbose
        self.totals: Counter[str] = Counter()
        self.failures: list[str] = []
        self.lock = threading.Lock()

    def add(self, result: Result) -> None:
        counts, failures = result.count()
        name = f"{result.test.place:6} {result.test.path}"
        with self.lock:
            if failures and not self.verbose:
                print("".join(f"    {line}\n" for line in result.lines),
                      end="")
            verdict = "FAIL" if failures else "ok"
            print(f"{verdict:4} {name}: {summary(counts)}",
                  f"({result.seconds:.1f} s)", flush=True)
            self.totals.update(counts)
            self.failures += [f"{name}: {line}" for line in failures]

    def add_guest_failure(self, place: str, output: list[str]) -> None:
        """Count a failure outside any test, such as a kernel warning."""
        with self.lock:
            print("".join(f"    {line}\n" for line in output), end="")
            self.totals["failed"] += 1
            self.failures.append(f"{place:6} {output[-1]}")

    def finish(self) -> int:
        for line in self.failures:
            print("failed:", line)
        print(summary(self.totals))
        return 1 if self.failures else 0
