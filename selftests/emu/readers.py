#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0-only
"""The emulated readers' own errors, state and timing."""

import os
import termios
import time

from emulator import Emulator, mega, run_module, same, tsl

UID = "E007C40000000001"
VERSION = tsl("01 01 00")


def test_each_model_has_its_destinations():
    for model, present in (("hf", [1, 2, 4, 5]), ("tiris", [1, 3]),
                           ("triband", [1, 2, 3, 4, 5, 6])):
        with Emulator(model=model) as emu:
            same([emu.ask(f"{dst:02X} 7F 00") for dst in range(8)],
                 ["!03" if dst in present else "!02" for dst in range(8)])


def test_bad_options_and_parameters_are_refused():
    with Emulator(model="triband") as emu:
        same(emu.ask("01 01 01"), "!04")
        same(emu.ask("01 10 03", "08"), "!04")
        same(emu.ask("01 01 00", "00"), "!08")
        same(emu.ask("04 20 4A", "0102"), "!08")
        same(emu.ask("01 B2 00"), "!03")
    with Emulator() as emu:
        same(emu.ask("01 B0 00", "0F 0F"), "!08")
        same(emu.ask("01 FF 00"), "!03")


def test_errors_come_before_the_request_ends():
    with Emulator() as emu:
        same(emu.send(VERSION[:5] + b"\xff\xff"), tsl("01 01 FF", "05"))
        same(emu.send(VERSION[:7] + b"\x55"), tsl("01 01 FF", "06"))
        same(emu.send(VERSION[:8] + b"\x55"), tsl("01 01 FF", "06"))
        same(emu.stat("requests"), 0)


def test_a_request_that_stops_short_times_out():
    with Emulator() as emu:
        os.write(emu.fd, VERSION[:6])
        emu.do("wait bad_requests 1")
        same(emu.drain(), tsl("01 01 FF", "05"))
        same(emu.send(b"\x02junk\x02" + VERSION), emu.send(VERSION))


def test_a_short_download_leaves_the_reader_in_its_loader():
    with Emulator(model="triband") as emu:
        emu.do("set firmware-blocks 2")
        same(emu.ask("01 F2 00", "01" * 72), "!03")
        for blocks, version in ((1, "010001"), (2, "000201010001")):
            emu.ask("01 FF 00")
            same([emu.ask("01 04 00"), emu.ask("06 01 00")], ["!03", "!02"])
            for _ in range(blocks):
                same(emu.ask("01 F2 00", "01" * 72), "00")
            emu.ask("01 F1 00")
            same(emu.ask("01 01 00"), version)
        same(emu.do("get flash-sum"), "144")


def test_the_button_reads_the_configured_families():
    with Emulator("tagit,id=12", "picotag,id=34") as emu:
        emu.ask("01 B0 00", "01 24")
        emu.do("button")
        emu.do(r"button a b\x1B")
        same(emu.drain(), b"00000012\r\na b\x1b\r\n")


def test_nothing_comes_sooner_than_the_wire_allows():
    for model, setting, request, least in (
            ("hf", "baud 2400", tsl("01 04 00"), (9 + 73) / 240),
            ("hf", "power-save 1", VERSION, 0.5),
            ("mega", "baud 57600", mega("F2"), 0.3)):
        with Emulator("slix", model=model, options=()) as emu:
            emu.do(f"set {setting}")
            start = time.monotonic()
            assert emu.send(request)
            assert time.monotonic() - start >= least, setting


def test_a_strict_reader_hears_only_its_own_rate():
    def set_speed(speed):
        settings = termios.tcgetattr(emu.fd)
        settings[4] = settings[5] = speed
        settings[2] = settings[2] & ~termios.CBAUD | speed
        termios.tcsetattr(emu.fd, termios.TCSANOW, settings)

    with Emulator(model="mega", options=("-i", "--strict-speed")) as emu:
        set_speed(termios.B19200)
        same(emu.ask_mega("CD 02"), "CD02")
        same(emu.ask_mega("C0"), "")
        set_speed(termios.B9600)
        same(emu.ask_mega("C0"), "C000")


def test_the_mega_counts_missing_gaps():
    with Emulator(model="mega") as emu:
        emu.ask_mega("C0")
        time.sleep(0.02)
        emu.ask_mega("C0")
        same(emu.stat("gap_violations"), 0)
        time.sleep(0.02)
        emu.send(mega("C0") * 2)
        same(emu.stat("gap_violations"), 1)


def test_the_mega_ignores_what_it_cannot_use():
    with Emulator(model="mega") as emu:
        for body in ("CE", "C0 00", "CD 07", "C8 02000001", "C8 00FF0001",
                     "C8 0000F809", "C8 00000011", "C7 0000000241",
                     "C5 000000 00 1E0207"):
            same(emu.ask_mega(body), "")
        same(emu.ask_mega("C0", address=2), "")
        same(emu.send(mega("C0")[:-2] + b"\x00\x04"), b"")
        same(emu.ask_mega("C0"), "C000")


def test_the_banks_of_the_mega_are_separate():
    banks = ("00", "01", "10", "11")
    with Emulator(model="mega") as emu:
        for bank in banks:
            emu.ask_mega(f"C7 {bank} FE FF 01 {bank}")
        for bank in banks:
            same(emu.ask_mega(f"C8 {bank} FE FE 02")[-4:], "FF" + bank)


def test_only_the_family_member_moves_its_address():
    for model, address in (("mega", "01"), ("mega-family", "07")):
        with Emulator(model=model) as emu:
            emu.ask_mega("C3 07")
            same(emu.ask_mega("C4", address=0), "C4" + address)


def test_the_mega_needs_the_password_for_a_locked_block():
    with Emulator(f"hfi-pro,id={UID},lock=2", model="mega") as emu:
        same(emu.ask_mega(f"F1 {UID} 02 11111111"), "FF")
        emu.ask_mega(f"F1 {UID} 0B 01020304")
        same(emu.ask_mega(f"F7 {UID} 01020304 02 11111111"), "FF")
        emu.ask_mega(f"FA {UID} 00 0B")
        same(emu.ask_mega(f"F7 {UID} 01020305 02 11111111"), "FF")
        same(emu.ask_mega(f"F7 {UID} 01020304 02 22222222"),
             f"F6{UID}0222222222")


def test_the_mega_loses_quiet_tags_until_the_carrier_cycles():
    with Emulator(f"hfi-pro,id={UID}", model="mega") as emu:
        emu.ask_mega(f"FC {UID}")
        same(emu.ask_mega("F2"), "FF")
        emu.ask_mega("F4 00")
        same(emu.ask_mega("F3"), "FF")
        emu.ask_mega("F4 01")
        same(emu.ask_mega("F3"), "F3" + UID)


def test_the_mega_cannot_read_large_blocks():
    with Emulator("mb89r118", model="mega") as emu:
        same(emu.ask_mega("F5 00"), "FF")


run_module(globals())
