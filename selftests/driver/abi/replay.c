// SPDX-License-Identifier: GPL-2.0-only
/*
 * Every row of the vendors' exchange tables, on every reader that it names: the
 * ioctl sends the row's request and nothing else, and decodes the row's reply.
 * The results come from the tables, so this prints TAP without the harness.
 */
#include "kselftest.h"
#include "../common/arguments.h"

/* The Pico Mega's address before the row: 00 is the universal one. */
static unsigned int first_address(const struct row *row)
{
	return asked(row, "address", 16) ?: 1;
}

static bool needs_own_reader(const struct row *row)
{
	return row_restarts(row) || row->ioctl == PUK_READER_WRITE_FLASH ||
	       first_address(row) != 1 || strstr(row->result, "firmware=none");
}

static bool sent_only(struct peer *peer, const struct row *row)
{
	struct bytes wanted = hex("%s", row->request);
	const struct request *sent = peer_await(peer, ANY_COMMAND, 1);
	unsigned int others = peer_count(peer, ANY_COMMAND) - 1;

	if (sent->length != wanted.length ||
	    memcmp(sent->frame, wanted.data, wanted.length)) {
		ksft_print_msg("sent %s\n", to_hex(sent->frame, sent->length));
		return false;
	}
	/* Identification may have begun again already. */
	if (row_restarts(row))
		return peer_count(peer, sent->command) == 1;
	if (row->ioctl == PUK_MEGA_SET_ADDRESS)
		others -= peer_count(peer, MEGA_GET_ADDRESS);
	if (others || peer->junk)
		ksft_print_msg("%u other requests and %u stray bytes\n", others,
			       peer->junk);
	return !others && !peer->junk;
}

static bool replay(struct rig *rig, const struct row *row)
{
	struct argument argument;
	int error;

	peer_forget(&rig->peer);
	peer_script(&rig->peer, row_command(row), hex("%s", row->reply));
	row_argument(row, &argument);
	error = row_call(row, rig->fd, &argument);
	return row_matches(row, error, &argument) && sent_only(&rig->peer, row);
}

static bool replay_alone(const struct row *row, unsigned int model)
{
	struct rig rig;
	bool passed;

	rig_prepare(&rig, model);
	rig.peer.in_loader = row->ioctl == PUK_READER_WRITE_FLASH;
	rig.peer.address = first_address(row);
	rig_attach(&rig);
	rig.peer.address = asked(row, "new", 16) ?: first_address(row);
	passed = replay(&rig, row);
	rig_stop(&rig);
	return passed;
}

int main(void)
{
	unsigned int plan = 0;

	for_each_row(row)
		plan += __builtin_popcount(row->models);
	ksft_print_header();
	ksft_set_plan(plan);

	for_each_model(model) {
		struct rig rig;

		rig_start(&rig, model);
		for_each_row(row) {
			if (!row_has(row, model))
				continue;
			ksft_test_result(needs_own_reader(row) ?
					 replay_alone(row, model) :
					 replay(&rig, row),
					 "%s.%s\n", model_name(model),
					 row->name);
		}
		rig_stop(&rig);
	}
	ksft_finished();
}
