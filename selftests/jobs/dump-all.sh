#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# The tests of dumps, with a fault at every exchange of the search for the end.

SWEEP_ALL=1 exec "${O:-build}/selftests/jobs/dump"
