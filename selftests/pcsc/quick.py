#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""The two cases of the PC/SC driver that make test has time for."""

import commands
import presence
import rig

rig.run(commands.test_a_tag_is_read_and_written,
        presence.test_a_write_just_after_a_swap_is_refused)
