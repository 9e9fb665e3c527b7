#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0-only
"""Each fault does what it says, when it says, and the same for one seed."""

import os
import select
import time

from emulator import PATIENCE, Emulator, run_module, same, tsl

TAG = "iso15693,id=1,fill=count"
READ = tsl("04 20 0A", "01")
REPLY = tsl("04 20 00", "04050607")
WRITE = ("04 21 0B", "01 AABBCCDD")


def test_damage_happens_once_at_the_given_offset():
    with Emulator(TAG) as emu:
        for fault, wanted in (
                ("drop at=3 bytes=2", REPLY[:3] + REPLY[5:]),
                ("truncate at=4", REPLY[:4]),
                ("double", REPLY * 2),
                ("silence", b""),
                ("garble", tsl("04 20 FF", "06")),
                ("error code=E3", tsl("04 20 FF", "E3")),
                ("miss", tsl("04 20 FF", "07")),
                ("forge", tsl("04 20 00", "04050706")),
                ("button text=hello", b"hello\r\n" + REPLY)):
            emu.do(f"fault {fault}")
            same([emu.send(READ), emu.send(READ)], [wanted, REPLY])
        same([emu.stat("faults"), emu.stat("hidden_damage")], [9, 1])


def test_added_bytes_leave_the_reply_around_them():
    with Emulator(TAG) as emu:
        for fault, at in (("noise", 0), ("insert at=5", 5),
                          ("surplus", len(REPLY))):
            emu.do(f"fault {fault} bytes=3")
            got = emu.send(READ)
            same((len(got), got[:at] + got[at + 3:]), (len(REPLY) + 3, REPLY))


def test_a_flip_changes_one_bit():
    with Emulator(TAG) as emu:
        emu.do("fault flip count=always")
        for _ in range(20):
            same(sum(bin(a ^ b).count("1")
                     for a, b in zip(emu.send(READ), REPLY)), 1)


def test_a_late_reply_holds_up_the_next():
    with Emulator(TAG) as emu:
        emu.do("fault delay ms=200")
        start = time.monotonic()
        same(emu.send(READ + tsl("04 20 0A", "00")),
             REPLY + tsl("04 20 00", "00010203"))
        assert time.monotonic() - start >= 0.2


def test_a_failed_write_may_or_may_not_have_happened():
    for fault, reply, stored, state in (
            ("silence", b"", True, "ready"),
            ("deaf", b"", False, "ready"),
            ("pull", tsl("04 21 FF", "07"), True, "absent"),
            ("pull-before", tsl("04 21 FF", "07"), False, "absent"),
            ("leave", tsl("04 21 FF", "07"), False, "absent"),
            ("weak-write", tsl("04 21 00"), False, "ready")):
        with Emulator(TAG) as emu:
            emu.do(f"fault {fault}")
            same(emu.send(tsl(*WRITE)), reply)
            same((emu.do("peek 1 1") == "AABBCCDD", emu.states()),
                 (stored, [state]))


def test_pull_counts_writes_alone():
    with Emulator(TAG) as emu:
        emu.do("fault pull after=2")
        for wanted in ("", "", "!07"):
            assert "!" not in emu.ask("04 20 0A", "01")
            same(emu.ask(*WRITE), wanted)
        same(emu.stat("repeated_changes"), 2)


def test_tags_swap_leave_and_arrive_at_the_chosen_request():
    for fault, wanted in (("swap", ["absent", "ready"]),
                          ("leave", ["absent", "absent"]),
                          ("arrive", ["ready", "ready"])):
        with Emulator(TAG, "iso15693,id=2") as emu:
            emu.do("remove 2")
            emu.do(f"fault {fault} after=1")
            same(emu.send(READ), REPLY)
            assert emu.send(READ) != REPLY
            same(emu.states(), wanted)


def test_a_late_copy_shifts_replies_until_the_host_pauses():
    reads = [tsl("04 20 0A", f"{block:02X}") for block in range(3)]
    with Emulator(TAG) as emu:
        replies = [emu.send(read) for read in reads]
        emu.do("fault late-double ms=3600000")
        same([emu.send(read) for read in reads], replies[:1] + replies[:2])
    with Emulator(TAG) as emu:
        emu.do("fault late-double ms=10")
        same(emu.send(reads[0]), replies[0])
        sent = emu.stat("tx_bytes")
        os.write(emu.fd, reads[1])
        emu.do(f"wait tx_bytes {sent + 2 * len(REPLY)}")
        same(emu.send(reads[2]), b"".join(replies))


def test_a_button_line_can_stall():
    with Emulator() as emu:
        start = time.monotonic()
        emu.do("button-stall 6 200 4006381333931")
        same(emu.drain(), b"4006381333931\r\n")
        assert time.monotonic() - start >= 0.2
        emu.do("button-stall 6 3600000 4006381333931")
        same(emu.read(), b"400638")


def test_a_rule_sees_only_its_command():
    with Emulator(TAG) as emu:
        emu.do("fault silence cmd=0420 after=1 count=2")
        assert emu.ask("01 01 00")
        same([emu.send(READ) for _ in range(4)], [REPLY, b"", b"", REPLY])


def test_a_field_timeout_wakes_a_quiet_tag():
    with Emulator(TAG) as emu:
        emu.ask("04 02 0A", "0100000000000000")
        same(emu.ask("04 20 0A", "01"), "!07")
        emu.do("fault field-timeout")
        same(emu.send(READ), REPLY)


def test_an_unreliable_tiris_write_names_page_0():
    with Emulator("tiris-multipage", model="tiris") as emu:
        emu.do("fault unreliable")
        same(emu.ask("03 04 00", "03" + "55" * 8), "020001" + "55" * 8)


def test_a_seed_fixes_the_faults():
    def sample(seed):
        with Emulator(TAG, options=("-i", f"--seed={seed}")) as emu:
            emu.do("fault flip rate=0.25")
            replies = emu.send(READ * 200)
            assert 25 < emu.stat("fault.flip") < 75
            emu.do("fault clear")
            same(emu.send(READ * 50), REPLY * 50)
            return replies

    assert sample(1) == sample(1) != sample(2)


def test_link_loss_hangs_up_and_comes_back():
    with Emulator(TAG) as emu:
        emu.do("fault link-loss ms=10")
        os.write(emu.fd, tsl(*WRITE))
        hangup = select.poll()
        hangup.register(emu.fd, select.POLLHUP)
        assert hangup.poll(PATIENCE * 1000)
        emu.do("wait connections 2")
        os.close(emu.fd)
        emu.open()
        same(emu.ask("04 20 0A", "01"), "AABBCCDD")


run_module(globals())
