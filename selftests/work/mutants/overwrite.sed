# SPDX-License-Identifier: GPL-2.0-only
# Every tag counts as blank.
s/user_memory_is_blank(memory)/true/
