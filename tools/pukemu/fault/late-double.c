// SPDX-License-Identifier: GPL-2.0-only
/*
 * The fault late-double. A copy of one reply is held back until the next
 * request. From then on each request gets the reply to the one before, until
 * the host pauses and the last reply catches up.
 */
#include "fault/fault.h"
#include "line/wire.h"
#include "util/loop.h"

static void send_held(void);

static struct bytes held;
static u64 pause_time;
static struct timer pause_timer = { .expired = send_held };

static void send_held(void)
{
	wire_send(&held, now, wire_byte_time());
	held.len = 0;
}

void late_double_apply(struct bytes *reply, u64 start)
{
	const struct rule *rule = fired[FAULT_LATE_DOUBLE];
	struct bytes previous = held;

	if (held.len) {
		held = *reply;
		*reply = previous;
		timer_set(&pause_timer, held.len ? start + pause_time : 0);
	} else if (rule) {
		bytes_add(&held, reply->data, reply->len);
		pause_time = rule->ms * MS;
	}
}

void late_double_forget(void)
{
	held.len = 0;
	timer_set(&pause_timer, 0);
}
