#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""What the module does without a reader: dumps, NDEF, errors and arguments."""

import copy
import errno
import gc
import inspect
import os
import pickle
import subprocess
import sys
import tempfile
from pathlib import Path

from tap import raises, run, same

import puk
from puk import ndef
from puk.emulator import Emulator, EmulatorError

DATA = Path("selftests/formats/data")


def test_a_link_and_a_text_have_the_bytes_of_the_specification():
    message = [ndef.uri("https://example.org"), ndef.text("Grüße", "de")]
    data = b"\x91\x01\x0cU\x04example.org\x51\x01\x0aT\x02deGr\xc3\xbc\xc3\x9fe"
    same(ndef.encode(message), data)
    link, text = ndef.decode(data)
    same((link.uri, link.text), ("https://example.org", None))
    same((text.uri, text.text, text.language), (None, "Grüße", "de"))
    same([link, text], message)


def test_every_kind_of_record_can_be_written_and_understood():
    message = [ndef.mime("text/csv", b"a\0b"), ndef.wifi("home", "12345678"),
               ndef.contact("A B", phone=["1", "2"], note="n"),
               ndef.app("org.example.app"), ndef.Record(0, b"", b"")]
    mime, wifi, contact, app, empty = ndef.decode(ndef.encode(message))
    same((mime.type, mime.payload, mime.details()), (b"text/csv", b"a\0b", None))
    same(dict(wifi.details().fields)["password"], "12345678")
    same(contact.details(), ndef.Details(
        "contact", [("name", "A B"), ("phone", "1"), ("phone", "2"), ("note", "n")]))
    same(app.details(), ndef.Details("app", [("package", "org.example.app")]))
    same(empty, message[-1])
    same(ndef.decode(ndef.encode([])), [])


def test_a_record_is_never_changed_on_its_way_to_c():
    with raises(puk.UsageError, saying="NUL"):
        ndef.uri("https://example.org\0.evil")
    with_id, = ndef.decode(b"\xd9\x01\x01\x01Ux\x04")
    same(with_id.id, b"x")
    with raises(puk.UsageError, saying="with an id"):
        ndef.encode([with_id])
    with raises(puk.UsageError, saying="too large"):
        ndef.encode([ndef.Record(2**32 + 1, b"U", b"\0")])
    with raises(TypeError, saying="list of records"):
        ndef.encode("https://example.org")
    with raises(TypeError):
        ndef.mime("text/csv", 4)


def test_an_error_keeps_the_errno_cause_and_message_even_when_pickled():
    with raises(puk.Error, "damaged") as caught:
        ndef.decode(b"\xd1\x01\x7fU")
    for error in caught.error, pickle.loads(pickle.dumps(caught.error)):
        same((error.errno, error.cause), (errno.EILSEQ, "damaged"))
        assert isinstance(error, OSError) and "NDEF" in error.strerror
    with raises(puk.NoReaderError, "no-reader", "no-such-reader"):
        puk.Reader("no-such-reader")
    with raises(ValueError, "usage"):
        ndef.wifi("home", "short")


def test_a_dump_shows_its_blocks_and_gaps():
    dump = puk.Dump.load(DATA / "v2-gaps.json")
    assert puk.Caveat.HAS_GAPS in dump.caveats and None in dump.blocks.values()
    same(dump.family, puk.Family.ISO15693)
    same(min(puk.Dump.load(DATA / "v1-tiris.json").blocks), 1)
    image = puk.Dump.decode(b"\1\2\3\4\5\6\7\x08", "image")
    same((image.id, image.family, image.afi), (None, None, None))
    same(image.blocks, {0: b"\1\2\3\4", 1: b"\5\6\7\x08"})
    same(image.locks, {0: None, 1: None})


def test_a_dump_survives_files_copies_and_pickles():
    dump = puk.Dump.load(DATA / "v1-iso15693.json")
    wanted = dump.id, dump.blocks
    with tempfile.TemporaryDirectory() as directory:
        path = Path(directory, "tag.nfc")
        dump.save(path)
        assert path.read_text().startswith("Filetype: Flipper")
        copies = [puk.Dump.load(path), copy.copy(dump),
                  pickle.loads(pickle.dumps(dump))]
    del dump
    gc.collect()
    same([(each.id, each.blocks) for each in copies], [wanted] * 3)


def test_a_bad_file_is_named():
    with raises(puk.Error, "damaged", "abi.py"):
        puk.Dump.load("selftests/python/abi.py", "puk")
    with raises(puk.Error, "too-large"):
        puk.Dump.load("/dev/zero")
    with raises(FileNotFoundError):
        puk.Dump.load("no-such-file")


def test_an_emulator_that_cannot_start_says_why():
    with raises(EmulatorError, saying="no-such-chip"):
        Emulator("no-such-chip")


def test_an_old_libpuk_is_named_on_import():
    with tempfile.TemporaryDirectory() as directory:
        subprocess.run(["cc", "-shared", "-xc", "/dev/null", "-o",
                        f"{directory}/libpuk.so.1"], check=True)
        done = subprocess.run(
            [sys.executable, "-B", "-c", "import puk"], cwd="tools/python", text=True,
            capture_output=True, env=os.environ | {"LD_LIBRARY_PATH": directory})
    assert "ImportError: puk needs libpuk 1.1" in done.stderr, done.stderr


def test_everything_public_has_a_docstring_and_is_in_the_manual():
    manual = Path("Documentation/python.rst").read_text()
    things = {name: getattr(module, name) for module in (puk, ndef)
              for name in module.__all__} | {"Emulator": Emulator}
    for kind in list(filter(inspect.isclass, things.values())):
        things |= {f"{kind.__name__}.{name}": member
                   for name, member in vars(kind).items()
                   if not name.startswith("_") and
                   (inspect.isroutine(member) or isinstance(member, property))}
    same([name for name, thing in things.items() if not thing.__doc__], [])
    same([name for name in things if name.split(".")[-1] not in manual], [])


run(globals())
