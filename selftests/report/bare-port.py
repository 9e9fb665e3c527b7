#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""doctor --report on a bare pty. The tests mostly wait, so all run at once."""

import concurrent.futures
import contextlib
import functools
import json
import os
import pty
import random
import select
import signal
import subprocess
import sys
import tempfile
import termios
import threading
import time
import traceback
import tty

NDEF_TAG = "slix,id=E004015012345678,data=E1400E01"
TAGS = {"tiris": "tiris-multipage,id=0102030405060708"}
# A busy host can change these, so they count only in a row that sets them.
TIMING_KEYS = {"gap", "reply-delay", "sniff-delay", "deaf-after-tag"}
IDENTITY_KEYS = {"version", "loader-version", "serial-number"}
PUK_SETTINGS = ["config", "power-save", "serial", "loader"]
MEGA_SETTINGS = ["address", "baud", "outputs", "auto-led"]
SETTINGS = {"hf": PUK_SETTINGS, "tiris": PUK_SETTINGS,
            "triband": ["serial", "loader"],
            "mega": MEGA_SETTINGS, "mega-family": MEGA_SETTINGS}
AS_IT_IS = "works as it is"

# The firmware, and the options that the verdict must name
ROWS = [
    ("model=hf", ""),
    ("model=tiris", ""),
    ("model=triband", ""),
    ("model=mega", ""),
    ("model=mega,broadcast=address-only", ""),
    ("model=mega,broadcast=none", ""),
    ("model=mega,broadcast-reply=own", ""),
    ("model=mega,deaf-after-tag=100", ""),
    ("model=mega,memory-read=silent", ""),
    ("model=mega,get-address=silent", ""),
    ("model=mega,get-address=ff", ""),
    ("model=mega,list-length=10", ""),
    ("model=mega,baud=9600,wake-loss=1", ""),
    ("model=mega-family,address=05", ""),
    ("model=mega-family,address=05,broadcast=none", "--address 05"),
    ("model=mega,block-order=reversed", "--reverse-blocks"),
    ("model=hf,error-header=zero", ""),
    ("model=triband,error-header=ff,error-padding=2", ""),
    ("model=tiris,error-header=destination,unknown-destination=03", ""),
    ("model=triband,unknown-destination=silent,error-header=zero", ""),
    ("model=hf,missing-family=07", "--model hf"),
    ("model=tiris,missing-family=04", ""),
    ("model=hf,missing-family=FF", ""),
    ("model=triband,lacks=tagit+em4102", ""),
    ("model=hf,serial-length=16", ""),
    ("model=hf,serial=refused,banner=text", ""),
    ("model=triband,serial=blank,reply-options=echo", ""),
    ("model=hf,version=2.1.3,serial-number=A\\x2CB\\x20C", ""),
    ("model=triband,gap=50", ""),
    ("model=tiris,sniff-delay=500", ""),
    ("model=triband,wake-loss=4", ""),
    ("model=triband,tuning-byte=lf-only", ""),
    ("model=hf,button-hold=3000", ""),
    ("model=tiris,button-id=lsb,button-end=cr", ""),
    ("model=hf,cold-field=3000", ""),
    ("model=triband,subcarrier=one", ""),
]


def same(got, wanted):
    assert got == wanted, f"got {got!r}, wanted {wanted!r}"


def parse_keys(line):
    return dict(pair.split("=") for pair in line.split(","))


class Emulator(contextlib.AbstractContextManager):
    def __init__(self, *options):
        self.dir = tempfile.TemporaryDirectory()
        self.control = self.dir.name + "/control"
        self.process = subprocess.Popen(
            ["pukemu", "--instant", "--strict-speed", "--no-tags",
             "--control", self.control, *options],
            stdout=subprocess.PIPE, text=True)
        self.port = self.process.stdout.readline().strip()
        assert self.port, "pukemu did not start"

    def __exit__(self, *_):
        self.process.terminate()
        self.process.communicate()
        self.dir.cleanup()

    def do(self, command):
        return subprocess.run(
            ["pukemu", "-c", self.control, *command.split()], check=True,
            stdout=subprocess.PIPE, text=True).stdout.strip()

    def state(self, model):
        return [self.do("memory")] + [self.do(f"get {setting}")
                                      for setting in SETTINGS[model]]


class Report:
    """One run. With prompts, it has a terminal, and they are the user."""

    def __init__(self, port, *options, prompts=None):
        with tempfile.TemporaryDirectory() as directory:
            self.run(port, directory + "/report", options, prompts)
            self.text = ""
            if os.listdir(directory):
                same(os.listdir(directory), ["report"])
                with open(directory + "/report") as file:
                    self.text = file.read()

    def run(self, port, path, options, prompts):
        master, slave = pty.openpty()
        began = time.monotonic()
        process = subprocess.Popen(
            ["pukctl", "doctor", "--report", "-o", path, *options, port],
            stdin=slave if prompts else subprocess.DEVNULL,
            stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
        self.errors = ""
        for line in process.stderr:
            self.errors += line
            for words, act in (prompts or {}).items():
                if words in line:
                    act(process)
        self.output = process.communicate()[0]
        self.status = process.returncode
        self.seconds = time.monotonic() - began
        os.close(master)
        os.close(slave)

    def values(self, key):
        return [line[len(key) + 2:] for line in self.text.splitlines()
                if line.startswith(key + ": ")]

    def keys(self):
        line, = self.values("firmware")
        return parse_keys(line)

    def verdict(self):
        last = self.text.splitlines()[-1]
        same(self.output, last + "\n")
        return last.removeprefix("verdict: ")

    def fails(self, status, words):
        verdict = self.verdict()
        assert verdict.startswith("does not work: ") and words in verdict, \
            verdict
        same(self.status, status)
        assert self.seconds < 60, f"it took {self.seconds} s"


def report_on(emulator, keys):
    """Make a report as an owner would, and check that it changed nothing."""
    carrier = "tuning-byte" in keys
    emulator.do("add " + TAGS.get(keys["model"], NDEF_TAG))
    before = emulator.state(keys["model"])
    report = Report(emulator.port, *["--try-carrier"] * carrier,
                    prompts={"press": lambda _: emulator.do("button")})
    same(emulator.state(keys["model"]), before)
    same(emulator.do("stats changes"), "2" if carrier else "0")
    return report


def comparable(found, row):
    return {key: value for key, value in found.items()
            if key in row or key not in TIMING_KEYS}


@contextlib.contextmanager
def playing(report):
    with tempfile.NamedTemporaryFile("w") as file:
        file.write(report.text)
        file.flush()
        with Emulator("--like", file.name) as emulator:
            yield emulator


def check_row(firmware, options):
    row = parse_keys(firmware)
    with Emulator("--firmware", firmware) as emulator:
        first = report_on(emulator, row)
    found = comparable(first.keys(), row)
    same({key: value for key, value in found.items()
          if key in row or key not in IDENTITY_KEYS}, row)
    same((first.status, first.verdict()),
         (0, f"works with these options: {options}" if options else AS_IT_IS))

    with playing(first) as emulator:
        second = report_on(emulator, row)
    same(comparable(second.keys(), row), found)
    same(second.verdict(), first.verdict())


def test_a_slow_reader_is_measured_and_can_be_played():
    with Emulator("--firmware", "model=tiris,reply-delay=600-900") as emulator:
        report = Report(emulator.port)
    delay = report.keys()["reply-delay"]
    assert 600 <= int(delay) < 1500, delay
    same(report.verdict(), AS_IT_IS)
    with playing(report) as emulator:
        same(parse_keys(emulator.do("get firmware-keys"))["reply-delay"], delay)


def test_the_report_holds_every_request_that_the_reader_got():
    with Emulator("--model", "triband", "--tag", NDEF_TAG) as emulator:
        same(Report(emulator.port).values("sent"), emulator.do("log").split())


def test_it_asks_for_a_tag_and_uses_it():
    with Emulator("--firmware", "model=mega,block-order=reversed") as emulator:
        report = Report(emulator.port, prompts={
            "put a tag": lambda _: emulator.do("add " + NDEF_TAG)})
    same(report.verdict(), "works with these options: --reverse-blocks")


def test_without_a_terminal_it_asks_nothing_and_says_what_it_skipped():
    with Emulator("--model", "hf") as emulator:
        report = Report(emulator.port)
    same(len(report.values("skipped")), 3)
    assert "skipped: 3" in report.errors and "within" not in report.errors
    same(report.verdict(), AS_IT_IS)


def test_a_blank_tag_does_not_decide_the_byte_order():
    with Emulator("--firmware", "model=mega,block-order=reversed",
                  "--tag", "slix") as emulator:
        report = Report(emulator.port)
    assert "block-order" not in report.keys()
    assert "a phone" in report.values("skipped")[0]


def test_a_button_line_cannot_forge_a_line_of_the_report():
    with Emulator("--model", "hf") as emulator:
        emulator.do("add " + NDEF_TAG)
        report = Report(emulator.port, prompts={"press": lambda _: emulator.do(
            r"button \x1B[2J\x0Afirmware: model=mega")})
    assert "\x1b" not in report.text
    same(report.keys()["model"], "hf")


def test_json_has_one_object_a_line_and_can_be_played():
    with Emulator("--model", "mega") as emulator:
        report = Report(emulator.port, "--json")
    records = [json.loads(line) for line in report.text.splitlines()]
    same(records[-1], {"outcome": "works", "verdict": AS_IT_IS})
    with playing(report) as emulator:
        same(parse_keys(emulator.do("get firmware-keys"))["model"], "mega")


def test_a_reader_in_its_loader_does_not_work():
    with Emulator("--model", "triband", "--exec", "set loader 1") as emulator:
        Report(emulator.port).fails(1, "loader")


def test_a_pico_mega_with_an_rf_fault_does_not_work():
    with Emulator("--model", "mega", "--exec", "set status 1") as emulator:
        Report(emulator.port).fails(1, "RF fault")


def test_a_lost_link_ends_the_report():
    with Emulator("--exec", "fault link-loss after=8") as emulator:
        Report(emulator.port).fails(4, "link was lost")


def test_ctrl_c_leaves_no_file():
    with Emulator("--model", "mega") as emulator:
        report = Report(emulator.port, prompts={
            "put a tag": lambda process: process.send_signal(signal.SIGINT)})
    same((report.status, report.text), (1, ""))


def test_a_missing_port_leaves_no_file():
    report = Report("/dev/no-such-port")
    same((report.status, report.text), (4, ""))


def report_on_pty(far_end, prepare=lambda slave: None):
    """A report on a port whose other end runs far_end(fd) over and over."""
    master, slave = pty.openpty()
    tty.setraw(slave)
    os.set_blocking(master, False)
    prepare(slave)
    before = termios.tcgetattr(slave)
    done = threading.Event()

    def serve():
        while not done.wait(0.005):
            with contextlib.suppress(BlockingIOError):
                far_end(master)

    thread = threading.Thread(target=serve)
    thread.start()
    try:
        report = Report(os.ttyname(slave))
    finally:
        done.set()
        thread.join()
    same(termios.tcgetattr(slave), before)
    same(report.values("firmware"), [])
    return report


def test_a_silent_port_is_called_silent():
    report_on_pty(lambda fd: None).fails(4, "nothing answers")


def test_endless_noise_is_not_called_silent_and_gives_a_short_report():
    noise = random.Random(1)
    report = report_on_pty(lambda fd: os.write(fd, noise.randbytes(512)))
    report.fails(4, "bytes arrived")
    assert len(report.text) < 100000, len(report.text)


def test_an_echo_is_not_taken_for_a_reader():
    def echo(fd):
        if select.select([fd], [], [], 0.1)[0]:
            os.write(fd, os.read(fd, 4096))

    report_on_pty(echo).fails(4, "echoes")


def test_a_port_that_never_drains_ends_the_report():
    report = report_on_pty(
        lambda fd: None, lambda slave: termios.tcflow(slave, termios.TCOOFF))
    report.fails(4, "does not send")


def attempt(test):
    try:
        test()
    except Exception:
        return traceback.format_exc()
    return ""


def main():
    tests = [(f"{row[0]} is found, and --like gives the same report",
              functools.partial(check_row, *row)) for row in ROWS]
    tests += [(name[5:].replace("_", " "), test)
              for name, test in globals().items() if name.startswith("test_")]
    tests = [test for test in tests
             if all(word in test[0] for word in sys.argv[1:])]
    print(f"TAP version 13\n1..{len(tests)}")
    with concurrent.futures.ThreadPoolExecutor(len(tests)) as pool:
        failures = list(pool.map(attempt, (test for _, test in tests)))
    for number, ((name, _), failure) in enumerate(zip(tests, failures), 1):
        for line in failure.splitlines():
            print("#", line)
        print(f"{'not ok' if failure else 'ok'} {number} {name}")
    return any(failures)


if __name__ == "__main__":
    sys.exit(main())
