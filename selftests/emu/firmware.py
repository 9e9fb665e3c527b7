#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0-only
"""Each key of --firmware changes the bytes or the timing that it names."""

import json
import os
import subprocess
import tempfile
import time

from emulator import Emulator, Refused, le, mega, run_module, same, tsl

UID = "E007C40000000001"
TAG = f"hfi-pro,id={UID},fill=count"
VERSION = tsl("01 01 00")
VERSION_REPLY = tsl("01 01 00", "000201010001")
# No host is so slow that this time runs out during a test.
FOR_EVER = 3600000


def reader(model, keys, *tags):
    return Emulator(*tags, model=model, options=("-i", "--firmware", keys))


def keys_of(*options):
    with Emulator(model=None, options=options) as emu:
        return emu.do("get firmware-keys")


def refusal(*options):
    done = subprocess.run(["pukemu", *options], capture_output=True,
                          text=True, timeout=60)
    same(done.returncode, 2)
    return done.stderr


def timed(function):
    start = time.monotonic()
    return function(), time.monotonic() - start


def test_a_mega_may_ignore_address_00():
    for value, wanted in (("all", ["C401", "C000"]), ("none", ["", ""]),
                          ("address-only", ["C401", ""])):
        with reader("mega", f"broadcast={value}") as emu:
            same([emu.ask_mega(body, 0) for body in ("C4", "C0")], wanted)
            same(emu.ask_mega("C0"), "C000")


def test_a_mega_may_answer_00_from_its_own_address():
    with reader("mega", "broadcast-reply=own") as emu:
        same(emu.send(mega("C0", 0)), mega("C0 00", 1))
        same(emu.send(mega("F3", 0)), mega("FF", 1))


def test_a_mega_may_be_deaf_after_a_tag_answered():
    for body in ("F3", "F2", "F5 00"):
        with reader("mega", f"deaf-after-tag={FOR_EVER}") as emu:
            same([emu.ask_mega(body), emu.ask_mega("C0")], ["FF", "C000"])
            emu.do(f"add {TAG}")
            assert emu.send(mega(body))
            same((emu.ask_mega("C0"), emu.stat("unheard")), ("", 1))
    with reader("mega", "deaf-after-tag=20", TAG) as emu:
        assert emu.ask_mega("F3")
        time.sleep(0.02)
        same(emu.ask_mega("C0"), "C000")


def test_a_mega_may_ignore_memory_reads():
    with reader("mega", "memory-read=silent") as emu:
        same(emu.ask_mega("C8 00000001"), "")
        same(emu.ask_mega("C7 0000000141"), "C70000000141")


def test_a_mega_may_not_tell_its_address():
    for value, wanted in (("silent", ""), ("ff", "C4FF")):
        with reader("mega", f"get-address={value}") as emu:
            same(emu.ask_mega("C4", 0), wanted)
            same([emu.ask_mega("C0", 0xFF), emu.ask_mega("C0")], ["", "C000"])


def test_the_last_frame_of_a_list_may_have_length_10():
    with reader("mega", "list-length=10", TAG, "slix") as emu:
        reply = emu.send(mega("F2"))
        same((len(reply), reply[3], reply[18]), (31, 0x0F, 0x10))
        same((sum(reply[15:29]) % 256, reply[29:]), (0, b"\3\4"))


def test_a_mega_may_echo_a_change_that_failed():
    tag = TAG + ",afi-locked,dsfid-locked"
    for value in ("checked", "always"):
        with reader("mega", f"change-echo={value}", tag) as emu:
            for body in (f"F8{UID}07", f"F9{UID}07", f"FA{UID}0040"):
                same(emu.ask_mega(body), body if value == "always" else "FF")
            same(emu.ask_mega(f"F1 {UID} 40 11223344"), "FF")
            same(emu.stat("tag_writes"), 0)


def test_a_mega_may_hear_only_another_address():
    with reader("mega", "address=1F,broadcast=none") as emu:
        same([emu.ask_mega("C4", address) for address in (0, 1, 0x1F)],
             ["", "", "C41F"])
        same(emu.do("get attach-options"), "--address 1F")
    with reader("mega", "address=1F") as emu:
        same(emu.do("get attach-options"), "")


def test_a_mega_may_reverse_blocks():
    with reader("mega", "block-order=reversed", TAG) as emu:
        same(emu.ask_mega("F5 01"), "F50107060504")
        same(emu.ask_mega(f"F1 {UID} 02 11223344"), f"F6{UID}0211223344")
        same(emu.do(f"peek {UID} 2"), "44332211")
        same(emu.do("get attach-options"), "--reverse-blocks")


def test_errors_02_and_03_may_not_repeat_the_header():
    for value, first, second in (("zero", "0000", "0000"),
                                 ("ff", "FFFF", "FFFF"),
                                 ("destination", "0300", "0100")):
        with reader("hf", f"error-header={value}") as emu:
            same(emu.send(tsl("03 01 00")), tsl(first + "FF", "02"))
            same(emu.send(tsl("01 7F 00")), tsl(second + "FF", "03"))
            same(emu.ask("05 01 00"), "!07")


def test_an_unknown_destination_may_get_03_or_silence():
    with reader("hf", "unknown-destination=03") as emu:
        same([emu.ask("7F 01 00"), emu.ask("03 01 00")], ["!03", "!03"])
    with reader("hf", "unknown-destination=silent") as emu:
        same(emu.send(tsl("7F 01 00") + tsl("03 01 00") + VERSION),
             VERSION_REPLY)


def test_a_missing_family_may_get_another_error():
    for code in ("02", "03", "04", "07", "FF"):
        with reader("hf", f"missing-family={code}") as emu:
            same([emu.ask("06 01 00"), emu.ask("07 01 00")],
                 ["!" + code, "!02"])
    with reader("hf", "missing-family=silent") as emu:
        same(emu.send(tsl("06 01 00")), b"")


def test_a_firmware_may_lack_families():
    with reader("triband", "lacks=tagit+em4102", "em4102") as emu:
        same([emu.ask(f"{dst:02X} 7F 00") for dst in range(1, 7)],
             ["!03", "!02", "!03", "!03", "!03", "!02"])


def test_the_serial_number_may_be_short_blank_or_refused():
    for keys, wanted in (("serial-length=8", b"A01234B\0".hex().upper()),
                         ("serial=blank", "00" * 64),
                         ("serial=refused", "!03")):
        with reader("tiris", keys) as emu:
            same(emu.ask("01 04 00"), wanted)
    with reader("tiris", "serial=silent") as emu:
        same(emu.send(tsl("01 04 00")), b"")


def test_a_reader_may_need_a_pause_between_frames():
    with reader("hf", "gap=50") as emu:
        same(emu.send(VERSION * 2), VERSION_REPLY)
        time.sleep(0.05)
        same(emu.send(VERSION), VERSION_REPLY)
        emu.do(f"set firmware-keys gap={FOR_EVER}")
        same((emu.send(VERSION), emu.stat("unheard")), (b"", 2))


def test_replies_may_be_slow():
    for keys in ("reply-delay=200-250", "sniff-delay=200"):
        with reader("hf", keys) as emu:
            reply, seconds = timed(lambda: emu.send(VERSION))
            assert reply == VERSION_REPLY and seconds >= 0.2, keys


def test_a_triband_may_be_strict_about_its_tuning_byte():
    for value, wanted in (("either", ["00", "00", "00"]),
                          ("lf-only", ["!05", "00", "00"]),
                          ("always", ["00", "!05", "00"])):
        with reader("triband", f"tuning-byte={value}") as emu:
            same([emu.ask("01 10 01", "08"), emu.ask("01 10 01"),
                  emu.ask("01 10 02", "08")], wanted)


def test_the_button_may_hold_commands_back():
    def press_and_ask():
        emu.do("button")
        return emu.send(VERSION)

    for tags, line in (((TAG,), UID.encode() + b"\r\n"), ((), b"")):
        with reader("hf", "button-hold=200", *tags) as emu:
            reply, seconds = timed(press_and_ask)
            same(reply, line + VERSION_REPLY)
            assert seconds >= 0.2


def test_button_lines_have_several_layouts():
    for keys, wanted in (("button-id=lsb", b"78563412\r\n"),
                         ("button-end=cr", b"12345678\r"),
                         ("button-end=lf", b"12345678\n")):
        with reader("hf", keys, "tagit,id=12345678") as emu:
            emu.do("button")
            same(emu.drain(), wanted)


def test_the_first_command_after_a_pause_may_find_no_tag():
    read = tsl("04 20 0A", "01")
    with reader("hf", "cold-field=100", TAG) as emu:
        for _ in range(2):
            time.sleep(0.11)
            same(emu.send(read * 2),
                 tsl("04 20 FF", "07") + tsl("04 20 00", "04050607"))


def test_a_tag_may_answer_only_on_one_subcarrier():
    for keys, tag in (("subcarrier=any", "mb89r118"),
                      ("subcarrier=any", "slix,subcarrier=one"),
                      ("subcarrier=one", "slix")):
        with reader("triband", keys, f"{tag},id={UID}") as emu:
            same(emu.ask("04 01 0A", "00"), "00" * 16)
            same(emu.ask("04 20 4A", le(UID) + "00"), "!07")
            assert le(UID) in emu.ask("04 01 0E", "00")
            assert "!" not in emu.ask("04 20 46", le(UID) + "00")


def test_a_banner_comes_before_the_first_reply_alone():
    for value, banner in (("text", b"RFID reader ready\r\n"),
                          ("bytes", bytes.fromhex("00FFFE5580"))):
        with reader("hf", f"banner={value}") as emu:
            same(emu.send(VERSION * 2), banner + VERSION_REPLY * 2)


def test_options_may_be_echoed_and_errors_padded():
    with reader("hf", "reply-options=echo,error-padding=2", TAG) as emu:
        same(emu.send(tsl("04 20 0A", "01")), tsl("04 20 0A", "04050607"))
        same(emu.ask("04 20 0A", "40"), "!01100000")
        same(emu.ask("05 01 00"), "!070000")


def test_a_busy_reader_may_drop_requests():
    for value, replies in (("queue", 2), ("drop", 1)):
        with reader("hf", f"busy={value},reply-delay=50") as emu:
            same(emu.send(VERSION * 2), VERSION_REPLY * replies)


def test_the_first_bytes_after_a_pause_may_be_lost():
    with reader("hf", "wake-loss=2") as emu:
        same(emu.send(VERSION * 2), VERSION_REPLY)
    with reader("hf", "wake-loss=2") as emu:
        os.write(emu.fd, b"\2")
        emu.do("wait rx_bytes 1")
        same(emu.send(b"\0" + VERSION), VERSION_REPLY)


def test_a_loader_may_ignore_what_it_does_not_know():
    with reader("triband", "loader-unknown=silent") as emu:
        same(emu.ask("7F 01 00"), "!02")
        emu.ask("01 FF 00")
        same(emu.send(tsl("7F 01 00") + tsl("01 04 00") + VERSION),
             tsl("01 01 00", "010001"))


def test_a_seed_fixes_a_mix_whose_keys_play_it_again():
    mixes = [keys_of("--firmware=random", f"--seed={seed}")
             for seed in range(20)]
    assert len(set(mixes)) == 20
    same({mix.split(",")[0][6:] for mix in mixes},
         {"hf", "tiris", "triband", "mega"})
    same(keys_of("--firmware=random", "--seed=7"), mixes[7])
    for mix in mixes:
        same(keys_of("--firmware", mix), mix)
    mix = keys_of("--firmware=random,gap=7,model=tiris")
    assert mix.startswith("model=tiris") and ",gap=7" in mix


def test_a_report_gives_the_model_versions_and_serial_number():
    keys = (r"model=triband,version=2.10.3,loader-version=4.5.6,"
            r"serial-number=A\x2C\x20B,serial-length=4")
    with tempfile.NamedTemporaryFile("w") as file:
        for text in (f"a report\nfirmware: {keys}\nmore\n",
                     f"> firmware: {keys}\r\n",
                     '{"a":1}\n' + json.dumps({"firmware": keys})):
            with open(file.name, "w") as out:
                out.write(text)
            with Emulator(model=None, options=("--like", file.name)) as emu:
                same(emu.ask("01 01 00"), "030A02060504")
                same(emu.ask("01 04 00"), b"B ,A".hex().upper())
                same(emu.do("get firmware-keys"), keys)
    with reader("mega", "version=X1V500") as emu:
        same(emu.ask_mega("CF"), "CF" + b"X1V500".hex().upper())


def test_bad_keys_and_reports_name_the_cause():
    for keys, cause in (("x=1", "unknown firmware key"), ("gap", "=VALUE"),
                        ("gap=x", "number"), ("busy=x", "queue|drop"),
                        ("address=05", "does not apply"), ("", "unknown"),
                        ("version=1.2", "three numbers"),
                        ("reply-delay=9-1", "from 9"), ("lacks=x", "tagit"),
                        ("model=hf,model=mega", "conflicts")):
        assert cause in refusal("--firmware", keys), keys
    with tempfile.NamedTemporaryFile("w") as file:
        print("firmware: 1.2.0", file=file, flush=True)
        assert "not attached" in refusal("--like", file.name)
        assert "No such file" in refusal("--like", file.name + ".missing")


def test_a_bad_list_changes_no_key():
    with Emulator() as emu:
        try:
            emu.do("set firmware-keys gap=5,serial-number=X,busy=x")
        except Refused:
            same(emu.do("get firmware-keys"), "model=hf")
        else:
            raise AssertionError("busy=x was accepted")


run_module(globals())
