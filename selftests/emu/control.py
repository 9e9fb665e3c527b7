#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0-only
"""The command line, the control socket and dump files."""

import json
import os
import subprocess
import tempfile

from emulator import Emulator, Refused, run_module, same, tsl


def pukemu(*args, **options):
    done = subprocess.run(["pukemu", *args], capture_output=True, text=True,
                          timeout=60, **options)
    return done.returncode, done.stdout + done.stderr


def refusal(emu, command):
    try:
        emu.do(command)
    except Refused as error:
        return str(error)
    raise AssertionError(f"'{command}' was accepted")


def test_it_goes_to_the_background_with_a_tag_and_cleans_up():
    with tempfile.TemporaryDirectory() as tmp:
        status, port = pukemu("-b", "-c", "ctl", "-l", "port", cwd=tmp)
        try:
            same((status, port), (0, os.readlink(f"{tmp}/port") + "\n"))
            same(pukemu("-c", f"{tmp}/ctl", "tags"),
                 (0, "E007000012345678 iso15693 hfi-plus ready\n"))
            same(pukemu("-c", f"{tmp}/ctl", "dump", "99")[0], 1)
            same(pukemu("-c", f"{tmp}/ctl")[0], 1)
        finally:
            same(pukemu("-c", f"{tmp}/ctl", "quit"), (0, ""))
        same(os.listdir(tmp), [])
        same(pukemu("-c", f"{tmp}/ctl", "tags")[0], 4)


def test_it_never_replaces_a_file():
    with tempfile.NamedTemporaryFile() as file:
        for option in ("--link", "--control"):
            same(pukemu(option, file.name)[0], 1)
            assert os.path.isfile(file.name)


def test_bad_options_name_the_cause():
    for args, cause in ((["-m", "x"], "unknown model"),
                        (["-t", "x"], "unknown chip"),
                        (["-s", "1234"], "standard rate"),
                        (["--sdp"], "--rfcomm"),
                        (["-e", "fault x"], "unknown fault"),
                        (["tags"], "-c SOCKET")):
        status, text = pukemu(*args)
        assert status == 2 and cause in text, text


def test_bad_commands_change_nothing():
    with Emulator("slix,id=1") as emu:
        before = emu.do("dump")
        for command, cause in (
                ("", "unknown command"), ("peek 1", "usage"),
                ("tags x", "usage"), ("peek 1 28", "0 to 27"),
                ("poke 1 27 0011223344556677", "whole blocks"),
                ("poke 1 0 0G", "hex"), ("add slix,id=1", "already"),
                ("add slix,blocks=257", "1 to 256"),
                ("add slix,id=2,count=2", "count"),
                ("add slix,lock=3-2", "lock"), ("add slix,fill", "fill"),
                ("add tagit,afi=01", "no key"), ("add em4102,data=00", "holds"),
                ("add picotag,block-size=4", "8 bytes"),
                ("fault flip rate=2", "0 to 1"), ("set address 1", "model"),
                ("set carrier 1", "only be read"), ("stats x", "counter"),
                ("wait requests 1 0", "timed out")):
            assert cause in refusal(emu, command), command
        same(emu.do("dump"), before)


def test_a_thousand_tags_have_a_thousand_ids():
    with Emulator("slix,count=1000") as emu:
        same(len({line[:16] for line in emu.do("tags").splitlines()}), 1000)


def test_requests_are_counted_and_logged():
    with Emulator() as emu:
        emu.ask("01 04 00")
        emu.do("clear")
        emu.ask("01 01 00")
        same([emu.stat(key) for key in ("cmd.0101", "cmd.0104", "rx_bytes")],
             [1, 0, 9])
        same(emu.do("log"), tsl("01 01 00").hex().upper())


def test_a_dump_loads_as_the_same_chip():
    specs = ("hfi-pro,lock=1", "slix2,afi=12,dsfid=34,afi-locked", "sli-s",
             "st25dv04k", "m24lr04e", "mb89r118", "tagit,lock=7", "picotag",
             "iso15693,blocks=256,block-size=32", "tiris-multipage,lock=17",
             "tiris-ro", "tiris-rw", "em4102", "em4135,lock=13", "m24lr64e",
             "st25dv64k", "em4233", "em4233-slic", "sli-l", "slix-l")
    with Emulator() as emu, tempfile.NamedTemporaryFile("w") as file:
        for spec in specs:
            emu.do(f"add {spec},fill=random")
            before = emu.do("tags"), json.loads(emu.do("dump"))
            with open(file.name, "w") as out:
                json.dump(before[1], out, indent=1)
            emu.do("delete")
            emu.do(f"add {file.name}")
            same((emu.do("tags"), json.loads(emu.do("dump"))), before)
            emu.do("delete")


def test_an_unreadable_block_in_a_dump_is_refused_by_the_tag():
    blocks = [{"block": 3, "data": "01020304"},
              {"block": 4, "unreadable": True}]
    with Emulator() as emu, tempfile.NamedTemporaryFile("w") as file:
        json.dump({"format": "puk-dump", "version": 2, "family": "iso15693",
                   "id": "01", "first_block": 3, "blocks": blocks}, file)
        file.flush()
        emu.do(f"add {file.name}")
        same([emu.ask("04 20 0A", f"{block:02X}") for block in range(2, 6)],
             ["!0110", "01020304", "!010F", "!0110"])


def test_memory_gives_every_tag_on_a_line():
    with Emulator("iso15693,id=1,blocks=2,fill=count,lock=1,afi=07,afi-locked",
                  "em4102,id=2") as emu:
        emu.do("remove 2")
        same(emu.do("memory").splitlines(),
             ["0000000000000001 1 07 00 1 0 01 0001020304050607",
              "0000000002 0 00 00 0 0 - -"])


def test_a_bad_dump_is_refused():
    good = {"format": "puk-dump", "version": 1, "family": "tagit", "id": "01"}
    with Emulator() as emu, tempfile.NamedTemporaryFile("w") as file:
        for text, cause in (
                ("{", "not JSON"), ("[]", "version 1"),
                (" " * (2 << 20), "1 MiB"),
                (json.dumps(good | {"version": 3}), "version 1"),
                (json.dumps(good | {"family": "x"}), "family"),
                (json.dumps(good | {"blocks": 3}), "array"),
                (json.dumps(good | {"blocks": [7]}), "block"),
                (json.dumps(good | {"blocks": [{"block": 2, "data": "00"}]}),
                 "block 2")):
            with open(file.name, "w") as out:
                out.write(text)
            assert cause in refusal(emu, f"add {file.name}"), cause
        same(emu.do("tags"), "")


run_module(globals())
