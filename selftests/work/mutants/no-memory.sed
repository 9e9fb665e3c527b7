# SPDX-License-Identifier: GPL-2.0-only
# A finished tag counts as new.
s/return node ? \*node/return node \&\& (*node)->state != ROW_DONE ? *node/
