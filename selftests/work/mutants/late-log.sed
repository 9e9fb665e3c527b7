# SPDX-License-Identifier: GPL-2.0-only
# Only finished rows are logged.
s/err = journal_append(/err = state != ROW_DONE ? 0 : journal_append(/
