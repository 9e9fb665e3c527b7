# SPDX-License-Identifier: GPL-2.0-only
# Every failure frees the row.
s/if (!is_new || !is_unchanged(.*/if (false)/
