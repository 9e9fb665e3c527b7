#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# The full form: 100,000 calls.

exec "${O:-build}/selftests/soak/exchanges" 100000
