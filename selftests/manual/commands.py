#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Run the commands of the README, the first steps and the recipes as printed.

usage: commands.py [PAGE...]

A command with sudo runs as root, and one without as a member of dialout. A page
that attaches a reader gets a Triband on /dev/ttyUSB0, or an HF PUK over
Bluetooth, with a blank ICODE SLIX. A recipe starts with an empty Triband.

In a block whose commands start with "$ ", the other lines are what they print:

    ...         any text in that line; alone, any number of lines
    ^C          Ctrl-C is pressed once the lines above have been printed
    $ echo $?   shows the status of the command before, which is otherwise 0
    $ cat FILE  creates the file from the page, unless it exists

A comment in a page gives the emulator a command, either at once or when the
next command has printed some text:

    .. emulator: COMMAND
    .. emulator, at "TEXT": COMMAND
"""

import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

FIRST_STEPS = [Path("README.md"), Path("Documentation/getting-started.rst")]
RECIPES = Path("Documentation/recipes")
# The index has no commands; selftests/pcsc and selftests/python cover the others.
OTHER_RECIPES = {"index", "pcsc", "python"}
TAG = "slix,id=E00401501234ABCD"
EXAMPLE_ADDRESS = "00:11:22:33:44:55"
# This guest has no compiler, apt or systemd. selftests/install and from-tree.sh
# cover these.
NOT_IN_GUEST = re.compile(r"(sudo )?(make|systemctl|tools/vm/|LD_LIBRARY_PATH=)")
NODE = Path("/dev/puk0")
CONTROL = Path("/tmp/manual-reader")
DIRECTORY = Path("/home/user/manual")

DIRECTIVE = r'^\.\. emulator(?:, at "(.*)")?: (.*)$'
BLOCK = r"((?:    .*\n|\n(?=    ))+)"

results = []


@dataclass
class Example:
    command: str
    output: list[str] | None = None  # None if the page does not show it
    status: int = 0


def report(name, problem=""):
    results.append(not problem)
    print(f"{'not ok' if problem else 'ok'} {len(results)} {name}",
          flush=True)
    for line in problem.splitlines():
        print("#", line)


def examples(block):
    lines = re.sub(r"(?m)^    ", "", block).replace("\\\n", "").splitlines()
    prompted = any(line.startswith("$ ") for line in lines)
    found = []
    for line in filter(None, lines):
        if prompted and not line.startswith("$ "):
            found[-1].output.append(line)
        else:
            command = re.sub(r"^\$ |\s+# .*", "", line)
            found.append(Example(command, [] if prompted else None))
    for example, following in zip(found, found[1:]):
        if following.command == "echo $?":
            example.status = int(following.output[0])
    return [example for example in found if example.command != "echo $?"]


def matches(lines, output):
    pattern = "".join(r"(?:.*\n)*" if line == "..." else
                      ".*".join(map(re.escape, line.split("..."))) + "\n"
                      for line in lines if line != "^C")
    return re.fullmatch(pattern, output)


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.05)
    return condition()


def output_of(*command):
    return subprocess.check_output(command, text=True).strip()


def start_emulator(*options):
    subprocess.run(["pukemu", "--background", "--control", CONTROL,
                    "--tag", TAG, *options],
                   check=True, stdout=subprocess.DEVNULL)


def tell_emulator(command):
    output_of("pukemu", "--control", CONTROL, *command.split())


def remove_reader():
    if NODE.exists():
        output_of("pukctl", "detach", NODE)
        wait_for(lambda: not NODE.exists())
    if CONTROL.exists():
        tell_emulator("quit")
        wait_for(lambda: not CONTROL.exists())


def node_is_usable():
    return NODE.exists() and NODE.group() == "dialout"


def prepare_reader(command):
    """Provide the reader that this command attaches, in place of any other.

    Return the command with the reader's real address, or None if there is none.
    """
    remove_reader()
    if "/dev/ttyUSB0" in command:
        # On Linux 7.3, QEMU's adapter can stop receiving when its port is opened
        # a second time, whatever the line discipline. Plugging it in resets it.
        output_of("vm-usb", "unplug")
        output_of("vm-usb", "plug")
        start_emulator("--model", "triband", "--tty", "/dev/ttyUSB0-peer")
    elif EXAMPLE_ADDRESS in command:
        if subprocess.run(["modprobe", "-q", "hci_vhci"]).returncode:
            return None
        address = output_of("vm-bluetooth")
        start_emulator("--model", "hf", "--rfcomm", "hci1", "--sdp")
        return command.replace(EXAMPLE_ADDRESS, address)
    return command


def prepare_recipe():
    port = Path("/tmp/manual-port")
    if not port.exists():
        remove_reader()
        start_emulator("--model", "triband", "--instant", "--link", port)
        subprocess.run(["pukctl", "attach", "--background", port], check=True,
                       stdout=subprocess.DEVNULL)
        wait_for(node_is_usable)
    tell_emulator("delete all")


def execute(command, lines, cues, as_root):
    """Run a command that should print these lines; return status and output."""
    user = [] if as_root else ["vm-user"]
    # A file, since a program that stays in the background would hold a pipe.
    with tempfile.NamedTemporaryFile() as log:
        child = subprocess.Popen([*user, "sh", "-c", command], cwd=DIRECTORY,
                                 stdout=log, stderr=log, start_new_session=True)
        printed = Path(log.name).read_text

        def still_runs_after(condition):
            wait_for(lambda: condition() or child.poll() is not None)
            return child.poll() is None

        for text, action in cues:
            if still_runs_after(lambda: text in printed()):
                tell_emulator(action)
        interrupt = "^C" in lines
        if interrupt:
            if not still_runs_after(
                    lambda: matches(lines[:lines.index("^C")], printed())):
                return "it ended before Ctrl-C", printed()
            os.killpg(child.pid, signal.SIGINT)
        if still_runs_after(lambda: False):
            os.killpg(child.pid, signal.SIGKILL)
        status = child.wait()
        return 0 if interrupt and status == -signal.SIGINT else status, printed()


def check_command(name, example, cues, as_root):
    command = example.command
    attaches = re.search(r"\b(ld)?attach ", command)
    if attaches:
        command = prepare_reader(command)
    if command is None:
        report(f"{name} # SKIP this kernel has no virtual Bluetooth adapter")
        return
    status, output = execute(command.removeprefix("sudo "), example.output or [],
                             cues, as_root or command.startswith("sudo "))
    if status != example.status:
        report(name, f"exit status: {status}\n{output}")
    elif example.output is not None and not matches(example.output, output):
        report(name, f"the page shows other output than this:\n{output}")
    elif attaches and not wait_for(node_is_usable):
        report(name, f"{NODE} did not appear")
    else:
        report(name)


def check_packages(page, command):
    groups = Path("tools/vm/packages").read_text()
    needed = " ".join(re.findall(r"(?m)^build: (.*)", groups)).split()
    # gcc recommends libc6-dev.
    missing = {*needed, "dkms"} - {"libc6-dev", *command.split()}
    report(f"{page.name}: apt installs what the build needs",
           "\n".join(f"it lacks {name}" for name in sorted(missing)))


def check_block(page, block, cues):
    # The emulator's example is for the root shell of tools/vm/run.
    as_root = block.lstrip().startswith("pukemu")
    for example in examples(block):
        command = example.command
        file = DIRECTORY / command.removeprefix("cat ")
        if command.startswith("sudo apt install"):
            check_packages(page, command)
        elif NOT_IN_GUEST.match(command):
            print(f"# {page.name}: not for this guest: {command}")
        elif command.startswith("cat ") and not file.exists():
            file.write_text("\n".join(example.output) + "\n")
        else:
            check_command(f"{page.name}: {command}", example, cues, as_root)
            cues.clear()


def check_page(page):
    before = len(results)
    start = r"::\n\n" if page.suffix == ".rst" else r"\n\n"
    cues = []

    DIRECTORY.mkdir()
    shutil.chown(DIRECTORY, "user")
    if page.parent == RECIPES:
        prepare_recipe()
    for text, action, block in re.findall(f"{DIRECTIVE}|{start}{BLOCK}",
                                          page.read_text(), re.MULTILINE):
        if block:
            check_block(page, block, cues)
        elif text:
            cues.append((text, action))
        else:
            tell_emulator(action)
    if len(results) == before:
        report(page, "no commands were found")
    shutil.rmtree(DIRECTORY)


def main():
    # A shell starts this test in the background, where SIGINT is ignored.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    recipes = sorted(page for page in RECIPES.glob("*.rst")
                     if page.stem not in OTHER_RECIPES)
    if not recipes:
        report(RECIPES, "no recipes were found")
    for page in [*map(Path, sys.argv[1:])] or FIRST_STEPS + recipes:
        check_page(page)
    remove_reader()
    print(f"1..{len(results)}")
    return not all(results)


if __name__ == "__main__":
    sys.exit(main())
