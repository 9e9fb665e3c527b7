#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Tags and readers that come and go, and other programs at the same reader."""

import ctypes
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor

from rig import (GET_UID, PLUS, PLUS_ID, PLUS_UID, SLIX, SLIX_ID, SLIX_UID,
                 eventually, pukctl, run_all, same, scard)

WRITE = "FF D6 00 05 04 01020304"
READ = "FF B0 00 05 04"
LIBPATH = "LIBPATH @LIBDIR@/pcsc/drivers/serial/libifdpuk.so"


def card_and_spare_tag(rig):
    emu = rig.reader(PLUS)
    emu("remove")
    emu(f"add {SLIX}")
    rig.start()
    return emu, rig.connect()


def swap(emu):
    emu(f"remove {SLIX_ID}")
    emu(f"insert {PLUS_ID}")


def check_new_tag_is_another_card(rig, emu, old):
    same(emu(f"peek {PLUS_ID} 5"), "00000000", "the wrong tag was written")
    old.await_removal()
    same(rig.connect()(GET_UID), f"{PLUS_UID} 90 00")
    same(old(WRITE), "removed")
    same(emu("stats tag_writes"), "0")


def await_requests(emu, count):
    emu(f"wait requests {int(emu('stats requests')) + count}")


def test_a_write_just_after_a_swap_is_refused(rig):
    emu, card = card_and_spare_tag(rig)
    swap(emu)
    answer = card(WRITE)
    check_new_tag_is_another_card(rig, emu, card)
    assert answer in ("no card", "removed"), answer


def test_a_write_long_after_a_swap_is_refused(rig):
    emu, card = card_and_spare_tag(rig)
    before = rig.changes()
    swap(emu)
    # Write even if pcscd has noticed nothing, to see where the data goes.
    eventually(lambda: rig.changes() == before + 2, seconds=20)
    answer = card(WRITE)
    check_new_tag_is_another_card(rig, emu, card)
    same(answer, "removed")


def test_a_swap_during_a_write_spares_the_new_tag(rig):
    emu, card = card_and_spare_tag(rig)
    emu("fault swap cmd=change")
    same(card(WRITE), "65 81")
    check_new_tag_is_another_card(rig, emu, card)


def test_another_clients_reset_does_not_hide_a_swap(rig):
    emu, card = card_and_spare_tag(rig)
    other = rig.connect()
    swap(emu)
    assert card(GET_UID) in ("no card", "removed")
    assert other.reconnect(scard.SCARD_RESET_CARD)
    check_new_tag_is_another_card(rig, emu, card)


def test_a_tag_that_misses_a_command_becomes_a_card_again(rig):
    emu, card = rig.card_on(SLIX)
    emu("fault miss cmd=0420 count=always")
    same(card(READ), "no card")
    emu("fault clear")
    card.await_removal()
    same(rig.connect()(READ), "00 00 00 00 90 00")


def test_a_second_tag_does_not_disturb_the_card(rig):
    emu, card = card_and_spare_tag(rig)
    emu(f"insert {PLUS_ID}")
    await_requests(emu, 20)
    same(card(WRITE), "90 00")
    same(card(GET_UID), f"{SLIX_UID} 90 00")
    same(emu(f"peek {SLIX_ID} 5"), "01020304")
    same(emu(f"peek {PLUS_ID} 5"), "00000000")


def test_of_several_tags_none_is_the_card(rig):
    emu = rig.reader(SLIX, PLUS, "tagit,id=01020304")
    rig.start()
    emu(f"remove {SLIX_ID}")
    await_requests(emu, 40)
    same((rig.has_card(), rig.changes()), (False, 0))
    emu("remove 01020304")
    same(rig.connect()(GET_UID), f"{PLUS_UID} 90 00")


def test_pukctl_shares_the_reader(rig):
    emu, card = rig.card_on(SLIX)
    pukctl("write", "5", "CAFEF00D")
    same(card(READ), "CA FE F0 0D 90 00")
    same(card(WRITE), "90 00")
    assert "01020304" in pukctl("read", "5").replace(" ", "")
    with subprocess.Popen(["sh", "-ec", "for i in 1 2 3 4 5; do "
                           "pukctl write 9 0000000$i; pukctl dump; done"],
                          stdout=subprocess.DEVNULL) as jobs:
        value = 0
        while jobs.poll() is None:
            value = (value + 1) % 256
            same(card(f"FF D6 00 05 04 000000{value:02X}"), "90 00")
            same(card(READ), f"00 00 00 {value:02X} 90 00")
    same(jobs.returncode, 0)
    same(emu(f"peek {SLIX_ID} 9"), "00000005")


def claim(rig):
    """Claim the reader, and return a function that uses it and one that ends."""
    libpuk, reader = ctypes.CDLL("libpuk.so.1"), ctypes.c_void_p()
    same(libpuk.libpuk_reader_open(None, 0, ctypes.byref(reader)), 0)
    rig.callback(libpuk.libpuk_reader_close, reader)
    same(libpuk.libpuk_reader_claim(reader), 0)
    return (lambda: libpuk.libpuk_scan(reader, 0, -1,
                                       ctypes.byref(ctypes.c_void_p())),
            lambda: libpuk.libpuk_reader_release(reader))


def test_an_apdu_waits_for_a_claim(rig):
    emu, card = rig.card_on(SLIX)
    scan, release = claim(rig)
    with ThreadPoolExecutor() as pool:
        answer = pool.submit(card, WRITE)
        for _ in range(50):
            same(scan(), 1)
        same((answer.done(), emu("stats changes")), (False, "0"))
        release()
        same(answer.result(), "90 00")


def test_a_claim_does_not_keep_pcscd_from_starting(rig):
    rig.reader(SLIX)
    _, release = claim(rig)
    rig.start()
    assert not rig.has_card()
    release()
    same(rig.connect()(GET_UID), f"{SLIX_UID} 90 00")


def test_the_reader_comes_late_goes_and_comes_back(rig):
    rig.start()
    same(rig.names, [f"RFID reader puk{n} 0{n} 00" for n in range(4)])
    assert not rig.has_card()
    emu = rig.reader(SLIX)
    for _ in range(2):
        card = rig.connect()
        same(card(READ), "00 00 00 00 90 00")
        emu.unplug()
        card.await_removal()
        emu.plug()
    card = rig.connect()
    emu("fault link-loss cmd=change")
    same(card(WRITE), "65 81")
    card.await_removal()
    assert eventually(lambda: not emu.node.exists())
    emu.plug()
    same(rig.connect()(READ), "01 02 03 04 90 00")
    same(emu("stats changes"), "1")


def test_several_readers_are_separate(rig):
    first = rig.reader(SLIX)
    second = rig.reader(PLUS, model="mega", number=1)
    rig.start()
    cards = rig.connect(0), rig.connect(1)
    same([card(GET_UID) for card in cards],
         [f"{SLIX_UID} 90 00", f"{PLUS_UID} 90 00"])
    assert not rig.has_card(2)
    first.unplug()
    cards[0].await_removal()
    same(cards[1](WRITE), "90 00")
    same(second(f"peek {PLUS_ID} 5"), "01020304")
    same(first("stats changes"), "0")


def test_a_reader_is_named_by_node_channel_or_serial_number(rig):
    rig.reader(SLIX)
    rig.reader(PLUS, number=1, options=["--serial", "DESK"])
    rig.start("".join(f'FRIENDLYNAME "{n}"\n{line}\n{LIBPATH}\n' for n, line in
                      enumerate(["DEVICENAME /dev/puk0", "CHANNELID 1",
                                 "DEVICENAME puk:DESK", "DEVICENAME puk:NONE"])))
    same([rig.connect(n)(GET_UID)[:-6] for n in range(3)],
         [SLIX_UID, PLUS_UID, PLUS_UID])
    assert not rig.has_card(3)


def test_pcscd_works_as_a_member_of_dialout(rig):
    rig.reader(SLIX)
    rig.start(wrapper=["vm-user"])
    same(rig.connect()(WRITE), "90 00")


def test_pcscd_works_as_root_without_capabilities(rig):
    rig.reader(SLIX)
    rig.start(wrapper=["setpriv", "--bounding-set=-all"])
    same(rig.connect()(WRITE), "90 00")


def test_missing_permission_is_logged_once(rig):
    emu = rig.reader(SLIX)
    rig.start(wrapper=["vm-user", "--no-dialout"])
    assert not rig.has_card()
    emu.node.chmod(0o666)
    same(rig.connect()(WRITE), "90 00")
    same(rig.log.read_text().count("no permission to read /dev/puk0"), 1)


def test_pcscd_closes_the_driver_and_exits(rig):
    rig.card_on(SLIX)
    rig.pcscd.send_signal(signal.SIGINT)
    rig.pcscd.wait(60)
    assert "Unloading reader driver" in rig.log.read_text()


if __name__ == "__main__":
    run_all(globals())
