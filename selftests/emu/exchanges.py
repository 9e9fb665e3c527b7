#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0-only
"""pukemu gives every published reply, on each reader, from the right state."""

import csv
from functools import partial

from emulator import Emulator, run, same

ISO = "add iso15693,id="
THREE_BLOCKS = (ISO + "E000000001234567,lock=4;"
                "poke E000000001234567 4 112233445566778801234567")
TAGITS = ("add tagit,id=76543226;add tagit,id=76543256;add tagit,id=76543356")
ISOS = (f"{ISO}E000000076543226;{ISO}E000000076543256,dsfid=06;"
        f"{ISO}E000000076543356,dsfid=03")
SLI = "add sli,id=E00401000A36A068"
PRO = "add hfi-pro,id=E007C4D2E5C2429C"
PLUS = "add hfi-plus,id=E007000001CD4245"

# Control commands, or "@ROW" to send that row's request, by the longest
# prefix of a row's name.
STATES = {
    "tsl": {
        "": "",
        "version-loader-only": "set firmware 0",
        "write-serial": "set serial",
        "write-serial-again": "set serial;@write-serial",
        "flash-block": "@enter-loader",
        "tagit": "add tagit,id=76543210",
        "tagit-get-block":
            "add tagit,id=01234567,lock=4;poke 01234567 4 11223344",
        "tagit-get-block-missing": "add tagit,id=01234567,blocks=4",
        "tagit-sid-poll": TAGITS,
        "tagit-quiet": "add tagit,id=00C3213E",
        "tiris": "add tiris-multipage,id=1;poke 1 4 0102030405060708;"
                 "poke 1 10 0011223344556677",
        "tiris-charge-read": "add tiris-multipage,id=8877665544332211,lock=1",
        "tiris-charge-read-ro": "add tiris-ro,id=8877665544332211",
        "tiris-write": "add tiris-rw",
        "tiris-write-page": "add tiris-multipage",
        "iso": ISO + "E000000000C3213E",
        "iso-inventory": ISOS,
        "iso-read": THREE_BLOCKS,
        "iso-read-block-missing": ISO + "E000000001234567,blocks=4",
        "iso-reset-to-ready": ISO + "E000000000C3213E;@iso-select",
        "iso-system-info": ISO + "E000000076543210,dsfid=05,ic=04",
        "iso-security-status": THREE_BLOCKS,
        "picotag": "add picotag,id=00C0000000C3213E;"
                   "poke C0000000C3213E 5 0011223344556677;@picotag-select",
        "picotag-anticollision": "add picotag,id=00C0000000E49273",
        "em4102": "add em4102,id=779FEC0820",
    },
    "mega": {
        "": "",
        "get-clock": "set clock 2007-06-21T19:07:30",
        "set-address": "set address 2",
        "read-memory": "@write-memory",
        "read-uid": SLI,
        "read-uid-no-tag": "",
        "read-uids": "add sli,id=E0040100082F4CC6;" + SLI,
        "write-block": SLI,
        "read-block": SLI + ";@write-block",
        "read-block-addressed": SLI + ";@write-block-addressed",
        "write-block-password":
            PRO + ",lock=2,lock=11;poke E007C4D2E5C2429C 11 2A2A2A2A",
        "write-afi": PLUS,
        "write-dsfid": PLUS,
        "lock": PRO,
        "stay-quiet": PRO,
    },
}


def replay(table, rows, name, model):
    if name.startswith("set-address"):
        model = "mega-family"
    state = STATES[table][max(filter(name.startswith, STATES[table]), key=len)]
    wanted = bytes.fromhex(rows[name]["reply"].strip("-"))

    with Emulator(model=model) as emu:
        # The clock runs, so a stall can carry it into the next second.
        for _ in range(5 if name == "get-clock" else 1):
            for step in filter(None, state.split(";")):
                if step.startswith("@"):
                    emu.send(bytes.fromhex(rows[step[1:]]["request"]))
                else:
                    emu.do(step)
            reply = emu.send(bytes.fromhex(rows[name]["request"]))
            if reply == wanted:
                break
        same(reply.hex(" "), wanted.hex(" "))


def replay_on_each_reader(table, rows, name):
    for model in rows[name]["readers"].split(","):
        replay(table, rows, name, model)


def main():
    tests = []
    for table in STATES:
        with open(f"selftests/data/{table}-exchanges.tsv") as file:
            rows = {row["name"]: row
                    for row in csv.DictReader(file, delimiter="\t")}
        tests += [(f"{table} {name}",
                   partial(replay_on_each_reader, table, rows, name))
                  for name in rows]
    same(len(tests), 84)
    run(tests)


main()
