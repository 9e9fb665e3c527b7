# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
#
# Each mechanism behind a promise, the test that pins it, and the edit that takes
# it out. Whoever sources this defines
#
#	mutant NAME PROGRAM TEST FILE SED_SCRIPT
#
# for a PROGRAM in selftests and a FILE in the driver or in libpuk. TEST is the
# name of one result of the program.

faults=driver/link/line-faults
claim=driver/sharing/claim
watch=driver/tags/watch
driver=drivers/puk
libpuk=tools/libpuk

# 1. Never another request's answer
mutant 1-fence $faults link.tsl.a_late_reply_is_not_given_to_the_next_call \
	$driver/link/xfer.c 's/if (!puk_io_in_sync(link))/if (false)/'
mutant 1-nonce $faults \
	link.mega.an_earlier_fences_answer_does_not_pass_for_the_last \
	$driver/link/fence.c 's/nonce += state->stride/nonce/'
mutant 1-killed $faults \
	link.tsl.a_killed_callers_reply_is_not_given_to_the_next_call \
	$driver/proto/parser.c 's/ && !held_lines) {/) {\n\t\treturn result;/'
mutant 1-list driver/link/mega reader.mega.a_false_end_does_not_shorten_a_list \
	$driver/link/xfer.c 's/if (err || puk_io_counter.*/if (dropped + 1)/'
mutant 1-flags driver/link/breaks \
	global.a_break_in_a_reply_is_damage_though_the_checksum_holds \
	$driver/link/io.c 's/flags\[i\] == TTY_NORMAL/true/'

# 2. A change is sent once
mutant 2-once $faults link.tsl.a_write_whose_reply_is_lost_is_not_sent_again \
	$driver/link/xfer.c 's/xfer->once && xfer->sent/false/'
mutant 2-signal $faults \
	link.tsl.a_signal_does_not_restart_a_write_on_the_wire \
	$driver/link/io.c 's/TASK_KILLABLE/TASK_INTERRUPTIBLE/
		s/fatal_\(signal_pending(current) ?\) -EINTR/\1 -ERESTARTSYS/'

# 3. Data stays data
mutant 3-frames $faults global.a_frame_and_a_line_in_a_damaged_frame_are_data \
	$driver/proto/parser.c 's/return !xfer->noisy .*/return true;/'
mutant 3-lines $faults \
	global.a_line_in_the_late_rest_of_a_damaged_frame_is_data \
	$driver/proto/parser.c 's/if (!parser->in_sync &&$/if (false \&\&/'

# 4. Noise fails one call at most
mutant 4-length $faults link.tsl.a_false_start_does_not_swallow_the_reply \
	$driver/proto/tsl.c 's/if (len > (error ?.*/if (false)/'
mutant 4-restart $faults \
	link.tsl.a_reply_that_is_cut_short_fails_only_its_own_call \
	$driver/proto/parser.c 's/^\t\tpuk_parser_lose_sync(parser);$/parser->in_sync = false;/
		/= xfer;/ { n; s/= PUK/= parser->got ? PUK_PARSER_BODY : PUK/ }'

# 5. Sharing is safe
mutant 5-order $claim sharing.hf.callers_are_served_in_turn \
	$driver/link/arbiter.c 's/list_add_tail(/list_add(/'
mutant 5-claim $claim sharing.hf.a_claim_keeps_a_sequence_together \
	$driver/link/arbiter.c 's/return arb->claim && /return false \&\& /'
mutant 5-keep-alive $claim \
	sharing.hf.an_idle_claim_keeps_the_field_alive \
	$driver/link/arbiter.c 's/if (claimed)/if (false)/'
mutant 5-timeout driver/sharing/claim-timeout \
	global.an_idle_claim_expires_and_a_used_one_does_not \
	$driver/link/arbiter.c 's/PUK_CLAIM_IDLE_MS/UINT_MAX \/ 4/'

# 6. One watcher's cost for any number
mutant 6-cost $watch loop.many_watchers_cost_no_more_polls_than_one \
	$driver/reader/watch.c 's/^\(\t* *watcher->interval_ms)\);/\1 * 3 \/ 4;/'
mutant 6-pause $watch \
	loop.runs_only_while_tags_are_watched_and_nobody_has_a_claim \
	$driver/reader/poll.c 's/arbiter, NULL, 0)/arbiter, NULL, PUK_ACQUIRE_HARMLESS)/'
mutant 6-silenced $watch \
	tag.iso15693.arrives_once_and_leaves_once_though_missed_or_silenced \
	$driver/reader/poll.c 's/puk_scan_probe(scanner, &tag)/-ENOMEDIUM/'
mutant 6-missed $watch \
	tag.tiris.arrives_once_and_leaves_once_though_missed_or_silenced \
	$driver/reader/watch.c 's/\] == PUK_MISSES_MAX/] == 1/'

# 8. The right tag, and the truth about it
mutant 8-unaddressed soak/library 'no other tag is changed' \
	$driver/cmd/iso15693.c \
	's/mode == PUK_TARGET_ID/& \&\& !(cmd->op->traits \& PUK_OP_WRITE)/'
mutant 8-not-sent soak/library \
	'nine in ten jobs with nothing in their way are done' \
	$driver/dev/ioctl.c \
	's/err = puk_reader_run(.*/if (!(cmd->op->traits \& PUK_OP_WRITE))\n\t\t&/'
mutant 8-permission driver/abi/errors \
	command.hf.changes_nothing_without_permission_and_a_target \
	$driver/dev/ioctl.c 's/!(file->f_mode & FMODE_WRITE)/false/'
mutant 8-read-back soak/library 'every confirmed change is on the tag' \
	$libpuk/tag/change.c 's/!sent && reader_reads_back(tag, plan)/!sent/'
mutant 8-id-check soak/library 'every TIRIS race is reported' \
	$libpuk/tag/address.c 's/read->value != tag->identity.id/false/'
mutant 8-second-pass jobs/blocks \
	job.a_second_fault_does_not_hide_a_reply_that_came_twice \
	$libpuk/job/read-memory.c 's/!r->tag->sync_unproven/true/'
mutant 8-missed-read soak/library 'no dump is short without saying so' \
	$libpuk/job/next-block.c \
	's/if (ends_like_its_chip(r, read.block))/if (tag_try_block(r->tag, \&read))/'
