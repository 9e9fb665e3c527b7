# SPDX-License-Identifier: GPL-2.0-only
"""Emulated readers, the real pcscd with our configuration, and pyscard."""

import os
import shutil
import socket
import subprocess
import tempfile
import time
import traceback
from contextlib import ExitStack
from pathlib import Path

from smartcard import scard

DRIVER = "/usr/lib/libifdpuk.so"
SLIX_ID, SLIX_UID = "E00401501234ABCD", "CD AB 34 12 50 01 04 E0"
PLUS_ID, PLUS_UID = "E007000012345678", "78 56 34 12 00 00 07 E0"
SLIX, PLUS = f"slix,id={SLIX_ID}", f"hfi-plus,id={PLUS_ID}"
GET_UID = "FF CA 00 00 00"
ERRORS = {
    scard.SCARD_W_REMOVED_CARD: "removed",
    scard.SCARD_E_NO_SMARTCARD: "no card",
}


def same(got, expected, what=""):
    assert got == expected, f"{what}: got {got!r}, expected {expected!r}"


def eventually(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            return False
        time.sleep(0.05)
    return True


def to_hex(data):
    return bytes(data).hex(" ").upper()


def checked(result):
    same(result[0], scard.SCARD_S_SUCCESS, scard.SCardGetErrorMessage(result[0]))
    return result[1] if len(result) == 2 else result[1:]


def pukctl(*arguments):
    return subprocess.check_output(["pukctl", *arguments], text=True)


class Reader:
    """pukemu, attached as /dev/pukN."""

    def __init__(self, rig, model, tags, number, options):
        self.model, self.node = model, Path(f"/dev/puk{number}")
        self.port, control = (tempfile.mktemp(dir=rig.dir) for _ in range(2))
        subprocess.run(["pukemu", "-b", "-i", "-n", "-m", model, "-l", self.port,
                        "-c", control, *options], check=True,
                       stdout=subprocess.DEVNULL)
        self.socket = socket.socket(socket.AF_UNIX)
        self.socket.connect(control)
        self.lines = self.socket.makefile()
        rig.callback(self.stop)
        for tag in tags:
            self(f"add {tag}")
        self.attach()

    def __call__(self, command):
        self.socket.sendall(f"{command}\n".encode())
        answer = []
        while (line := self.lines.readline().strip()) != "ok":
            assert line and not line.startswith("error"), f"{command}: {line}"
            answer.append(line)
        return "\n".join(answer)

    def attach(self):
        speed = "19200" if self.model == "mega" else "57600"
        subprocess.run(["ldattach", "-s", speed, "-8n1", "29", self.port],
                       check=True)
        assert eventually(lambda: self.node.exists() and
                          self.node.group() == "dialout")

    def unplug(self):
        self("link down")
        assert eventually(lambda: not self.node.exists())

    def plug(self):
        self("link up")
        self.attach()

    def stop(self):
        self("quit")
        self.lines.close()
        self.socket.close()
        assert eventually(lambda: not self.node.exists())


class Card:
    """A connection. Calling it gives the response or the name of the error."""

    def __init__(self, context, name, protocols):
        self.handle, self.protocol = checked(scard.SCardConnect(
            context, name, scard.SCARD_SHARE_SHARED, protocols))

    def __call__(self, apdu):
        result, response = scard.SCardTransmit(self.handle, self.protocol,
                                               list(bytes.fromhex(apdu)))
        if result:
            return ERRORS.get(result, scard.SCardGetErrorMessage(result))
        return to_hex(response)

    def atr(self):
        return to_hex(checked(scard.SCardStatus(self.handle))[3])

    def reconnect(self, action):
        result, protocol = scard.SCardReconnect(
            self.handle, scard.SCARD_SHARE_SHARED, self.protocol, action)
        return result

    def await_removal(self):
        assert eventually(lambda: scard.SCardStatus(self.handle)[0] ==
                          scard.SCARD_W_REMOVED_CARD), "no removal was reported"


class Rig(ExitStack):
    def __init__(self, driver=DRIVER):
        super().__init__()
        self.dir = Path(self.enter_context(tempfile.TemporaryDirectory()))
        self.dir.chmod(0o755)
        self.driver = self.dir / "pcsc/drivers/serial/libifdpuk.so"
        self.driver.parent.mkdir(parents=True)
        self.driver.symlink_to(os.path.abspath(driver))
        self.log = self.dir / "log"
        self.log.touch()

    def reader(self, *tags, model="hf", number=0, options=()):
        return Reader(self, model, tags, number, options)

    def start(self, conf=None, wrapper=()):
        """Start pcscd, by default with the configuration that is installed."""
        conf = conf or Path("tools/pcsc/libifdpuk.conf.in").read_text()
        (self.dir / "conf").write_text(conf.replace("@LIBDIR@", str(self.dir)))
        shutil.rmtree("/run/pcscd", ignore_errors=True)
        os.mkdir("/run/pcscd")
        os.chmod("/run/pcscd", 0o777)
        # The guest has no polkit, which newer versions ask about every client.
        polkit = b"disable-polkit" in Path("/usr/bin/pcscd").read_bytes()
        with self.log.open("w") as log:
            self.pcscd = subprocess.Popen(
                [*wrapper, "pcscd", "--foreground", "--info", "--config",
                 self.dir / "conf", *["--disable-polkit"] * polkit],
                stdout=log, stderr=log)
        self.callback(self.pcscd.wait)
        self.callback(self.pcscd.kill)
        assert eventually(self.establish), "pcscd did not start"
        self.callback(scard.SCardReleaseContext, self.context)
        self.names = checked(scard.SCardListReaders(self.context, []))

    def establish(self):
        same(self.pcscd.poll(), None, "pcscd's exit status")
        result, self.context = scard.SCardEstablishContext(scard.SCARD_SCOPE_USER)
        return not result

    def state(self, number=0):
        return checked(scard.SCardGetStatusChange(
            self.context, 0,
            [(self.names[number], scard.SCARD_STATE_UNAWARE)]))[0][1]

    def has_card(self, number=0):
        return bool(self.state(number) & scard.SCARD_STATE_PRESENT)

    def changes(self):
        """Return how many insertions and removals pcscd has counted."""
        return self.state() >> 16

    def connect(self, number=0,
                protocols=scard.SCARD_PROTOCOL_T0 | scard.SCARD_PROTOCOL_T1):
        assert eventually(lambda: self.has_card(number)), "no card appeared"
        return Card(self.context, self.names[number], protocols)

    def card_on(self, *tags, **options):
        """Start everything, and return the reader and a connection."""
        reader = self.reader(*tags, **options)
        self.start()
        return reader, self.connect()


def problem_of(case, driver=DRIVER):
    """Run a case. Return why it failed, with the end of pcscd's log, or ""."""
    with Rig(driver) as rig:
        try:
            case(rig)
            assert (rig.pcscd.poll() or 0) >= 0, "pcscd has crashed"
        except Exception:
            return traceback.format_exc() + rig.log.read_text()[-2000:]
    return ""


def report(results):
    """Print TAP for pairs of a name and a problem, and exit."""
    failed = number = 0
    for number, (name, problem) in enumerate(results, 1):
        failed |= bool(problem)
        print("not ok" if problem else "ok", number, name.replace("_", " "),
              flush=True)
        for line in problem.splitlines():
            print("#", line)
    print(f"1..{number}")
    raise SystemExit(failed)


def run(*cases):
    report((case.__name__.removeprefix("test_"), problem_of(case))
           for case in cases)


def run_all(names):
    run(*(case for name, case in names.items() if name.startswith("test_")))
