#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Run the programs of the manual's Python pages as they are printed."""

import os
import re
import subprocess
import sys
import tempfile
import textwrap
from pathlib import Path

from tap import PATIENCE, run, same
from rig import ID, field


def programs(page):
    """Return the code blocks that have a caption, by that file name."""
    blocks = re.findall(r"code-block:: python\n   :caption: (.*)\n((?:   .*\n|\n)+)",
                        Path(page).read_text())
    return {name: textwrap.dedent(code) for name, code in blocks}


RECIPE = programs("Documentation/recipes/python.rst")
REFERENCE = programs("Documentation/python.rst")


def python(*arguments, **options):
    done = subprocess.run([sys.executable, *arguments], text=True, timeout=600,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, **options)
    return done.returncode, done.stdout


def test_the_recipe_counts_visits():
    with field(f"slix,id={ID:X}") as (emu, _), subprocess.Popen(
            ["vm-user", "timeout", str(PATIENCE * 2), sys.executable, "-uc",
             RECIPE["visits.py"]], stdout=subprocess.PIPE, text=True) as child:
        try:
            same(child.stdout.readline(), f"{ID:X} visit 1\n")
            same(emu.peek(ID, 0), b"\0\0\0\1")
            emu.add("slix,id=E004015000000002,data=00000029")
            same(child.stdout.readline(), "E004015000000002 visit 42\n")
        finally:
            child.terminate()


def test_the_first_example_writes_a_link():
    with field(f"slix,id={ID:X}"):
        same(python("-c", REFERENCE["first.py"], cwd="/tmp"),
             (0, f"iso15693 {ID:X} 00000000\nhttps://example.org\n"))


def test_the_asyncio_example_prints_a_tag():
    with field(f"slix,id={ID:X}"):
        same(python("-c", REFERENCE["next_tag.py"]), (0, f"{ID:X} 00000000\n"))


def pytest(*prefix):
    with tempfile.TemporaryDirectory() as directory:
        os.chmod(directory, 0o777)
        for name, code in RECIPE.items():
            Path(directory, name).write_text(code)
        done = subprocess.run([*prefix, sys.executable, "-m", "pytest", "-q",
                               "--strict-markers", "--tb=line"], cwd=directory,
                              capture_output=True, text=True)
    return done.stdout + done.stderr


def test_the_recipe_passes_its_own_tests_beside_another_reader():
    with field() as (emu, _):
        output = pytest()
        assert re.search(r"(?m)^2 passed in", output), output
        same(list(map(str, Path("/dev").glob("puk?"))), [emu.device])


def test_without_root_the_fixture_says_so():
    output = pytest("vm-user")
    assert re.search("EmulatorError: .*(root|sudo)", output), output


run(globals())
