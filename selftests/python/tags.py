#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Reading and changing tags from Python, compared with what they really hold."""

import errno
import gc
import os

from tap import raises, run, same
from rig import ID, SLIX, field, writes

import puk
from puk import Family, LoanResult, Step, ndef


def test_a_reader_is_listed_and_described():
    with field() as (emu, reader):
        entry, = puk.readers()
        same((entry.device, entry.model, entry.serial),
             (emu.device, "triband", "B43210A"))
        same(reader.info, puk.ReaderInfo(emu.device, "triband", "B43210A", "1.2.0",
                                         entry.port, frozenset(Family), False))
        with puk.Reader("B43210A") as by_serial:
            same(by_serial.info, reader.info)


def test_a_scan_finds_each_family():
    with field(SLIX + ",afi=07", "em4102,id=0107123456") as (emu, reader):
        slix, em = reader.scan()
        same((slix.id, slix.family, str(slix)), (ID, Family.ISO15693, f"{ID:X}"))
        same((f"{em.family} {em}", em.format_id("decimal")),
             ("em4102 0107123456", "0118633558"))
        same(slix.chip(), puk.Chip("NXP", "ICODE SLIX", 28, 4))
        same(reader.scan("em4102"), [em])
        same(reader.scan([Family.ISO15693], afi=0xC2), [])
        same({reader.find(ID), reader.find("78:56:34:12:50:01:04:e0")}, {slix})
        assert em.matches("0118633558") and not slix.matches("0118633558")
        with raises(puk.SeveralTagsError):
            reader.find()
        with raises(puk.NoTagError):
            reader.find(ID + 1, "iso15693")


def test_blocks_are_read_written_and_locked():
    with field(SLIX) as (emu, reader):
        tag = reader.find(f"{ID:X}")
        same(tag.read(5), emu.peek(ID, 5))
        same(b"".join(tag.read_blocks(2, 9)), emu.peek(ID, 2, 9))
        same(tag.write(5, bytearray(b"a\0cd")), True)
        same(emu.peek(ID, 5), b"a\0cd")
        same((tag.is_locked(5), tag.lock(5), tag.is_locked(5)), (False, True, True))
        with raises(puk.LockedError) as caught:
            tag.write(5, b"else")
        same(caught.error.errno, errno.EROFS)
        same(tag.write_bytes(3, b"xy").blocks[1], Step.DONE)
        same(emu.peek(ID, 0, 2)[3:5], b"xy")
        same(tag.read_bytes(3, 2), b"xy")
        same(tag.read_bytes(), emu.peek(ID, 0, 28))


def test_a_wrong_argument_changes_nothing():
    with field(SLIX, "picotag") as (emu, reader):
        tag, picotag = reader.scan(["iso15693", "picotag"])
        for block in 2**32 + 5, 5 - 2**32:
            with raises(puk.UsageError):
                tag.write(block, b"abcd")
        with raises(TypeError):
            tag.write(5, 4)
        with raises(puk.Error, "wrong-size"):
            tag.write(5, b"abc")
        with raises(puk.Error, "system-block"):
            picotag.write(1, bytes(8))
        with raises(puk.UsageError):
            reader.check_out(0x1C2)
        with raises(puk.UsageError):
            reader.find(f"{ID:X}\0 or another")
        with puk.Reader(emu.device, read_only=True) as other:
            with raises(puk.Error, "read-only"):
                other.find(f"{ID:X}").write(5, b"abcd")
        same(writes(), 0)


def test_a_write_in_doubt_says_so_and_is_sent_once():
    with field(SLIX) as (emu, reader):
        tag = reader.find(f"{ID:X}")
        emu.command("fault pull")
        with raises(puk.UnconfirmedError, "unconfirmed"):
            tag.write(5, b"abcd")
        same(writes(), 1)
        with raises(puk.NoTagError):
            tag.read(5)


def test_a_dump_is_restored_and_a_failure_is_reported():
    with field(f"slix-l,id={ID:X},fill=count,afi=07") as (emu, reader):
        tag, steps = reader.find(ID, "iso15693"), []
        before = emu.peek(ID, 0, 8)
        dump = tag.dump(progress=lambda *step: steps.append(step))
        same((dump.id, dump.afi, steps[-1]), (ID, 7, (8, 8)))
        same(b"".join(dump.blocks.values()), before)
        tag.wipe()
        same(set(tag.restore(dump, dry_run=True).blocks.values()), {Step.PENDING})
        same(emu.peek(ID, 0, 8), bytes(32))
        emu.command("fault pull after=2")
        with raises(puk.UnconfirmedError) as caught:
            tag.restore(dump)
        same([caught.error.report.blocks[block] for block in (1, 2, 3)],
             [Step.DONE, Step.UNCONFIRMED, Step.PENDING])
        emu.insert(ID)
        tag.restore(dump)
        same(emu.peek(ID, 0, 8), before)


def test_a_partial_dump_does_not_replace_a_whole_one():
    with field(f"iso15693,id={ID:X},blocks=8") as (emu, reader):
        reader.find(ID, "iso15693").dump().save("/tmp/whole.json")
    with field(f"iso15693,id={ID:X},blocks=8,protected=3") as (emu, reader):
        dump = reader.find(ID, "iso15693").dump(partial=True)
    same(dump.blocks[3], None)
    with raises(puk.Error, "shorter-dump"):
        dump.save("/tmp/whole.json")
    dump.save("/tmp/whole.json", force=True)
    same(puk.Dump.load("/tmp/whole.json").caveats, puk.Caveat.HAS_GAPS)


def test_an_ndef_message_is_written_read_and_locked():
    message = [ndef.uri("https://example.org")]
    with field(f"slix,id={ID:X},data=01020304") as (emu, reader):
        tag = reader.find(f"{ID:X}")
        with raises(puk.Error, "other-data"):
            tag.write_ndef(message)
        same(tag.write_ndef(message, reformat=True), True)
        assert b"U\4example.org" in emu.peek(ID, 0, 28)
        same((tag.read_ndef(), tag.dump().read_ndef()), (message, message))
        same(tag.lock_ndef().locks[0], Step.DONE)
        with raises(puk.LockedError):
            tag.write_ndef([])


def test_library_items_are_written_and_lent():
    with field(f"slix,id={ID:X}", f"slix,id={ID + 1:X}") as (emu, reader):
        tag = reader.find(f"{ID:X}")
        tag.write_item("1000000056", "DK-718500", part=2, parts=3)
        item = tag.read_item()
        same((item.model, item.id, item.owner, item.part, item.parts),
             ("28560-3", "1000000056", "DK-718500", 2, 3))
        same(sorted(reader.check_out(), key=lambda loan: loan.tag_id),
             [puk.Loan(ID, item, LoanResult.CONFIRMED, None),
              puk.Loan(ID + 1, None, LoanResult.NOT_LIBRARY, None)])
        dump = tag.dump()
        same((dump.afi, dump.read_item()), (0xC2, item))
        emu.remove(ID + 1)
        emu.command("fault pull-before")
        with raises(puk.Error) as caught:
            reader.check_in()
        loan, = caught.error.loans
        assert loan.result is LoanResult.FAILED and loan.message, loan


def test_a_tiris_tag_follows_its_new_id():
    with field("tiris-rw,id=0000000012345678") as (emu, reader):
        tag, = reader.scan("tiris")
        tag.write(1, bytes([1] * 8), system=True)
        same(tag.id, 0x0101010101010101)


def test_a_claim_nests_and_ends_with_its_block():
    with field() as (emu, reader), puk.Reader(emu.device, blocking=False) as other:
        with raises(KeyError), reader.claim():
            with reader.claim():
                same(reader.scan("tagit"), [])
            with raises(puk.BusyError):
                other.scan()
            raise KeyError
        same(other.scan("tagit"), [])
        with reader.claim():
            reader.close()
            same(other.scan("tagit"), [])


def test_a_tag_keeps_its_reader_open_but_not_past_close():
    with field(SLIX) as (emu, reader):
        descriptors = len(os.listdir("/proc/self/fd"))
        tag = puk.Reader(emu.device).find(f"{ID:X}")
        gc.collect()
        same(tag.read(0), emu.peek(ID, 0))
        del tag
        same(len(os.listdir("/proc/self/fd")), descriptors)
        tag = reader.find(f"{ID:X}")
        with raises(RuntimeError, saying="callback"):
            tag.dump(progress=lambda *_: tag.read(0))
        same(len(tag.dump(progress=lambda *_: reader.close()).blocks), 28)
        same(len(os.listdir("/proc/self/fd")), descriptors - 1)
    same(tag.id, ID)
    with raises(ValueError, saying="closed"):
        tag.read(0)


run(globals())
