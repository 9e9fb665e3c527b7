// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * Verified changes. A plan says what the tag should hold after one command. The
 * tag is read before the command, to refuse what cannot work, and read again
 * afterwards, to find out whether the change took effect.
 */
#include <endian.h>
#include <string.h>

#include "tag/internal.h"

#define OPTIONS (LIBPUK_CHIP_OPTION_SET | LIBPUK_CHIP_OPTION_CLEAR)

enum {
	WRITES		= 1 << 0,
	LOCKS		= 1 << 1,
	AFI		= 1 << 2,	/* it changes the AFI, not a block */
	DSFID		= 1 << 3,
	READS_BACK	= 1 << 4,	/* the reader reads it back from this tag */
	PASSWORD	= 1 << 5,	/* it writes locked blocks */
};

struct contents {
	bool data_known, locks_known;
	unsigned int locked;	/* how many of the blocks */
	unsigned int first_locked;
	size_t block_size;
	uint8_t data[PUK_BLOCKS_MAX * PUK_BLOCK_SIZE_MAX];
};

struct plan {
	unsigned long request;
	struct puk_header *arg;
	unsigned int does;
	unsigned int block, count;
	size_t block_size;
	const uint8_t *data;
	uint8_t copy[PUK_BLOCK_SIZE_MAX];
	const struct known_block *known;
	struct contents before, after;
};

static void plan_data(struct plan *plan, unsigned int block, const void *data,
		      size_t size)
{
	plan->block = block;
	plan->block_size = size;
	memcpy(plan->copy, data, size > sizeof(plan->copy) ? 0 : size);
}

static void plan_block(struct plan *plan, const void *arg)
{
	const struct puk_block *block = arg;

	plan_data(plan, block->block, block->data, block->size);
}

static void plan_blocks(struct plan *plan, const void *arg)
{
	const struct puk_iso15693_blocks *blocks = arg;

	plan->block = blocks->block;
	plan->count = blocks->count;
	plan->block_size = blocks->block_size;
	plan->data = (const uint8_t *)(uintptr_t)blocks->data;
}

static void plan_byte(struct plan *plan, const void *arg)
{
	const struct puk_iso15693_byte *byte = arg;

	plan_data(plan, 0, &byte->value, 1);
}

static void plan_tiris(struct plan *plan, const void *arg)
{
	const struct puk_tiris *tiris = arg;
	uint64_t bytes = htole64(tiris->value);

	plan_data(plan, plan->request == PUK_TIRIS_WRITE ? 1 : tiris->page,
		  &bytes, sizeof(bytes));
}

static void plan_password(struct plan *plan, const void *arg)
{
	const struct puk_mega_locked_block *block = arg;

	plan_data(plan, block->block, block->data, sizeof(block->data));
}

static const struct change {
	unsigned long request;
	unsigned int does;
	void (*plan)(struct plan *plan, const void *arg);
} changes[] = {
	{ PUK_TAGIT_WRITE_BLOCK, WRITES, plan_block },
	{ PUK_TAGIT_WRITE_LOCK_BLOCK, WRITES | LOCKS, plan_block },
	{ PUK_TAGIT_LOCK_BLOCK, LOCKS, plan_block },
	{ PUK_TIRIS_WRITE, WRITES, plan_tiris },
	{ PUK_TIRIS_WRITE_PAGE, WRITES, plan_tiris },
	{ PUK_TIRIS_LOCK_PAGE, LOCKS, plan_tiris },
	{ PUK_ISO15693_WRITE_BLOCK, WRITES, plan_block },
	{ PUK_ISO15693_LOCK_BLOCK, LOCKS, plan_block },
	{ PUK_ISO15693_WRITE_BLOCKS, WRITES, plan_blocks },
	{ PUK_ISO15693_WRITE_AFI, WRITES | AFI, plan_byte },
	{ PUK_ISO15693_LOCK_AFI, LOCKS | AFI, NULL },
	{ PUK_ISO15693_WRITE_DSFID, WRITES | DSFID, plan_byte },
	{ PUK_ISO15693_LOCK_DSFID, LOCKS | DSFID, NULL },
	{ PUK_PICOTAG_WRITE_BLOCK, WRITES | READS_BACK, plan_block },
	{ PUK_MEGA_WRITE_LOCKED_BLOCK, WRITES | READS_BACK | PASSWORD,
	  plan_password },
};

/* No command reads the locks of the AFI and the DSFID. */
static int read_afi_or_dsfid(struct libpuk_tag *tag, const struct plan *plan,
			     struct contents *seen)
{
	struct puk_iso15693_info info = {};
	bool afi = plan->does & AFI;
	int err;

	if (plan->does & LOCKS || on_mega(tag))
		return tag_probe(tag);
	err = tag_query(tag, PUK_ISO15693_GET_SYSTEM_INFO, &info);
	if (err)
		return is_tag_failure(err) ? tag_probe(tag) : err;
	seen->data_known = info.valid & (afi ? PUK_ISO15693_HAS_AFI :
					       PUK_ISO15693_HAS_DSFID);
	seen->data[0] = afi ? info.afi : info.dsfid;
	return 0;
}

/* Some chips give lock status only in answer to its own command. */
static uint8_t read_lock_status(struct libpuk_tag *tag, unsigned int block)
{
	uint8_t lock = 0;
	struct puk_iso15693_blocks status = {
		.locks = (uintptr_t)&lock,
		.block = block,
		.count = 1,
	};

	return tag_query(tag, PUK_ISO15693_GET_LOCK_STATUS, &status) ? 0 : lock;
}

static void add_block(struct contents *seen, unsigned int index,
		      const struct puk_block *read)
{
	seen->block_size = read->size;
	memcpy(seen->data + index * seen->block_size, read->data, read->size);
	if (!(read->lock & PUK_LOCK_KNOWN))
		seen->locks_known = false;
	else if (read->lock & PUK_LOCK_LOCKED && !seen->locked++)
		seen->first_locked = read->block;
}

static int read_contents(struct libpuk_tag *tag, const struct plan *plan,
			 struct contents *seen)
{
	*seen = (struct contents){ .block_size = 1 };
	if (plan->does & (AFI | DSFID))
		return read_afi_or_dsfid(tag, plan, seen);

	seen->data_known = true;
	seen->locks_known = true;
	for (unsigned int i = 0; i < plan->count; i++) {
		struct puk_block read = { .block = plan->block + i };
		int err = tag_read_block(tag, &read);

		if (err)
			return tag_explain_read(tag, &read, err);
		if (!read.lock && is_iso15693_on_tsl(tag))
			read.lock = read_lock_status(tag, read.block);
		add_block(seen, i, &read);
	}
	return 0;
}

/* Reads again if the tag missed the request, or if the link was out of sync. */
static int read_reliably(struct libpuk_tag *tag, const struct plan *plan,
			 struct contents *seen)
{
	int err = 0;

	for (int i = 0; i < READ_TRIES; i++) {
		err = read_contents(tag, plan, seen);
		/* The reads of the other families repeat by themselves. */
		if (err == -ENOMEDIUM &&
		    (tag->identity.family == PUK_FAMILY_TAGIT ||
		     tag->identity.family == PUK_FAMILY_TIRIS))
			continue;
		if (err || plan->known)
			break;
		err = tag_check_sync(tag);
		if (err != -EBADMSG)
			break;
	}
	return err;
}

static int read_before(struct libpuk_tag *tag, struct plan *plan)
{
	struct puk_block read = {
		.block = plan->block,
		.size = plan->block_size,
	};

	if (!plan->known)
		return read_reliably(tag, plan, &plan->before);
	read.lock = plan->known->lock;
	memcpy(read.data, plan->known->data, read.size);
	plan->before.data_known = true;
	plan->before.locks_known = true;
	add_block(&plan->before, 0, &read);
	return 0;
}

static bool is_readable(const struct plan *plan, const struct contents *seen)
{
	return (!(plan->does & WRITES) || seen->data_known) &&
	       (!(plan->does & LOCKS) || seen->locks_known);
}

static bool has_data(const struct plan *plan, const struct contents *seen,
		     const uint8_t *data)
{
	return !memcmp(seen->data, data, plan->count * seen->block_size);
}

static bool matches_plan(const struct plan *plan, const struct contents *seen)
{
	return is_readable(plan, seen) &&
	       (!(plan->does & WRITES) || has_data(plan, seen, plan->data)) &&
	       (!(plan->does & LOCKS) || seen->locked == plan->count);
}

static bool is_unchanged(const struct plan *plan)
{
	return is_readable(plan, &plan->before) && is_readable(plan, &plan->after) &&
	       has_data(plan, &plan->after, plan->before.data) &&
	       (!(plan->does & LOCKS) ||
		plan->after.locked == plan->before.locked);
}

static int check_tiris(const struct libpuk_tag *tag, const struct plan *plan)
{
	unsigned int type = tag->identity.tiris_type;
	const char *name = libpuk_tiris_type_name(type);
	unsigned int needed = plan->request == PUK_TIRIS_WRITE ?
			      PUK_TIRIS_TYPE_READ_WRITE :
			      PUK_TIRIS_TYPE_MULTIPAGE;

	if (type == needed)
		return 0;
	return fail(EOPNOTSUPP, "this is a %s TIRIS tag; only %s tags can do that",
		    name ? name : "different", libpuk_tiris_type_name(needed));
}

static int check_plan(struct libpuk_tag *tag, const struct plan *plan,
		      unsigned int flags)
{
	const struct contents *seen = &plan->before;

	if (plan->does & (AFI | DSFID))
		return 0;
	if (plan->does & WRITES && plan->block_size != seen->block_size)
		return fail_as("wrong-size", EMSGSIZE,
			       "this tag's blocks have %zu bytes, not %zu; give %zu hex digits for each",
			       seen->block_size, plan->block_size,
			       2 * seen->block_size);
	if (plan->does & WRITES && !(plan->does & PASSWORD) && seen->locked)
		return fail_as("locked", EROFS,
			       "block %u is locked, and can never change",
			       seen->first_locked);
	if (tag->identity.family == PUK_FAMILY_TIRIS)
		return check_tiris(tag, plan);
	if (flags & LIBPUK_CHANGE_SYSTEM || plan->known)
		return 0;
	return libpuk_tag_check_user_blocks(tag, plan->block, plan->count);
}

/* Whether this failure is typical of a chip that needs the other option flag */
static bool suggests_other_option(const struct puk_header *hdr, int err)
{
	if (err == -EIO)
		return !(hdr->flags & PUK_ISO15693_F_OPTION);
	if (err != -EREMOTEIO)
		return err == -ENOMEDIUM;
	return hdr->tag_error == PUK_ISO15693_ERR_UNSUPPORTED ||
	       hdr->tag_error == PUK_ISO15693_ERR_NOT_RECOGNISED ||
	       hdr->tag_error == PUK_ISO15693_ERR_OPTION ||
	       hdr->tag_error == PUK_ISO15693_ERR_UNSPECIFIED;
}

static int unconfirmed(int err, const char *why)
{
	set_error("%s", why);
	set_cause("unconfirmed");
	set_unconfirmed(true);
	return err;
}

int fail_not_written(const char *advice)
{
	return fail_as(CAUSE_NOT_WRITTEN, EIO,
		       "the tag did not take the change, and is as it was; %s",
		       advice);
}

int fail_corrupted(void)
{
	return fail_as(CAUSE_CORRUPTED, EIO,
		       "the tag now holds neither its old contents nor the new; hold it still and write again");
}

/* The command ended with @sent, and reading the tag back failed with @err. */
static int not_read_back(struct libpuk_tag *tag, const struct plan *plan,
			 int sent, int err)
{
	if (tag->identity.family == PUK_FAMILY_TIRIS && err == -ENOMEDIUM)
		return unconfirmed(fail_in(err, "the change may have reached another tag"),
				   libpuk_error_message());
	if (sent || plan->known || tag->identity.family == PUK_FAMILY_TIRIS)
		return unconfirmed(err, libpuk_error_message());
	tag->unverified = true;
	return 0;
}

/*
 * Reads the tag back after a command that ended with @sent. *@untouched is set
 * if the command has failed and is known to have changed nothing.
 */
static int verify(struct libpuk_tag *tag, struct plan *plan, int sent,
		  bool *untouched)
{
	int err;

	if (!is_readable(plan, &plan->before)) {
		if (sent)
			return unconfirmed(sent == -ENOMEDIUM ? -EIO : sent,
					   "the reader did not verify the change, and there is no way to read it back");
		tag->unverified = true;
		return 0;
	}
	err = read_reliably(tag, plan, &plan->after);
	if (!err && !is_readable(plan, &plan->after))
		err = fail(EIO, "the tag would not be read back; read it to see what it holds");
	if (err)
		return not_read_back(tag, plan, sent, err);
	if (matches_plan(plan, &plan->after))
		return 0;
	if (!sent && tag->identity.family == PUK_FAMILY_TIRIS)
		return unconfirmed(-EIO,
				   "a tag took the change, but this one does not hold it, so it may have reached another tag; keep other tags away and check them");

	*untouched = is_unchanged(plan);
	if (!*untouched)
		return fail_corrupted();
	if (may_answer_a_fence(plan->arg))
		return fail(EREMOTEIO,
			    "the reader refused the command (reader error %02X), and the tag is as it was",
			    plan->arg->reader_error);
	if (plan->before.locks_known)
		return fail_not_written("hold it closer and try again");
	if (plan->does & PASSWORD)
		return fail_not_written("the password may be wrong");
	return fail_not_written("that part may be locked");
}

/*
 * The Pico Mega reads a written block back. For a lock, the AFI and the DSFID it
 * only echoes the request, which says nothing about the tag.
 */
static bool reader_reads_back(const struct libpuk_tag *tag,
			      const struct plan *plan)
{
	return plan->does & READS_BACK || (on_mega(tag) && plan->does == WRITES);
}

/* Sends the change once. *@other_option says that the other flag may work. */
static int attempt(struct libpuk_tag *tag, struct plan *plan,
		   bool *other_option)
{
	int sent = tag_send(tag, plan->request, plan->arg);
	bool untouched = sent && !libpuk_error_unconfirmed() &&
			 !may_answer_a_fence(plan->arg);
	int code = sent == -EREMOTEIO ? plan->arg->tag_error : 0;
	int err = sent;

	if (code == PUK_ISO15693_ERR_ALREADY_LOCKED && !(plan->does & WRITES))
		return 0;
	if (code == PUK_ISO15693_ERR_ALREADY_LOCKED ||
	    code == PUK_ISO15693_ERR_LOCKED) {
		set_cause("locked");
		return -EROFS;
	}
	if (!sent && reader_reads_back(tag, plan))
		return 0;
	if (!untouched)
		err = verify(tag, plan, sent, &untouched);
	*other_option = untouched && suggests_other_option(plan->arg, sent);
	return err;
}

static int attempt_with(struct libpuk_tag *tag, struct plan *plan,
			unsigned int option, bool *other_option)
{
	int err;

	plan->arg->flags &= ~PUK_ISO15693_F_OPTION;
	if (option == LIBPUK_CHIP_OPTION_SET)
		plan->arg->flags |= PUK_ISO15693_F_OPTION;
	err = attempt(tag, plan, other_option);

	/* Writing what was already there proves nothing. */
	if (!err && !matches_plan(plan, &plan->before))
		tag->proven_option = option;
	return err;
}

static int send_change(struct libpuk_tag *tag, struct plan *plan)
{
	unsigned int option = tag->proven_option;
	bool other_option = false;
	int err;

	if (!is_iso15693_on_tsl(tag))
		return attempt(tag, plan, &other_option);

	if (!option)
		option = tag->chip->flags & OPTIONS;
	/*
	 * For an unknown chip, try with the option flag first. Without it the
	 * reader does not pass on the tag's errors.
	 */
	if (!option)
		option = LIBPUK_CHIP_OPTION_SET;
	err = attempt_with(tag, plan, option, &other_option);
	if (!other_option || tag->proven_option)
		return err;

	err = attempt_with(tag, plan, option ^ OPTIONS, &other_option);
	if (err == -EREMOTEIO && plan->arg->tag_error == PUK_ISO15693_ERR_OPTION)
		return fail_as(CAUSE_NOT_WRITTEN, EIO,
			       "the tag did not take the change, with the option flag or without, and is as it was");
	return err;
}

/*
 * A TIRIS tag that takes the place of ours just before a write of page 1 gets
 * the new id, and so passes the id check afterwards. Only its other pages can
 * tell it from ours, so page 2 is compared.
 */
static int change_multipage_id(struct libpuk_tag *tag, struct plan *plan)
{
	struct plan page2 = { .block = 2, .count = 1, .known = plan->known };
	int err = read_reliably(tag, &page2, &page2.before);

	if (err == -ERANGE)
		return send_change(tag, plan);
	if (err)
		return err;
	err = send_change(tag, plan);
	if (err)
		return err;
	err = read_reliably(tag, &page2, &page2.after);
	if (err)
		return not_read_back(tag, plan, 0, err);
	if (!has_data(&page2, &page2.after, page2.before.data))
		return unconfirmed(-EIO,
				   "the tag that now has the new id differs in page 2, so the change has reached another tag; keep other tags away and check them");
	return 0;
}

static int run_change(struct libpuk_tag *tag, const struct change *change,
		      void *arg, unsigned int flags,
		      const struct known_block *known)
{
	struct plan plan = {
		.request = change->request,
		.arg = arg,
		.does = change->does,
		.count = 1,
		.known = known,
	};
	int err;

	tag->unverified = false;
	plan.data = plan.copy;
	if (change->plan)
		change->plan(&plan, arg);
	if (!plan.data || !plan.count || plan.count > PUK_BLOCKS_MAX)
		return fail(EINVAL, "a write needs data for 1 to %d blocks",
			    PUK_BLOCKS_MAX);

	err = read_before(tag, &plan);
	if (err || (!(plan.does & WRITES) && matches_plan(&plan, &plan.before)))
		return err;
	err = check_plan(tag, &plan, flags);
	if (err)
		return err;

	if (plan.request == PUK_TIRIS_WRITE_PAGE && plan.block == 1)
		err = change_multipage_id(tag, &plan);
	else
		err = send_change(tag, &plan);
	tag->id_is_changing = false;
	return err;
}

static bool takes_target(const struct libpuk_tag *tag, unsigned long request)
{
	static const unsigned long untargeted[] = {
		PUK_TAGIT_SID_POLL, PUK_ISO15693_INVENTORY,
		PUK_PICOTAG_ANTICOLLISION, PUK_EM4102_READ,
	};

	if (request == PUK_MEGA_WRITE_LOCKED_BLOCK)
		return tag->identity.family == PUK_FAMILY_ISO15693;
	for (size_t i = 0; i < ARRAY_SIZE(untargeted); i++)
		if (_IOC_NR(request) == _IOC_NR(untargeted[i]))
			return false;
	return _IOC_NR(request) >> 4 == tag->identity.family;
}

int tag_command(struct libpuk_tag *tag, unsigned long request, void *arg,
		unsigned int flags, const struct known_block *known)
{
	const struct change *change = NULL;
	int err;

	if (!arg || flags & ~LIBPUK_CHANGE_SYSTEM || !takes_target(tag, request))
		return fail(EINVAL, "not a command for one %s tag, or bad flags",
			    libpuk_family_title(tag->identity.family));

	/* By number, since the caller's struct may be a newer, longer one. */
	for (size_t i = 0; i < ARRAY_SIZE(changes); i++)
		if (_IOC_NR(changes[i].request) == _IOC_NR(request))
			change = &changes[i];
	if (change && change->request != request)
		return fail(E2BIG, "this libpuk is older than the program");

	err = libpuk_command_check(tag->reader, request);
	if (err)
		return err;
	err = libpuk_reader_claim(tag->reader);
	if (err)
		return err;
	err = change ? run_change(tag, change, arg, flags, known) :
		       tag_send(tag, request, arg);
	libpuk_reader_release(tag->reader);
	return err;
}

int libpuk_tag_command(struct libpuk_tag *tag, unsigned long request, void *arg,
		       unsigned int flags)
{
	return tag_command(tag, request, arg, flags, NULL);
}

bool libpuk_tag_confirmed(const struct libpuk_tag *tag)
{
	return !tag->unverified;
}
