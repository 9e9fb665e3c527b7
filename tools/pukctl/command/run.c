// SPDX-License-Identifier: GPL-2.0-only
/* Running one protocol command from its table entry */
#include "command/command.h"

static const struct {
	const char *option;
	uint32_t flag;
} iso15693_flags[] = {
	{ "option", PUK_ISO15693_F_OPTION },
	{ "slow", PUK_ISO15693_F_SLOW },
	{ "one-subcarrier", PUK_ISO15693_F_ONE_SUBCARRIER },
	{ "modulation-10", PUK_ISO15693_F_MODULATION_10 },
	{ "coding-256", PUK_ISO15693_F_CODING_256 },
};

struct json_object *job_record(const struct job *job)
{
	struct json_object *record = record_new();

	if (job->call->tag)
		add_tag(record, libpuk_tag_identity(job->call->tag));
	return record;
}

void print_id(const struct job *job, uint64_t id)
{
	struct puk_tag tag = { .id = id, .family = job->family };
	struct json_object *record = record_new();

	describe_tag(record, &tag, libpuk_chip_find(tag.family, id, -1));
	print_row(job->call, record, 2);
}

static int parse_target(const struct command *command, struct job *job)
{
	bool any = option(job->call, "any"), named = option(job->call, "tag");
	bool selected = option(job->call, "selected");
	struct puk_target *target = &job->tagged.target;

	if (any + named + selected > 1)
		return fail(STATUS_USAGE,
			    "give only one of --tag, --any and --selected");
	if (selected || (!named && command->flags & SELECTED_TAG))
		target->mode = PUK_TARGET_SELECTED;
	else if (any || (!named && command->flags & ANY_TAG))
		target->mode = PUK_TARGET_ANY;
	else
		target->mode = PUK_TARGET_ID;
	return STATUS_DONE;
}

static int parse_job(const struct command *command, struct job *job)
{
	unsigned int nibble = _IOC_NR(command->request) >> 4;

	/* The Pico Mega's own tag commands are for ISO 15693. */
	job->family = libpuk_family_name(nibble) ? nibble : PUK_FAMILY_ISO15693;
	for (size_t i = 0; i < ARRAY_SIZE(iso15693_flags); i++)
		if (option(job->call, iso15693_flags[i].option))
			job->hdr.flags |= iso15693_flags[i].flag;
	if (command->flags & TARGETED && parse_target(command, job))
		return STATUS_USAGE;
	return command->parse ? command->parse(job) : STATUS_DONE;
}

static int aim(const struct command *command, struct job *job)
{
	struct call *call = job->call;
	int status;

	if (!(command->flags & TARGETED) ||
	    job->tagged.target.mode != PUK_TARGET_ID)
		return STATUS_DONE;
	status = find_tag_among(call, PUK_FAMILY_BIT(job->family));
	if (!status)
		job->tagged.target.id = libpuk_tag_identity(call->tag)->id;
	return status;
}

static int ask(const struct command *command, const struct job *job)
{
	struct call *call = job->call;

	if (!command->question)
		return STATUS_DONE;
	if (!(command->flags & TARGETED))
		return confirm(call, "%s", command->question);
	if (call->tag)
		return confirm_tag(call, command->question);
	return confirm(call, "%s of %s", command->question,
		       job->tagged.target.mode == PUK_TARGET_ANY ?
		       "every tag in the field" : "the selected tag");
}

/* libpuk guards the changes that it checks; these go past it. */
static int guard(const struct command *command, const struct job *job)
{
	const struct libpuk_chip *chip;
	unsigned int count = 1;

	if (!(command->flags & CHANGES) || option(job->call, "system"))
		return STATUS_DONE;
	if (command->request == PUK_ISO15693_WRITE_BLOCKS)
		count = job->blocks.count;
	else if (command->parse != parse_block)
		return STATUS_DONE;

	chip = libpuk_chip_find(job->family, job->tagged.target.id, -1);
	for (unsigned int i = 0; i < count; i++)
		if (libpuk_chip_is_system_block(chip, job->first + i))
			return fail(STATUS_FAILED,
				    "block %u is a system block, and a wrong change can ruin the tag; --system allows it",
				    job->first + i);
	return STATUS_DONE;
}

static int send(const struct command *command, struct job *job)
{
	struct call *call = job->call;

	if (call->tag && !job->hdr.flags && !option(call, "exact"))
		return check(libpuk_tag_command(call->tag, command->request,
						job, change_flags(call)));
	return guard(command, job) ?:
	       check(libpuk_reader_claim(call->reader) ?:
		     libpuk_command(call->reader, command->request, job));
}

int run_command(struct call *call)
{
	const struct command *command = call->verb->data;
	struct job job = { .call = call };
	int status;

	status = parse_job(command, &job) ?:
		 open_reader(call, command->flags & CHANGES ?
				   0 : LIBPUK_OPEN_READ_ONLY) ?:
		 require_command(call, command->request) ?:
		 aim(command, &job) ?:
		 (command->prepare ? command->prepare(&job) : STATUS_DONE) ?:
		 ask(command, &job) ?:
		 send(command, &job);
	if (status)
		return status;

	if (command->show)
		command->show(&job);
	else
		print_done(call, job_record(&job));
	return STATUS_DONE;
}
