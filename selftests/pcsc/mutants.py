#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""The tests of a swap catch a driver that writes to the new tag."""

from pathlib import Path

import presence
import rig

MUTANTS = {
    "any-tag": presence.test_a_write_just_after_a_swap_is_refused,
    "silent-swap": presence.test_a_write_long_after_a_swap_is_refused,
}


def judge(name, case):
    driver, = Path().rglob(f"selftests/pcsc/mutant-{name}.so")
    problem = rig.problem_of(case, driver)
    caught = "AssertionError: the wrong tag was written" in problem
    return f"mutant {name} is caught", "" if caught else problem or "it passed"


rig.report(judge(*each) for each in MUTANTS.items())
