# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
#
# Each mechanism behind a promise, the test that pins it, and the edit that takes
# it out. Whoever sources this defines
#
#	mutant NAME PROGRAM TEST FILE SED_SCRIPT
#
# for a PROGRAM in selftests/driver and a FILE in drivers/puk.

# 1. Never another request's answer
mutant 1-fence link link.tsl.a_late_reply_is_not_given_to_the_next_call \
	link.c 's/if (puk_wire_is_lost(link))/if (false)/'
mutant 1-nonce link link.mega.an_earlier_fences_answer_does_not_pass_for_the_last \
	link.c '/link->nonce += /d'
mutant 1-killed link link.tsl.a_killed_callers_reply_is_not_given_to_the_next_call \
	deframer.c 's/^\tif (result)$/\tif (result == -EBADMSG)/'
mutant 1-list mega reader.mega.a_false_end_does_not_shorten_a_list \
	link.c 's/if (err || !noisy)/if (true)/'
mutant 1-flags breaks global.a_break_in_a_reply_is_damage_though_the_checksum_holds \
	wire.c 's/flags\[i\] == TTY_NORMAL/true/'

# 2. A change is sent once
mutant 2-once link link.tsl.a_write_whose_reply_is_lost_is_not_sent_again \
	link.c 's/rq->once && rq->sent/false/'
mutant 2-signal link link.tsl.a_signal_does_not_restart_a_write_on_the_wire \
	send.c 's/TASK_KILLABLE/TASK_INTERRUPTIBLE/
		s/fatal_\(signal_pending(current) ?\) -EINTR/\1 -ERESTARTSYS/'

# 3. Data stays data
mutant 3-frames link global.a_frame_and_a_line_in_a_damaged_frame_are_data \
	deframer.c 's/return !d->noisy .*/return true;/'
mutant 3-lines link global.a_line_in_the_late_rest_of_a_damaged_frame_is_data \
	frame_tsl.c 's/if (d->lost || !byte/if (!byte/'

# 4. Noise fails one call at most
mutant 4-length link link.tsl.a_false_start_does_not_swallow_the_reply \
	frame_tsl.c 's/if (len > (error ?.*/if (false)/'
mutant 4-restart link link.tsl.a_reply_that_is_cut_short_fails_only_its_own_call \
	deframer.c '/^\tif (result)$/ { n; s/puk_deframer_lose(d)/d->lost = true/ }'

# 5. Sharing is safe
mutant 5-turns claim sharing.hf.callers_are_served_in_turn \
	queue.c 's/list_add_tail(/list_add(/'
mutant 5-claim claim sharing.hf.a_claim_keeps_a_sequence_together \
	queue.c 's/if (!queue->claim || /if (true || /'
mutant 5-field claim sharing.hf.an_idle_claim_keeps_the_field_alive \
	queue.c 's/if (claimed)/if (false)/'
mutant 5-lapse lapse global.an_idle_claim_lapses_and_a_used_one_does_not \
	queue.c 's/PUK_CLAIM_IDLE_MS/UINT_MAX \/ 4/'

# 6. One watcher's cost for any number
mutant 6-cost watch loop.many_watchers_cost_no_more_polls_than_one \
	watch.c 's/^\(\t* *watcher->interval_ms)\);/\1 * 3 \/ 4;/'
mutant 6-pause watch loop.runs_only_while_tags_are_watched_and_nobody_has_a_claim \
	poll.c 's/queue, NULL, 0)/queue, NULL, PUK_TURN_UPKEEP)/'
mutant 6-silenced watch tag.iso15693.arrives_once_and_leaves_once_though_missed_or_silenced \
	poll.c 's/puk_scan_probe(scanner, &tag)/-ENOMEDIUM/'
mutant 6-missed watch tag.tiris.arrives_once_and_leaves_once_though_missed_or_silenced \
	watch.c 's/\] == PUK_MISSES/] == 1/'
