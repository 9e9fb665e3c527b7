# SPDX-License-Identifier: GPL-2.0-only
# The next card is inserted before pcscd has seen the slot empty.
/^static void follow_events/,/^}/s/pthread_mutex_unlock.*/& if (slot->state != SLOT_CARD) insert_card(slot);/
