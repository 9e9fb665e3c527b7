#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# The promises of a run of tags, with the run killed at every single call.
PUK_THOROUGH=1 exec "${O:-build}/selftests/work/program"
