#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# The full form: 100,000 calls, with a timeout of 250 ms.

exec "${O:-build}/selftests/soak/exchanges" 100000 250
