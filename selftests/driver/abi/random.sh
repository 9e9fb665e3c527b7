#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# The long form of random.c

PUK_CALLS=3000 PUK_SEED=1 exec "${O:-build}/selftests/driver/abi/random"
