#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Count long lists correctly, and print the time and memory that it takes.

The files are in /dev/shm, so the figures leave out the disk's time for a sync.
"""

import os
import subprocess
import tempfile

FEED = os.environ.get("O", "build") + "/selftests/work/stock-feed"
results = []


def measure(name, command, stdin, holds):
    # GNU time runs it, since a child of Python starts with Python's peak.
    timed = subprocess.run(["/usr/bin/time", "-f", "%U %S %M", *command],
                           input=stdin, capture_output=True, text=True)
    user, system, memory = timed.stderr.splitlines()[-1].split()
    results.append(holds(timed.stdout + timed.stderr))
    print(f"{'ok' if results[-1] else 'not ok'} {len(results)} {name}")
    print(f"# {float(user) + float(system):.2f} s of CPU, "
          f"{int(memory) / 1024:.1f} MiB")


def write(path, header, lines):
    with open(path, "w") as file:
        file.write(header + "\n" + "".join(line + "\n" for line in lines))


def fnv1a(text):
    value = 2166136261
    for byte in text.encode():
        value = (value ^ byte) * 16777619 % 2**32
    return value


def check(rows, folder):
    ids = [f"E00401{number * 2654435761 % 2**40:010X}" for number in range(rows)]
    write(f"{folder}/list", "id,name",
          (f"{uid},Item {number}" for number, uid in enumerate(ids)))
    stocktake = [FEED, "hex", f"{folder}/list", f"{folder}/out"]

    def all_but_one(output):
        return (output.count("|found|"), output.count("|missing|")) == (rows - 1, 1)

    measure(f"a stocktake of {rows} rows", stocktake,
            "".join(f"iso15693 {uid}\n" for uid in ids[1:] * 2), all_but_one)
    measure("the same, continued", stocktake, "", all_but_one)

    links = [f"https://example.org/{number}" for number in range(rows)]
    sums = [fnv1a(link + "\0" * 7) for link in links]
    write(f"{folder}/links", "uri", links)
    write(f"{folder}/log", "row,id,status,check,time",
          (f"{row + 2},{ids[row]},{status},c{sums[row]:08X},2026-03-01 10:00:00"
           for row in range(rows) for status in ("started", "done")))
    measure(f"a run of {rows} tags, continued",
            ["pukctl", "program", "--log", f"{folder}/log", f"{folder}/links"],
            "", lambda output: "every row is on a tag" in output)


for size in 10_000, 100_000:
    with tempfile.TemporaryDirectory(dir="/dev/shm") as scratch:
        check(size, scratch)
print(f"1..{len(results)}")
raise SystemExit(not all(results))
