#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# The full form: 1,000 rounds.

exec "${O:-build}/selftests/soak/teardown" 1000
