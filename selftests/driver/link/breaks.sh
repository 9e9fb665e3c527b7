#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# breaks.c needs a guest of its own, since its cable does not pass every byte.

program=${O:-build}/selftests/driver/link/breaks
exec tools/vm/run --breaks --add "$program" -- sh -c "modprobe puk && $program"
