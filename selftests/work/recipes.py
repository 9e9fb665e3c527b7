#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Run the manual's recipes as printed, on a Triband.

A comment ".. emulator: COMMAND" in a page changes the field. With ", once LOG
has a done row" before the colon, it does so during the next command. A file
that "cat" shows is made from the page.
"""

import re
import sys
import threading
from pathlib import Path

sys.dont_write_bytecode = True
sys.path.insert(0, "selftests/manual")
import commands  # noqa: E402

HOME = Path("/home/user")
DIRECTIVE = re.compile(r"(?m)^\.\. emulator(?:, once (\S+) has a done row)?: "
                       r"(.*)\n")


def emulator(command):
    commands.output_of("pukemu", "--control", commands.CONTROL,
                       *command.split())


def after_done_row(log, command):
    if commands.wait_for(lambda: log.exists() and ",done," in log.read_text()):
        emulator(command)


def check_part(page, text):
    part = Path("/tmp/recipe.rst")
    part.write_text(text)
    for block in commands.code_blocks(str(part)):
        for command, expected in commands.examples(block):
            if command.startswith("cat "):
                (HOME / command[4:]).write_text("\n".join(expected) + "\n")
            else:
                commands.check_command(f"{page.name}: {command}", command,
                                       expected, as_root=False)


def check_page(page):
    emulator("delete all")
    first, *rest = DIRECTIVE.split(page.read_text())
    check_part(page, first)
    for log, command, text in zip(rest[::3], rest[1::3], rest[2::3]):
        if log:
            threading.Thread(target=after_done_row, daemon=True,
                             args=(HOME / log, command)).start()
        else:
            emulator(command)
        check_part(page, text)


commands.check_command("a reader is attached", "pukctl attach /dev/ttyUSB0",
                       None, as_root=True)
for each in sorted(Path("Documentation/recipes").glob("*.rst")):
    if each.stem not in ("index", "mqtt", "typing"):
        check_page(each)
commands.remove_reader()
print(f"1..{len(commands.results)}")
raise SystemExit(not all(commands.results))
