#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# The sweep of faults over every job, with all kinds of fault.

SWEEP_ALL=1 exec "${O:-build}/selftests/jobs/sweep"
