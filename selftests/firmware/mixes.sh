#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# An owner's first day with 300 random mixes of firmware behaviours.

exec "${O:-build}/selftests/firmware/first-day" -j 64 1-300
