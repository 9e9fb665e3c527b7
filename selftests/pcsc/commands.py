#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""The ATR and the APDUs, through pcscd and pyscard."""

import random

from rig import (GET_UID, PLUS, PLUS_ID, PLUS_UID, SLIX, SLIX_ID, SLIX_UID,
                 checked, run_all, same, scard, to_hex)
from smartcard.System import readers

ATR = "3B 8F 80 01 80 4F 0C A0 00 00 03 06 {} 00 00 00 00 {}"


def answers(card, *pairs):
    for apdu, response in pairs:
        same(card(apdu), response, apdu)


def test_a_tag_is_read_and_written(rig):
    emu = rig.reader(SLIX)
    rig.start()
    # As for the client that starts pcscd, there is no waiting for the card.
    card = readers()[0].createConnection()
    card.connect()
    same(to_hex(card.getATR()), ATR.format("0B 00 14", "77"))
    same(card.transmit([0xFF, 0xCA, 0, 0, 0]),
         (list(bytes.fromhex(SLIX_UID)), 0x90, 0))
    same(card.transmit([0xFF, 0xD6, 0, 5, 4, 1, 2, 3, 4]), ([], 0x90, 0))
    same(emu(f"peek {SLIX_ID} 5"), "01020304")
    same(emu("stats tag_writes"), "1")
    same(card.transmit([0xFF, 0xB0, 0, 5, 4]), ([1, 2, 3, 4], 0x90, 0))
    same(card.transmit([0xFF, 0xD6, 0, 5, 4, 1]), ([], 0x67, 0))
    card.disconnect()


def test_each_family_has_its_atr_uid_and_blocks(rig):
    emu = rig.reader(model="triband")
    rig.start()
    # The ATRs of the ISO 15693 tags are in the card list of pcsc-tools.
    for tag, name, check, uid, size in [
        (PLUS, "0B 00 12", "71", PLUS_UID, 4),
        ("lri2k,id=E002200000000001", "0B 00 13", "70",
         "01 00 00 00 00 20 02 E0", 4),
        ("my-d-light,id=E005A10000000001", "0B 00 0E", "6D",
         "01 00 00 00 00 A1 05 E0", 4),
        ("mb89r118,id=E008010000000001", "0B 00 00", "63",
         "01 00 00 00 00 01 08 E0", 8),
        ("tagit,id=01020304", "00 00 12", "7A", "04 03 02 01", 4),
        ("picotag,id=00C0000001020304", "0A 00 17", "75",
         "04 03 02 01 00 00 C0 00", 8),
        ("tiris-multipage,id=0000000001020304", "40 00 00", "28",
         "04 03 02 01 00 00 00 00", 8),
        ("em4102,id=0102030405", "40 00 00", "28", "05 04 03 02 01", 0),
    ]:
        tag_id = emu(f"add {tag}")
        card = rig.connect()
        same(card.atr(), ATR.format(name, check), tag)
        same(card(GET_UID), f"{uid} 90 00", tag)
        data = to_hex(range(1, size + 1))
        if size:
            answers(card, (f"FF D6 00 07 {size:02X} {data}", "90 00"),
                    (f"FF B0 00 07 {size:02X}", f"{data} 90 00"))
            same(emu(f"peek {tag_id} 7"), data.replace(" ", ""), tag)
        else:
            answers(card, ("FF B0 00 00 04", "6A 81"),
                    ("FF D6 00 00 04 01020304", "6A 81"))
        emu("delete all")
        card.await_removal()


def test_the_pico_mega_reads_and_writes(rig):
    emu, card = rig.card_on(PLUS, model="mega")
    answers(card, (GET_UID, f"{PLUS_UID} 90 00"),
            ("FF D6 00 02 08 0102030405060708", "90 00"),
            ("FF B0 00 03 04", "05 06 07 08 90 00"))
    same(emu(f"peek {PLUS_ID} 2"), "01020304")


def test_le_limits_the_uid_and_the_data(rig):
    memory = bytes(range(112))
    _, card = rig.card_on(f"{SLIX},data={memory.hex()}")
    answers(card, ("FF CA 00 00 08", f"{SLIX_UID} 90 00"),
            ("FF CA 00 00 07", "6C 08"),
            ("FF CA 00 00 09", f"{SLIX_UID} 62 82"),
            ("FF B0 00 01 01", "04 90 00"),
            ("FF B0 00 01 06", "04 05 06 07 08 09 90 00"),
            ("FF B0 00 02 40", f"{to_hex(memory[8:72])} 90 00"),
            ("FF B0 00 00 00", f"{to_hex(memory)} 90 00"),
            ("FF B0 00 1B 08", "6C 6D 6E 6F 62 82"),
            ("FF B0 00 1C 04", "6A 82"),
            ("FF B0 01 00 04", "6A 82"))


def test_the_longest_commands_and_the_last_block_number(rig):
    _, card = rig.card_on("iso15693,blocks=256,block-size=4")
    data = to_hex(range(252))
    answers(card, (f"FF D6 00 C1 FC {data}", "90 00"),
            ("FF B0 00 C0 00", f"00 00 00 00 {data} 90 00"),
            ("FF B0 00 FF 08", "F8 F9 FA FB 62 82"),
            ("FF D6 00 FF 08 0102030405060708", "6A 82"))


def test_a_refused_update_writes_no_block(rig):
    emu, card = rig.card_on("slix2,lock=3,protected=9")
    two_blocks = "08 0102030405060708"
    answers(card, ("FF D6 00 00 03 010203", "67 00"),
            ("FF D6 00 00 05 0102030405", "67 00"),
            (f"FF D6 00 02 {two_blocks}", "69 82"),
            (f"FF D6 00 08 {two_blocks}", "69 82"),
            ("FF B0 00 08 08", "69 82"),
            (f"FF D6 00 4E {two_blocks}", "69 86"),
            (f"FF D6 00 4F {two_blocks}", "6A 82"),
            ("FF D6 01 00 04 01020304", "6A 82"))
    same(emu("stats changes"), "0")


def test_a_failed_write_is_never_a_success(rig):
    emu, card = rig.card_on(PLUS)
    emu("fault weak-write count=always")
    same(card("FF D6 00 00 04 01020304"), "65 81")
    emu("fault clear")
    emu("fault pull after=1")
    same(card("FF D6 00 04 0C 0102030405060708090A0B0C"), "65 81")
    same(emu(f"peek {PLUS_ID} 6"), "00000000")
    card.await_removal()


def test_a_silent_reader_fails_the_command_alone(rig):
    emu, card = rig.card_on(SLIX)
    emu("fault deaf cmd=0420 count=always")
    same(card("FF B0 00 00 04"), "63 00")
    emu("fault clear")
    same(card("FF B0 00 00 04"), "00 00 00 00 90 00")


def test_a_new_tiris_id_is_a_new_card(rig):
    _, card = rig.card_on("tiris-rw,id=0000000000000001", model="tiris")
    same(card("FF D6 00 01 08 0200000000000000"), "90 00")
    card.await_removal()
    same(rig.connect()(GET_UID), "02 00 00 00 00 00 00 00 90 00")


def test_malformed_apdus_get_a_status_word(rig):
    emu, card = rig.card_on(SLIX)
    answers(card, ("FF", "67 00"), ("FF CA 00", "67 00"), ("FF CA 00 00", "67 00"),
            ("FF CA 00 00 01 00", "67 00"), ("FF CA 01 00 00", "6A 81"),
            ("FF CA 02 00 00", "6B 00"), ("FF CA 00 01 00", "6B 00"),
            ("00 A4 04 00 02 3F 00", "68 00"), ("00 B0 00 00 04", "68 00"),
            ("FF 82 00 00 06 FFFFFFFFFFFF", "6A 81"), ("FF 00 00 00", "6A 81"),
            ("FF B0 00 00", "67 00"), ("FF B0 00 00 00 00 04", "67 00"),
            ("FF D6 00 00", "67 00"), ("FF D6 00 00 00", "67 00"),
            ("FF D6 00 00 04 010203", "67 00"),
            ("FF D6 00 00 04 01020304 00", "67 00"),
            ("FF D6 00 00 00 00 04 01020304", "67 00"),
            ("FF D6 00 00 00" + "AA" * 256, "67 00"),
            ("FF D6 00 00 04" + "AA" * 60000, "67 00"))
    rng = random.Random(1)
    for _ in range(300):
        apdu = bytes([0xFF, rng.choice([0xB0, 0xCA, 0xD6, rng.randrange(256)]),
                      rng.randrange(2), rng.randrange(40), rng.randrange(12)])
        apdu = (apdu + rng.randbytes(rng.randrange(4)))[:rng.randint(1, 8)]
        assert card(apdu.hex())[-5:-3] in ("90", "62", "67", "6A", "6B", "6C"), apdu
    same(emu("stats changes"), "0")
    same(card(GET_UID), f"{SLIX_UID} 90 00")


def test_t0_reset_and_attributes_work(rig):
    rig.reader(SLIX)
    rig.start()
    card = rig.connect(protocols=scard.SCARD_PROTOCOL_T0)
    for action in scard.SCARD_RESET_CARD, scard.SCARD_UNPOWER_CARD:
        same(card.reconnect(action), 0)
        same(card(GET_UID), f"{SLIX_UID} 90 00")
    same(to_hex(checked(scard.SCardGetAttrib(card.handle,
                                             scard.SCARD_ATTR_ATR_STRING))),
         card.atr())
    same(checked(scard.SCardControl(card.handle, scard.SCARD_CTL_CODE(3400), [])),
         [])


if __name__ == "__main__":
    run_all(globals())
