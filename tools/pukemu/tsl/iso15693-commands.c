// SPDX-License-Identifier: GPL-2.0-only
/* TSL destination 04: the reader's side of ISO 15693. */
#include "firmware/firmware.h"
#include "tag/iso15693.h"
#include "tsl/tsl.h"

#define TARGETS (ISO_ADDRESSED | ISO_SELECTED)

static u8 override(u8 command, u8 options)
{
	switch (command) {
	case ISO_INVENTORY:
		return options & (ISO_RADIO | ISO_WITH_AFI);
	case ISO_STAY_QUIET:
	case ISO_SELECT:
		return (options & ISO_RADIO) | ISO_ADDRESSED;
	case ISO_RESET_TO_READY:
	case ISO_SYSTEM_INFO:
	case ISO_LOCK_STATUS:
		return options & (ISO_RADIO | TARGETS);
	default:
		return options & ~ISO_WITH_AFI;
	}
}

static bool hears(const struct tag *tag, const struct request *rq)
{
	if ((tag->chip.quirks & ONE_SUBCARRIER || firmware.one_subcarrier) &&
	    !(rq->options & ISO_ONE_SUBCARRIER))
		return false;
	return iso_hears(tag, rq);
}

static enum result inventory(const struct request *rq, struct bytes *reply)
{
	const u8 *mask = rq->data + !!(rq->options & ISO_WITH_AFI);

	return field_slots(ISO15693, hears, iso_answer, rq, mask, reply);
}

static enum result run(const struct request *rq, struct bytes *reply)
{
	enum result result;

	if ((rq->options & TARGETS) == TARGETS)
		return BAD_OPTIONS;
	if (rq->command == ISO_SELECT)
		field_deselect(ISO15693);
	result = field_send(ISO15693, hears, iso_answer, rq, reply);
	/* Without the option flag the reader does not listen for an answer. */
	if (rq->effect == CHANGES_TAG && !(rq->options & ISO_OPTION))
		return NOT_VERIFIED;
	return result;
}

#define ISO(code, min, max, effect) \
	{ COMMAND(code, 0xff, min, max, effect), .run = run }

static const struct command commands[] = {
	{ COMMAND(ISO_INVENTORY, 0xff, 1, 10, NO_CHANGE), .run = inventory },
	ISO(ISO_STAY_QUIET, 0, 0, NO_CHANGE),
	ISO(ISO_READ_BLOCK, 1, 1, NO_CHANGE),
	ISO(ISO_WRITE_BLOCK, 2, 1 + MAX_BLOCK_SIZE, CHANGES_TAG),
	ISO(ISO_LOCK_BLOCK, 1, 1, CHANGES_TAG),
	ISO(ISO_READ_BLOCKS, 2, 2, NO_CHANGE),
	ISO(ISO_WRITE_BLOCKS, 3, 2 + MAX_BLOCKS * MAX_BLOCK_SIZE, CHANGES_TAG),
	ISO(ISO_SELECT, 0, 0, NO_CHANGE),
	ISO(ISO_RESET_TO_READY, 0, 0, NO_CHANGE),
	ISO(ISO_WRITE_AFI, 1, 1, CHANGES_TAG),
	ISO(ISO_LOCK_AFI, 0, 0, CHANGES_TAG),
	ISO(ISO_WRITE_DSFID, 1, 1, CHANGES_TAG),
	ISO(ISO_LOCK_DSFID, 0, 0, CHANGES_TAG),
	ISO(ISO_SYSTEM_INFO, 0, 0, NO_CHANGE),
	ISO(ISO_LOCK_STATUS, 2, 2, NO_CHANGE),
	{}
};

const struct destination tsl_iso15693 = {
	.models = HF_PUK | TRIBAND,
	.family = ISO15693,
	.carrier = CARRIER_HF,
	.address_option = ISO_ADDRESSED,
	.override = override,
	.commands = commands,
};
