// SPDX-License-Identifier: GPL-2.0-only
/* Finding every tag of a family. */

#include <linux/slab.h>

#include "internal.h"

#define SLOT_BITS	4
#define ID_BITS_MAX	64

/* The worst case is pairs of tags that differ only in their top bits. */
#define ROUNDS_MAX	(PUK_TAGS_MAX / 2 * ID_BITS_MAX / SLOT_BITS)

struct puk_scanner *puk_scanner_new(struct puk_reader *reader)
{
	struct puk_scanner *scanner = kvmalloc(sizeof(*scanner), GFP_KERNEL);

	if (scanner) {
		memset(scanner, 0, offsetof(struct puk_scanner, found.tag));
		scanner->reader = reader;
	}
	return scanner;
}

static union puk_arg *puk_scan_begin(struct puk_scanner *scanner,
				     unsigned int ioctl)
{
	puk_cmd_init(&scanner->cmd, &scanner->reader->identity.model, ioctl);
	scanner->cmd.arg.hdr.timeout_ms = scanner->timeout_ms;
	scanner->cmd.polling = scanner->yield;
	return &scanner->cmd.arg;
}

static void puk_scan_begin_for(struct puk_scanner *scanner, unsigned int ioctl,
			       u64 id)
{
	struct puk_target *target = &puk_scan_begin(scanner, ioctl)->tag.target;

	target->mode = PUK_TARGET_ID;
	target->id = id;
}

/* Tags that need one subcarrier, such as the MB89R118, want 10 % modulation. */
static void puk_scan_use_one_subcarrier(struct puk_cmd *cmd)
{
	cmd->arg.hdr.flags |= PUK_ISO15693_F_ONE_SUBCARRIER;
	if (cmd->model->features & PUK_HAS_MODULATION_10)
		cmd->arg.hdr.flags |= PUK_ISO15693_F_MODULATION_10;
}

static int puk_scan_run(struct puk_scanner *scanner)
{
	return puk_reader_run(scanner->reader, &scanner->cmd);
}

static int puk_scan_add(struct puk_scanner *scanner, struct puk_tag tag)
{
	int err = puk_tags_add(&scanner->found, &tag);

	return err == -EEXIST ? 0 : err;
}

/* One round of anticollision. Gives a mask of the slots that collided. */
static int puk_scan_round(struct puk_scanner *scanner, enum puk_family family,
			  u64 mask, unsigned int mask_bits)
{
	bool iso = family == PUK_FAMILY_ISO15693;
	u8 valid = iso ? PUK_TAG_HAS_DSFID : 0;
	struct puk_inventory *arg;
	int i, err, collided = 0;

	if (scanner->rounds++ == ROUNDS_MAX)
		return -EOVERFLOW;

	arg = &puk_scan_begin(scanner, iso ? PUK_ISO15693_INVENTORY :
					     PUK_TAGIT_SID_POLL)->inventory;
	arg->mask = mask;
	arg->mask_bits = mask_bits;
	if (iso && scanner->has_afi) {
		arg->hdr.flags = PUK_ISO15693_F_AFI;
		arg->afi = scanner->afi;
	}
	if (iso && scanner->one_subcarrier) {
		puk_scan_use_one_subcarrier(&scanner->cmd);
		valid |= PUK_TAG_ONE_SUBCARRIER;
	}

	err = puk_scan_run(scanner);
	if (err == -ENOMEDIUM)
		return 0;

	for (i = 0; i < PUK_SLOTS && !err; i++) {
		if (arg->slots[i].state == PUK_SLOT_COLLISION)
			collided |= BIT(i);
		if (arg->slots[i].state == PUK_SLOT_TAG)
			err = puk_scan_add(scanner, (struct puk_tag){
				.id = arg->slots[i].id,
				.family = family,
				.valid = valid,
				.dsfid = arg->slots[i].dsfid,
			});
	}
	return err ? err : collided;
}

/* Depth first: one round, and one more for each slot that collides. */
static int puk_scan_masks(struct puk_scanner *scanner, enum puk_family family,
			  unsigned int id_bits)
{
	u16 unresolved[ID_BITS_MAX / SLOT_BITS];
	int depth = 0, ret;
	u64 mask = 0;

	scanner->rounds = 0;
	scanner->duplicates = 0;
	for (;;) {
		ret = puk_scan_round(scanner, family, mask, depth * SLOT_BITS);
		if (ret < 0)
			return ret;

		if ((depth + 1) * SLOT_BITS == id_bits) {
			scanner->duplicates += hweight16(ret);
			ret = 0;
		}
		if (scanner->duplicates > PUK_TAGS_MAX / 2)
			return -ENOTUNIQ;

		unresolved[depth] = ret;
		while (!unresolved[depth])
			if (--depth < 0)
				return scanner->duplicates ? -ENOTUNIQ : 0;

		mask &= BIT_ULL(depth * SLOT_BITS) - 1;
		mask |= (u64)__ffs(unresolved[depth]) << depth * SLOT_BITS;
		unresolved[depth] &= unresolved[depth] - 1;
		depth++;

		ret = scanner->yield ? scanner->yield(scanner) : 0;
		if (ret)
			return ret;
	}
}

/* For a reader that resolves collisions itself */
static int puk_scan_list(struct puk_scanner *scanner)
{
	struct puk_mega_uids *arg;
	struct puk_cmd *cmd = &scanner->cmd;
	struct puk_tag tag = { .family = PUK_FAMILY_ISO15693 };
	unsigned int i;
	int err;

	arg = &puk_scan_begin(scanner, PUK_MEGA_READ_UIDS)->uids;
	err = puk_command_prepare(cmd);
	if (!err)
		err = puk_scan_run(scanner);
	for (i = 0; !err && i < arg->total; i++) {
		memcpy(&tag.id, cmd->out[0].bytes + i * sizeof(tag.id),
		       sizeof(tag.id));
		err = puk_scan_add(scanner, tag);
	}
	puk_command_cleanup(cmd);
	return err == -ENOMEDIUM ? 0 : err;
}

/* Select and halt until nothing answers, noting each tag before its halt. */
static int puk_scan_halt_picotags(struct puk_scanner *scanner,
				  struct puk_tags *halted)
{
	struct puk_tag tag = { .family = PUK_FAMILY_PICOTAG };
	unsigned int repeats = 0;
	int err;

	for (;;) {
		puk_scan_begin(scanner, PUK_PICOTAG_ANTICOLLISION);
		err = puk_scan_run(scanner);
		if (err)
			return err == -ENOMEDIUM ? 0 : err;

		/* A tag that comes up again has missed its halt. */
		tag.id = scanner->cmd.arg.id.id;
		err = puk_tags_add(halted, &tag);
		if (err == -EEXIST && ++repeats >= PUK_ATTEMPTS + halted->count)
			return -EIO;
		if (err != -EOVERFLOW)
			err = puk_scan_add(scanner, tag);
		if (err)
			return err;

		/* A failed halt shows in the next round. */
		puk_scan_begin(scanner, PUK_PICOTAG_HALT);
		puk_scan_run(scanner);
	}
}

static int puk_scan_wake_picotags(struct puk_scanner *scanner,
				  struct puk_tags *halted)
{
	unsigned int tries = 0;
	int err;

	while (halted->count) {
		err = puk_scan_probe(scanner, &halted->tag[halted->count - 1]);
		if (err == -ENOMEDIUM && ++tries < PUK_ATTEMPTS)
			continue;
		if (err && err != -ENOMEDIUM)
			return err;
		halted->count--;
		tries = 0;
	}
	return 0;
}

/* Tags that a killed scan left halted are woken by the next one. */
static int puk_scan_picotags(struct puk_scanner *scanner)
{
	struct puk_reader *reader = scanner->reader;
	struct puk_header hdr;
	int err, wake_err;

	if (!reader->halted)
		reader->halted = kvzalloc(sizeof(*reader->halted), GFP_KERNEL);
	if (!reader->halted)
		return -ENOMEM;

	err = puk_scan_wake_picotags(scanner, reader->halted);
	if (err)
		return err;

	err = puk_scan_halt_picotags(scanner, reader->halted);
	hdr = scanner->cmd.arg.hdr;
	wake_err = puk_scan_wake_picotags(scanner, reader->halted);
	if (!wake_err) {
		kvfree(reader->halted);
		reader->halted = NULL;
	}
	if (!err)
		return wake_err;

	scanner->cmd.arg.hdr = hdr;
	return err;
}

/* The LF families have no anticollision: one tag answers, or none. */
static int puk_scan_lf(struct puk_scanner *scanner, enum puk_family family)
{
	bool tiris = family == PUK_FAMILY_TIRIS;
	struct puk_tag tag = { .family = family };
	union puk_arg *arg;
	int err;

	arg = puk_scan_begin(scanner, tiris ? PUK_TIRIS_READ : PUK_EM4102_READ);
	err = puk_scan_run(scanner);
	if (err)
		return err == -ENOMEDIUM ? 0 : err;

	tag.id = tiris ? arg->tiris.value : arg->id.id;
	if (tiris) {
		tag.valid = PUK_TAG_HAS_TIRIS_TYPE;
		tag.tiris_type = arg->tiris.type;
	}
	return puk_scan_add(scanner, tag);
}

static bool puk_scan_uses_list(const struct puk_scanner *scanner)
{
	return puk_model_has(&scanner->reader->identity.model,
			     puk_op_find(_IOC_NR(PUK_MEGA_READ_UIDS)));
}

int puk_scan_one_subcarrier(struct puk_scanner *scanner)
{
	u8 *code = &scanner->cmd.arg.hdr.reader_error;
	int err;

	if (puk_scan_uses_list(scanner))
		return 0;

	scanner->one_subcarrier = true;
	err = puk_scan_masks(scanner, PUK_FAMILY_ISO15693, 64);
	scanner->one_subcarrier = false;

	/* Firmware that lacks the setting has still made the usual search. */
	return err == -EREMOTEIO && *code == PUK_READER_ERR_OPTIONS ? 0 : err;
}

static int puk_scan_iso15693(struct puk_scanner *scanner)
{
	unsigned int before = scanner->found.count;
	int err;

	if (puk_scan_uses_list(scanner))
		return puk_scan_list(scanner);

	err = puk_scan_masks(scanner, PUK_FAMILY_ISO15693, 64);
	if (err || scanner->one_subcarrier || scanner->found.count > before)
		return err;
	return puk_scan_one_subcarrier(scanner);
}

static int puk_scan_search(struct puk_scanner *scanner, enum puk_family family)
{
	switch (family) {
	case PUK_FAMILY_TAGIT:
		return puk_scan_masks(scanner, family, 32);
	case PUK_FAMILY_ISO15693:
		return puk_scan_iso15693(scanner);
	case PUK_FAMILY_PICOTAG:
		return puk_scan_picotags(scanner);
	default:
		return puk_scan_lf(scanner, family);
	}
}

/* The guides do not say which error a missing family gets. */
static bool puk_scan_was_refused(const struct puk_cmd *cmd, int err)
{
	u8 code = cmd->arg.hdr.reader_error;

	return err == -EREMOTEIO &&
	       (code == PUK_READER_ERR_DESTINATION ||
		code == PUK_READER_ERR_COMMAND ||
		code == PUK_READER_ERR_OPTIONS || code == PUK_READER_ERR_OTHER);
}

int puk_scan_family(struct puk_scanner *scanner, enum puk_family family)
{
	struct puk_reader *reader = scanner->reader;
	u32 bit = PUK_FAMILY_BIT(family);
	int err = puk_scan_search(scanner, family);

	if (!err) {
		reader->answered |= bit;
		reader->ignored &= ~bit;
		WRITE_ONCE(reader->refused, reader->refused & ~bit);
	}
	/* A family that has worked is there, so this is a real failure. */
	if (reader->answered & bit)
		return err;

	if (!scanner->timeout_ms && puk_command_was_ignored(&scanner->cmd, err))
		reader->ignored |= bit;
	else if (!puk_scan_was_refused(&scanner->cmd, err))
		return err;

	WRITE_ONCE(reader->refused, reader->refused | bit);
	return err;
}

int puk_scan(struct puk_scanner *scanner, unsigned long families)
{
	struct puk_reader *reader = scanner->reader;
	u32 skipped = 0, bit;
	unsigned int family;
	int err = 0;

	/*
	 * Silence takes seconds, so ask again only if nothing else is wanted.
	 */
	if (families & ~reader->ignored)
		skipped = families & reader->ignored;

	for_each_set_bit(family, &families, BITS_PER_LONG) {
		bit = PUK_FAMILY_BIT(family);
		if (skipped & bit)
			continue;

		err = puk_scan_family(scanner, family);
		if (!err)
			continue;
		if (!(reader->refused & bit) ||
		    !(puk_scan_was_refused(&scanner->cmd, err) ||
		      puk_command_was_ignored(&scanner->cmd, err)))
			return err;
		skipped |= bit;
	}
	return skipped == families ? err : skipped;
}

int puk_scan_probe(struct puk_scanner *scanner, const struct puk_tag *tag)
{
	int err;

	switch (tag->family) {
	case PUK_FAMILY_TAGIT:
		puk_scan_begin_for(scanner, PUK_TAGIT_GET_VERSION, tag->id);
		break;
	case PUK_FAMILY_ISO15693:
		puk_scan_begin_for(scanner, PUK_ISO15693_READ_BLOCK, tag->id);
		if (tag->valid & PUK_TAG_ONE_SUBCARRIER)
			puk_scan_use_one_subcarrier(&scanner->cmd);
		break;
	case PUK_FAMILY_PICOTAG:
		puk_scan_begin_for(scanner, PUK_PICOTAG_SELECT, tag->id);
		break;
	default:
		return -ENOMEDIUM;
	}

	/* Only a tag that is there can refuse. */
	err = puk_scan_run(scanner);
	if (scanner->cmd.arg.hdr.reader_error == PUK_READER_ERR_TAG)
		return 0;
	return err;
}
