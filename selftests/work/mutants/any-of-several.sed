# SPDX-License-Identifier: GPL-2.0-only
# One of several new tags is written.
s/if (waiting == 1 && answering && tag->was_alone)/if (answering)/
