# SPDX-License-Identifier: GPL-2.0-only
# An APDU goes to whichever tag is there.
s/apdu_execute(slot->tag,/libpuk_tag_find(slot->reader, 0, NULL, \&slot->tag); &/
