# SPDX-License-Identifier: GPL-2.0-only
"""Talk to pukemu as a host would, with no driver in between."""

import os
import select
import socket
import subprocess
import sys
import tempfile
import traceback

PATIENCE = 60
MARK = bytes.fromhex("A55AC33C96690FF0")


def tsl(head, params=""):
    """A TSL frame from "DST CMD OPT" and its parameters."""
    data = bytes.fromhex(params)
    frame = b"\2\0" + bytes.fromhex(head) + len(data).to_bytes(2, "little")
    frame += data
    return frame + (sum(frame) & 0xFFFF).to_bytes(2, "little")


def mega(body, address=1):
    """A Pico Mega frame from its command and data."""
    data = bytes.fromhex(body)
    frame = bytes([1, address, data[0] >= 0xF0, len(data) + 6]) + data
    return frame + bytes([-sum(frame) & 0xFF, 4])


def le(number):
    """A number in hex, low byte first."""
    return bytes.fromhex(number)[::-1].hex().upper()


def same(got, wanted):
    assert got == wanted, f"got {got!r}, wanted {wanted!r}"


class Refused(Exception):
    pass


class Emulator:
    def __init__(self, *tags, model="hf", options=("-i",)):
        self.dir = tempfile.TemporaryDirectory()
        self.link = self.dir.name + "/port"
        self.path = self.dir.name + "/control"
        self.process = subprocess.Popen(
            ["pukemu", "-n", "-l", self.link, "-c", self.path, *options,
             *(["-m", model] if model else []),
             *(f"--tag={tag}" for tag in tags)],
            stdout=subprocess.PIPE)
        assert self.process.stdout and self.process.stdout.readline()
        with socket.socket(socket.AF_UNIX) as control:
            control.connect(self.path)
            self.control = control.makefile("rw")
        if model and not model.startswith("mega"):
            self.do("set field-timeout 0")
        self.open()

    def open(self):
        self.fd = os.open(self.link, os.O_RDWR | os.O_NOCTTY)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        os.close(self.fd)
        self.control.close()
        self.process.terminate()
        self.process.communicate()
        self.dir.cleanup()
        same(self.process.returncode, 0)

    def do(self, command):
        print(command, file=self.control, flush=True)
        lines = []
        for line in self.control:
            if line == "ok\n":
                break
            if line.startswith("error: "):
                raise Refused(line[7:-1])
            lines.append(line[:-1])
        return "\n".join(lines)

    def stat(self, name):
        return int(self.do(f"stats {name}"))

    def states(self):
        return [line.split()[3] for line in self.do("tags").splitlines()]

    def read(self):
        assert select.select([self.fd], [], [], PATIENCE)[0], "nothing came"
        data = os.read(self.fd, 65536)
        assert data, "the port was closed"
        return data

    def drain(self):
        """Read all pending output, up to a marker queued behind it."""
        self.do(f"send {MARK.hex()}")
        data = b""
        while not data.endswith(MARK):
            data += self.read()
        return data[:-len(MARK)]

    def send(self, data):
        """Send bytes, and return the whole reply, which may be empty."""
        before = self.stat("rx_bytes")
        os.write(self.fd, data)
        self.do(f"wait rx_bytes {before + len(data)} {PATIENCE}")
        return self.drain()

    def ask(self, head, params=""):
        """The parameters of a TSL reply, after "!" if it is an error."""
        reply = self.send(tsl(head, params))
        body = reply[7:-2].hex().upper()
        same(reply, tsl(head.replace(" ", "")[:4] + reply[4:5].hex(), body))
        return "!" + body if reply[4] == 0xFF else body

    def ask_mega(self, body, address=1):
        """The command and data of a Pico Mega's reply; "" for silence."""
        reply = self.send(mega(body, address))
        answer = reply[4:-2].hex().upper()
        if reply:
            same(reply, mega(answer, address))
        return answer


def run(tests):
    """Run (name, function) pairs, and print TAP."""
    failed = False
    print(f"TAP version 13\n1..{len(tests)}")
    for number, (name, test) in enumerate(tests, 1):
        try:
            test()
            print(f"ok {number} {name}")
        except Exception:
            failed = True
            for line in traceback.format_exc().splitlines():
                print("#", line)
            print(f"not ok {number} {name}")
    sys.exit(failed)


def run_module(names):
    run([(name[5:].replace("_", " "), test) for name, test in names.items()
         if name.startswith("test_")])
