#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Run the commands of the README and of the getting-started page as printed.

The reader is a Triband on /dev/ttyUSB0, or an HF PUK over Bluetooth, with a
blank ICODE SLIX. A command with sudo runs as root, and one without as a member
of dialout. In a block whose commands start with "$ ", the other lines are what
they must print, and "..." stands for any text.
"""

import os
import re
import signal
import subprocess
import tempfile
import time
from pathlib import Path

PAGES = ["README.md", "Documentation/getting-started.rst"]
TAG = "slix,id=E00401501234ABCD"
EXAMPLE_ADDRESS = "00:11:22:33:44:55"
# This guest has no compiler, apt or systemd; selftests/install/ covers these.
NOT_IN_GUEST = re.compile(r"(sudo )?(make|git|cd|systemctl|tools/vm/run)\b")
NODE = Path("/dev/puk0")
CONTROL = Path("/tmp/manual-reader")

results = []


def report(name, problem=""):
    results.append(not problem)
    print(f"{'not ok' if problem else 'ok'} {len(results)} {name}",
          flush=True)
    for line in problem.splitlines():
        print("#", line)


def code_blocks(page):
    """Yield the lines of each indented or fenced block, without the indent."""
    text = Path(page).read_text()
    start = r"::\n\n" if page.endswith(".rst") else r"\n\n"
    pattern = rf"^```\w*\n((?s:.*?))^```|{start}((?:    .*\n|\n(?=    ))+)"
    for fenced, indented in re.findall(pattern, text, re.MULTILINE):
        block = fenced or re.sub(r"(?m)^    ", "", indented)
        yield block.replace("\\\n", "").splitlines()


def examples(block):
    """Return each command with its output, which is None if not printed."""
    if not any(line.startswith("$ ") for line in block):
        return [(line, None) for line in block if line]
    found = []
    for line in block:
        if line.startswith("$ "):
            found.append((line[2:], []))
        elif line:
            found[-1][1].append(line)
    return found


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.1)
    return condition()


def output_of(*command):
    return subprocess.check_output(command, text=True).strip()


def start_emulator(*options):
    subprocess.run(["pukemu", "--background", "--control", CONTROL,
                    "--tag", TAG, *options],
                   check=True, stdout=subprocess.DEVNULL)


def remove_reader():
    if NODE.exists():
        output_of("pukctl", "detach", NODE)
        wait_for(lambda: not NODE.exists())
    if CONTROL.exists():
        output_of("pukemu", "--control", CONTROL, "quit")
        wait_for(lambda: not CONTROL.exists())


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


def has_ended(child):
    return child.poll() is not None


def execute(command, as_root):
    """Return the exit status and output; watch gets Ctrl-C after a tag."""
    user = [] if as_root else ["vm-user"]
    # A file, since a program that stays in the background would hold a pipe.
    with tempfile.NamedTemporaryFile("r") as log, open(log.name, "w") as sink:
        child = subprocess.Popen([*user, "sh", "-c", command], cwd="/home/user",
                                 stdout=sink, stderr=sink, start_new_session=True)
        watching = command.startswith("pukctl watch") and wait_for(
            lambda: "arrived" in Path(log.name).read_text() or has_ended(child))
        interrupted = watching and not has_ended(child)
        if interrupted:
            os.killpg(child.pid, signal.SIGINT)
        if not wait_for(lambda: has_ended(child)):
            os.killpg(child.pid, signal.SIGKILL)
        status = child.wait()
        return (0 if interrupted and status == -signal.SIGINT else status,
                log.read())


def check_command(name, command, expected, as_root):
    attaches = re.search(r"\b(ld)?attach ", command)
    if attaches:
        command = prepare_reader(command)
    if command is None:
        report(f"{name} # SKIP this kernel has no virtual Bluetooth adapter")
        return
    status, output = execute(command.removeprefix("sudo "),
                             as_root or command.startswith("sudo "))
    pattern = ".*".join(map(re.escape, "\n".join(expected or []).split("...")))
    if status:
        report(name, f"exit status {status}\n{output}")
    elif expected is not None and not re.fullmatch(pattern, output.rstrip("\n"),
                                                   re.DOTALL):
        report(name, f"the page shows other output than this:\n{output}")
    elif attaches and not wait_for(lambda: NODE.exists() and
                                   NODE.group() == "dialout"):
        report(name, f"{NODE} did not appear")
    else:
        report(name)


def check_packages(page, command):
    groups = Path("tools/vm/packages").read_text()
    needed = " ".join(re.findall(r"(?m)^build: (.*)", groups)).split()
    # gcc recommends libc6-dev.
    missing = {*needed, "dkms"} - {"libc6-dev", *command.split()}
    report(f"{page}: apt installs what the build needs",
           "\n".join(f"it lacks {name}" for name in sorted(missing)))


def check_page(page):
    before = len(results)
    for block in code_blocks(page):
        # The emulator's example is for the root shell of tools/vm/run.
        as_root = "pukemu" in block[0]
        for command, expected in examples(block):
            command = re.sub(r"\s+# .*", "", command)
            if command.startswith("sudo apt install"):
                check_packages(page, command)
            elif NOT_IN_GUEST.match(command):
                print(f"# {page}: not for this guest: {command}")
            else:
                check_command(f"{page}: {command}", command, expected, as_root)
    if len(results) == before:
        report(page, "no commands were found")
    remove_reader()
    Path("/home/user/backup.json").unlink(missing_ok=True)


# A shell starts this test in the background, where SIGINT is ignored.
signal.signal(signal.SIGINT, signal.SIG_DFL)

if __name__ == "__main__":
    for each in PAGES:
        check_page(each)
    print(f"1..{len(results)}")
    raise SystemExit(not all(results))
