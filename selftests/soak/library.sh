#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# The full form: 1,000,000 exchanges, on 32 readers at once.

exec "${O:-build}/selftests/soak/library" -r 32 -x 1000000
