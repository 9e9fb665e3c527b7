// SPDX-License-Identifier: GPL-2.0-only
/* Running one protocol command from its table entry */
#include <errno.h>
#include <unistd.h>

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

struct json_object *operation_record(const struct operation *op)
{
	struct json_object *record = record_new();

	if (op->call->tag)
		add_tag(record, libpuk_tag_identity(op->call->tag));
	return record;
}

void print_id(const struct operation *op, uint64_t id)
{
	struct puk_tag tag = { .id = id, .family = op->family };
	struct json_object *record = record_new();

	describe_tag(record, &tag, libpuk_chip_find(tag.family, id, -1));
	print_row(op->call, record, 2);
}

static bool changes_tag(const struct command *command)
{
	return command->flags & TARGETED && command->flags & CHANGES;
}

static int parse_target(const struct command *command, struct operation *op)
{
	bool any = option(op->call, "any"), named = option(op->call, "tag");
	bool selected = option(op->call, "selected");
	struct puk_target *target = &op->arg.tag.target;

	if (any && (named || selected))
		return fail(STATUS_USAGE, "give only one of --any and %s",
			    named ? "--tag" : "--selected");
	if (selected || (!named && command->flags & SELECTED_TAG))
		target->mode = PUK_TARGET_SELECTED;
	else if (any || (!named && command->flags & ANY_TAG))
		target->mode = PUK_TARGET_ANY;
	else
		target->mode = PUK_TARGET_ID;

	/* A PicoTag's commands are the same however the tag was named. */
	op->exact = op->arg.hdr.flags || option(op->call, "exact") ||
		    (selected && op->family != PUK_FAMILY_PICOTAG);
	return STATUS_DONE;
}

static int parse_operation(const struct command *command, struct operation *op)
{
	unsigned int destination = _IOC_NR(command->request) >> 4;

	/* The Pico Mega's own tag commands are for ISO 15693. */
	op->family = libpuk_family_name(destination) ? destination :
						       PUK_FAMILY_ISO15693;
	for (size_t i = 0; i < ARRAY_SIZE(iso15693_flags); i++)
		if (option(op->call, iso15693_flags[i].option))
			op->arg.hdr.flags |= iso15693_flags[i].flag;
	if (command->flags & TARGETED && parse_target(command, op))
		return STATUS_USAGE;
	return command->parse ? command->parse(op) : STATUS_DONE;
}

/* Another program may have selected another tag than the user has in mind. */
static int identify_selected(struct operation *op)
{
	struct call *call = op->call;
	const char *named = option(call, "tag");
	char id[LIBPUK_ID_SIZE];
	struct puk_tag parsed;
	int err;

	err = named ? libpuk_id_parse(named, PUK_FAMILY_BIT(op->family),
				      &parsed) : 0;
	if (err < 0)
		return check(err);
	err = libpuk_reader_claim(call->reader);
	if (err)
		return check(err);
	err = libpuk_tag_selected(call->reader, op->family, &call->tag);
	if (err == -ENOTUNIQ)
		return check_advising(err, "use --tag without --selected");
	if (err)
		return check(err);
	if (named && !libpuk_id_matches(named, libpuk_tag_identity(call->tag)))
		return fail_as("wrong-tag", STATUS_FAILED,
			       "the selected tag is %s, not %s, so nothing was sent; select the right one, or leave out --selected",
			       format_id(libpuk_tag_identity(call->tag), id),
			       named);
	return STATUS_DONE;
}

static void address_to_tag(struct operation *op)
{
	op->arg.tag.target.mode = PUK_TARGET_ID;
	op->arg.tag.target.id = libpuk_tag_identity(op->call->tag)->id;
}

/* Sets call->tag, under a claim, if the command is for a tag that has a name. */
static int find_target(const struct command *command, struct operation *op)
{
	unsigned int family = PUK_FAMILY_BIT(op->family);
	struct call *call = op->call;
	int status;

	if (command->flags & SEARCHES || option(call, "any"))
		wait_for_tag(call, family);
	if (option(call, "selected") &&
	    (changes_tag(command) || option(call, "tag")))
		return identify_selected(op);
	if (!(command->flags & TARGETED) ||
	    op->arg.tag.target.mode != PUK_TARGET_ID)
		return STATUS_DONE;
	status = find_tag_among(call, family);
	if (!status)
		address_to_tag(op);
	return status;
}

/* libpuk_tag_command() guards system blocks itself; libpuk_command() does not. */
static int guard_system_blocks(const struct command *command,
			       const struct operation *op)
{
	struct call *call = op->call;
	const struct libpuk_chip *chip;

	if (!changes_tag(command) || !op->count || option(call, "system"))
		return STATUS_DONE;
	if (call->tag && !op->exact)
		return STATUS_DONE;
	if (call->tag)
		return check(libpuk_tag_check_user_blocks(call->tag, op->first,
							  op->count));

	chip = libpuk_chip_find(op->family, 0, -1);
	for (unsigned int i = 0; i < op->count; i++)
		if (libpuk_chip_is_system_block(chip, op->first + i))
			return fail_as("system-block", STATUS_FAILED,
				       "block %u is a system block, and a wrong change can ruin the tag; --system allows it",
				       op->first + i);
	return STATUS_DONE;
}

static int ask(const struct command *command, struct operation *op)
{
	struct call *call = op->call;
	char question[80];

	if (!command->question || option(call, "yes"))
		return STATUS_DONE;
	if (!(command->flags & TARGETED))
		return confirm(call, "%s", command->question);
	if (op->count)
		snprintf(question, sizeof(question), "%s %u", command->question,
			 op->first);
	else
		snprintf(question, sizeof(question), "%s", command->question);
	if (!call->tag)
		return confirm(call, "%s of every tag in the field", question);

	/* The claim ends during the question, and a selection may end with it. */
	address_to_tag(op);
	return confirm_tag(call, question);
}

int send_command(struct operation *op, unsigned long request, void *arg)
{
	struct call *call = op->call;
	int err;

	if (call->tag && !op->exact)
		return check(libpuk_tag_command(call->tag, request, arg,
						change_flags(call)));
	err = libpuk_reader_claim(call->reader);
	if (err)
		return check(err);
	return check(libpuk_command(call->reader, request, arg));
}

/* The user has asked for the bare command, and gets the reader's word for it. */
static void report_exact_change(const struct command *command,
				const struct operation *op,
				struct json_object *record)
{
	const struct call *call = op->call;
	enum libpuk_proof proof = libpuk_command_proof(call->reader,
						       command->request);

	if (call->tag && (proof != LIBPUK_PROOF_ACKNOWLEDGED || call->json ||
			  option(call, "selected") || isatty(STDERR_FILENO))) {
		report_change(call, record, libpuk_tag_identity(call->tag),
			      proof == LIBPUK_PROOF_READ_BACK);
		return;
	}
	add_bool(record, "confirmed", proof == LIBPUK_PROOF_READ_BACK);
	if (proof == LIBPUK_PROOF_NONE)
		note("unverified: the reader accepted the change, but it was not read back");
}

static void print_result(const struct command *command,
			 const struct operation *op)
{
	const struct call *call = op->call;
	struct json_object *record;

	if (command->show) {
		command->show(op);
		return;
	}
	record = operation_record(op);
	if (changes_tag(command) && call->tag && !op->exact)
		report_change(call, record, libpuk_tag_identity(call->tag),
			      libpuk_tag_confirmed(call->tag));
	else if (changes_tag(command))
		report_exact_change(command, op, record);
	print_done(call, record);
}

static int prepare(const struct command *command, struct operation *op)
{
	bool changes = command->flags & CHANGES;
	int status;

	status = parse_operation(command, op);
	if (status)
		return status;
	status = open_reader(op->call, changes ? 0 : LIBPUK_OPEN_READ_ONLY);
	if (status)
		return status;
	status = require_command(op->call, command->request);
	if (status)
		return status;
	status = find_target(command, op);
	if (status || !command->prepare)
		return status;
	return command->prepare(op);
}

int run_command(struct call *call)
{
	const struct command *command = call->verb->data;
	struct operation op = { .call = call };
	int status;

	status = prepare(command, &op);
	if (status)
		return status;
	status = guard_system_blocks(command, &op);
	if (status)
		return status;
	status = ask(command, &op);
	if (status)
		return status;
	/* Ctrl-C must not come between a change and the report of it. */
	if (changes_tag(command))
		catch_interrupt(call);
	status = send_command(&op, command->request, &op.arg);
	if (status)
		return status;
	print_result(command, &op);
	return STATUS_DONE;
}
