#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Run the PC/SC recipe as printed: pcsc_scan, scriptor and pyscard."""

import re
import subprocess
import textwrap
from pathlib import Path

from rig import SLIX, SLIX_ID, run_all, same

PAGE = Path("Documentation/recipes/pcsc.rst").read_text()


def output_of(*command):
    done = subprocess.run(["vm-user", *command], text=True, timeout=120,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    same(done.returncode, 0, done.stdout)
    return re.sub(r"\x1b\[[0-9;]*m", "", done.stdout)


def test_the_commands_print_what_the_page_shows(rig):
    emu = rig.reader(SLIX)
    rig.start()
    examples = re.findall(r"(?m)^    \$ (.*)\n((?:    [^$].*\n)*)", PAGE)
    same(len(examples), 2)
    for command, shown in examples:
        pattern = ".*".join(re.escape(" ".join(part.split()))
                            for part in shown.split("..."))
        output = output_of("sh", "-c", command)
        assert re.fullmatch(pattern, " ".join(output.split())), output
    same(emu(f"peek {SLIX_ID} 5"), "CAFEF00D")


def test_the_program_prints_the_uid(rig):
    rig.reader(SLIX)
    rig.start()
    program, = re.findall(r"code-block:: python\n((?:\n|    .*\n)+)", PAGE)
    same(output_of("python3", "-c", textwrap.dedent(program)), f"{SLIX_ID}\n")


run_all(globals())
