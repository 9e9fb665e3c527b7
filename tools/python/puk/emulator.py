# SPDX-License-Identifier: LGPL-2.1-or-later
"""An emulated reader for tests, with any test framework or none."""

from __future__ import annotations

import json
import socket
import subprocess
import tempfile
from collections.abc import Iterable
from contextlib import ExitStack

_ATTACH_SECONDS = 60


class EmulatorError(Exception):
    """The emulator did not start, could not be attached or refused a command."""


def _stop(process: subprocess.Popen[str]) -> None:
    process.terminate()
    process.communicate()


def _tag(id: int | str) -> str:
    return f"{id:016X}" if isinstance(id, int) else id


class Emulator:
    """A running pukemu that is attached to the driver, and a context manager.

    Attaching needs root and the puk module. model, the tags and further options
    are as in pukemu(1). Without tags the field is empty. With instant=False, the
    wire and the reader take their real time.
    """

    def __init__(self, *tags: str, model: str = "hf", instant: bool = True,
                 options: Iterable[str] = ()) -> None:
        with ExitStack() as cleanup:
            self._cleanup = cleanup
            self._directory = cleanup.enter_context(
                tempfile.TemporaryDirectory(prefix="pukemu-"))
            port = f"{self._directory}/port"
            self._control = f"{self._directory}/control"
            self._start("pukemu", "--no-tags", f"--model={model}", f"--link={port}",
                        f"--control={self._control}",
                        *(["--instant"] if instant else []),
                        *(f"--tag={tag}" for tag in tags), *options)
            connected = self._start("pukctl", "--json", "attach",
                                    f"--timeout={_ATTACH_SECONDS}", port)
            #: The reader's node, such as /dev/puk0.
            self.device: str = json.loads(connected)["device"]
            self._cleanup = cleanup.pop_all()

    def _start(self, *command: str) -> str:
        """Start a program, and return the line with which it says it is ready."""
        with open(f"{self._directory}/{command[0]}.log", "w+") as log:
            try:
                process = subprocess.Popen(command, stdin=subprocess.DEVNULL,
                                           stdout=subprocess.PIPE, stderr=log,
                                           text=True)
            except FileNotFoundError:
                raise EmulatorError(f"{command[0]} is not in PATH; install the "
                                    "package puk-tools") from None
            self._cleanup.callback(_stop, process)
            if process.stdout and (line := process.stdout.readline()):
                return line
            process.wait()
            log.seek(0)
            raise EmulatorError(log.read().strip() or f"{command[0]} ended")

    def close(self) -> None:
        """Detach the reader and end the emulator."""
        self._cleanup.close()

    def __enter__(self) -> Emulator:
        return self

    def __exit__(self, *_exception: object) -> None:
        self.close()

    def command(self, line: str) -> str:
        """Send a command of pukemu(1), such as "fault pull"; return its answer."""
        if "\n" in line:
            raise ValueError("a command is one line")
        answer: list[str] = []
        with socket.socket(socket.AF_UNIX) as control:
            control.connect(self._control)
            control.sendall(f"{line}\n".encode())
            with control.makefile(encoding="utf-8", errors="replace") as replies:
                for reply in replies:
                    if reply == "ok\n":
                        return "".join(answer).removesuffix("\n")
                    if reply.startswith("error: "):
                        raise EmulatorError(reply.removeprefix("error: ").strip())
                    answer.append(reply)
        raise EmulatorError("pukemu has ended")

    def add(self, spec: str) -> int:
        """Put a new tag in the field, such as "slix,data=C0FFEE42"; give its id."""
        return int(self.command(f"add {spec}").split()[0], 16)

    def remove(self, id: int | str = "all") -> None:
        """Take a tag out of the field."""
        self.command(f"remove {_tag(id)}")

    def insert(self, id: int | str = "all") -> None:
        """Put a removed tag back, with its memory."""
        self.command(f"insert {_tag(id)}")

    def peek(self, id: int | str, block: int, count: int = 1) -> bytes:
        """Return what a tag's blocks really hold."""
        return bytes.fromhex(self.command(f"peek {_tag(id)} {block} {count}"))
