#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0-only
"""Emulated tags keep their state, and each chip has its quirks."""

from emulator import Emulator, le, run_module, same

A, B = "E000000000000011", "E000000000000021"
TWO = (f"iso15693,id={A},fill=count", f"iso15693,id={B},afi=31")
EMPTY = "00" * 16


def slots(**found):
    return "".join(found.get(f"s{slot}", "00") for slot in range(16))


def addressed(emu):
    """A function that sends an ISO 15693 command to the first tag."""
    uid = le(emu.do("tags").split()[0])
    return lambda cmd, params="", option=0: emu.ask(
        f"04 {cmd} {0x4E | option:02X}", uid + params)


def test_a_locked_block_keeps_its_data():
    with Emulator(TWO[0]) as emu:
        ask = addressed(emu)
        same(ask("21", "02 AABBCCDD", 1), "")
        same(ask("22", "02", 1), "")
        same(ask("21", "02 00000000", 1), "!0112")
        same(ask("22", "02", 1), "!0111")
        same(ask("24", "01 01" + "00" * 8, 1), "!0112")
        same(ask("23", "01 01", 1), "000405060701AABBCCDD")
        same(emu.stat("tag_writes"), 2)


def test_afi_and_dsfid_lock_separately():
    with Emulator(TWO[0]) as emu:
        ask = addressed(emu)
        same([ask("27", "07", 1), ask("28", "", 1)], ["", ""])
        same([ask("27", "08", 1), ask("29", "09", 1)], ["!0112", ""])
        same(ask("2B"), "0F" + le(A) + "09073F0300")


def test_a_write_without_the_option_is_never_verified():
    for tag, stored in (("slix", "11223344"), ("hfi-plus", "00000000")):
        with Emulator(f"{tag},id={A}") as emu:
            same(addressed(emu)("21", "00 11223344"), "!09")
            same(emu.do(f"peek {A} 0"), stored)
    with Emulator() as emu:
        same(emu.ask("04 21 0A", "00 11223344"), "!09")


def test_two_tags_collide_but_both_take_an_unaddressed_write():
    with Emulator(*TWO) as emu:
        same(emu.ask("04 20 0A", "01"), "!07")
        emu.ask("04 21 0B", "01 CAFEF00D")
        same([emu.do(f"peek {uid} 1") for uid in (A, B)], ["CAFEF00D"] * 2)


def test_inventory_follows_masks_and_the_afi():
    with Emulator(*TWO) as emu:
        same(emu.ask("04 01 0A", "00"), slots(s1="01"))
        same(emu.ask("04 01 0A", "04 01"),
             slots(s1="0200" + le(A), s2="0200" + le(B)))
        for afi, wanted in (("31", "0200" + le(B)), ("30", "0200" + le(B)),
                            ("32", "00"), ("01", "00"), ("00", "01")):
            same(emu.ask("04 01 2A", afi + "00"), slots(s1=wanted))
        for mask in ("04", "04 11", "04 01 00", "3D" + "00" * 8):
            same(emu.ask("04 01 0A", mask), "!08")


def test_a_quiet_tag_answers_only_when_addressed():
    with Emulator(TWO[0]) as emu:
        same(emu.ask("04 02 0A", le(A)), "!07")
        same(emu.ask("04 01 0A", "00"), EMPTY)
        same(emu.ask("04 20 0A", "00"), "!07")
        same(addressed(emu)("20", "00"), "00010203")
        same(emu.ask("04 26 0A"), "")
        same(emu.states(), ["ready"])


def test_one_tag_is_selected_at_a_time():
    with Emulator(*TWO) as emu:
        same(emu.ask("04 20 8A", "01"), "!07")
        emu.ask("04 25 0A", le(B))
        emu.ask("04 25 0A", le(A))
        same(emu.states(), ["selected", "ready"])
        same(emu.ask("04 20 8A", "01"), "04050607")
        same(emu.ask("04 20 CA", le(A) + "01"), "!04")


def test_tags_forget_their_state_with_the_field():
    def wait_for_timeout(emu):
        emu.do("set field-timeout 1")
        emu.do("wait field_timeouts 1")

    for lose_field in (wait_for_timeout,
                       lambda emu: emu.ask("01 10 00"),
                       lambda emu: emu.ask("01 F1 00"),
                       lambda emu: emu.ask("06 01 00"),
                       lambda emu: (emu.do("remove"), emu.do("insert"))):
        with Emulator(TWO[0], model="triband") as emu:
            emu.ask("04 02 0A", le(A))
            same(emu.states(), ["quiet"])
            lose_field(emu)
            same(emu.states(), ["ready"])


def test_each_chip_has_its_size_and_commands():
    # UID, blocks that can be read, block size, system info, multi-block read
    chips = {
        "hfi-plus": ("E00700", 64, 4, True, True),
        "hfi-standard": ("E007C0", 11, 4, False, False),
        "hfi-pro": ("E007C4", 12, 4, False, False),
        "sli": ("E0040100", 28, 4, True, True),
        "slix": ("E0040150", 28, 4, True, True),
        "slix2": ("E0040108", 80, 4, True, True),
        "sli-s": ("E00402", 40, 4, True, False),
        "slix-s": ("E00402", 40, 4, True, False),
        "slix-l": ("E00403", 8, 4, True, False),
        "lri2k": ("E00220", 64, 4, True, True),
        "m24lr04e": ("E002", 128, 4, True, True),
        "st25dv04k": ("E002", 128, 4, True, True),
        "em4233": ("E01624", 52, 4, True, True),
        "em4233-slic": ("E01628", 32, 4, True, True),
        "sli-l": ("E0040300", 8, 4, True, False),
        "st25dv64k": ("E00226", 256, 4, True, True),
        "my-d-light": ("E005A1", 13, 4, False, False),
        "mb89r118": ("E00801", 256, 8, True, True),
    }
    with Emulator() as emu:
        for chip, (prefix, blocks, size, info, multi) in chips.items():
            assert emu.do(f"add {chip}").startswith(prefix), chip
            ask = addressed(emu)
            same(len(ask("20", f"{blocks - 1:02X}")), 2 * size)
            assert blocks == 256 or "!" in ask("20", f"{blocks:02X}"), chip
            same(("!" not in ask("2B"), "!" not in ask("23", "0001")),
                 (info, multi))
            emu.do("delete")


def test_nxp_chips_give_error_0f_and_short_reads():
    with Emulator("slix,lock=0") as emu:
        ask = addressed(emu)
        same([ask("20", "1C"), ask("21", "00 11223344", 1)], ["!010F"] * 2)
        same(emu.ask("04 20 0A", "1C"), "!07")
        same(ask("23", "1A 07"), "00" * 8)


def test_the_sli_s_refuses_the_option():
    with Emulator("sli-s") as emu:
        same(addressed(emu)("21", "00 11223344", 1), "!010F")
        same(emu.stat("tag_writes"), 0)


def test_the_last_block_of_a_slix2_counts():
    with Emulator("slix2,fill=ff") as emu:
        ask = addressed(emu)
        same(ask("21", "4F 11223344", 1), "!010F")
        same([ask("21", "4F 01000000", 1) for _ in range(2)], ["", ""])
        same(ask("20", "4F"), "02000000")


def test_multi_block_reads_have_limits():
    for chip, good, bad in (("m24lr04e", "20 1F", "1F 01"),
                            ("mb89r118", "05 01", "05 02")):
        with Emulator(chip) as emu:
            assert "!" not in addressed(emu)("23", good)
            same(addressed(emu)("23", bad), "!010F")


def test_the_blocks_of_an_em4135_are_13_to_48():
    with Emulator(f"em4135,id={A},fill=count,lock=48") as emu:
        ask = addressed(emu)
        same([ask("20", "0C"), ask("20", "31"), ask("22", "00", 1),
              ask("21", "0C" + "00" * 8, 1)], ["!0110"] * 4)
        same(ask("23", "0D 01"), bytes(range(16)).hex().upper())
        same([ask("21", "0E" + "55" * 8, 1), ask("22", "0E", 1)], ["", ""])
        same(emu.do(f"peek {A} 14"), "55" * 8)
        same(ask("2C", "0D 23"), "0001" + "00" * 33 + "01")


def test_large_st_chips_do_not_give_their_size():
    for chip, ic, read in (("m24lr64e", "5E", "!010F"),
                           ("st25dv64k", "26", "00000000")):
        with Emulator(f"{chip},id={A}") as emu:
            same(addressed(emu)("2B"), "0B" + le(A) + "0000" + ic)
            same(addressed(emu)("20", "00"), read)


def test_protected_blocks_are_refused():
    with Emulator("slix2,protected=32-79") as emu:
        ask = addressed(emu)
        same([ask("20", "20"), ask("23", "1F 01"), ask("22", "20", 1),
              ask("21", "20 11223344", 1)], ["!010F"] * 4)
        same([ask("20", "1F"), ask("2C", "20 00")], ["00000000", "00"])


def test_a_picotag_may_wrap_block_numbers():
    for key, reply in (("wrap", "55" * 8), ("wrap=0", "!07")):
        with Emulator(f"picotag,id=1,{key}") as emu:
            emu.ask("05 01 00")
            same(emu.ask("05 05 00", "21" + "55" * 8), reply)
            same(emu.do("peek 1 1") == "55" * 8, key == "wrap")


def test_the_largest_tag_moves_in_one_frame():
    with Emulator("iso15693,block-size=32,blocks=256,info=04") as emu:
        ask = addressed(emu)
        data = bytes(i % 251 for i in range(8192)).hex().upper()
        same(ask("24", "00 FF" + data, 1), "")
        same(ask("23", "00 FF"), data)
        same(ask("2B")[18:], "FF1F")


def test_a_quiet_tagit_only_leaves_the_poll():
    with Emulator("tagit,id=00000012") as emu:
        same(emu.ask("02 06 02", "00"), slots(s2="02120000000500010804"))
        emu.ask("02 07 00")
        same(emu.ask("02 06 00", "00"), EMPTY)
        same(emu.ask("02 04 00", "01 11223344"), "")
        same(emu.ask("02 03 00", "01 00000000"), "!0112")
        same(emu.ask("02 01 00", "01"), "010111223344")


def test_tiris_pages_lock_and_end():
    value = "1122334455667788"
    with Emulator("tiris-multipage,blocks=4", model="tiris") as emu:
        same(emu.ask("03 04 00", "04" + value), "020401" + value)
        same(emu.ask("03 04 00", "09" + "00" * 8), "020400" + value)
        same(emu.ask("03 05 00", "04"), "020402" + value)
        same(emu.ask("03 04 00", "04" + "00" * 8), "020402" + value)
        same(emu.ask("03 03 00", "00"), "!08")


def test_only_a_read_write_tiris_takes_a_new_id():
    for chip, reply in (("rw", "01" + "77" * 8), ("dst", "!07"),
                        ("ro", "0005" + "00" * 7)):
        with Emulator(f"tiris-{chip},id=5", model="tiris") as emu:
            same(emu.ask("03 02 00", "77" * 8), reply)
            same(emu.do("tags").startswith("7777"), chip == "rw")


def test_picotags_are_listed_by_halting():
    one, two = "0100000000000000", "0200000000000000"
    with Emulator("picotag,id=1", "picotag,id=2") as emu:
        same(emu.ask("05 04 00", "00"), "!07")
        for wanted in (one, two):
            same([emu.ask("05 01 00"), emu.ask("05 03 00")], [wanted, ""])
        same(emu.ask("05 01 00"), "!07")
        same(emu.ask("05 02 00", two), two)
        same(emu.states(), ["halted", "selected"])
        same(emu.ask("05 05 00", "00" + "FF" * 8), two)


run_module(globals())
