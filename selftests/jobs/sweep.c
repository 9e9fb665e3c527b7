// SPDX-License-Identifier: GPL-2.0-only
/*
 * Every call that changes a tag, with a fault at each of its exchanges in turn.
 * A second tag waits outside the field. After each run, what the call reported
 * is compared with what the emulator says that both tags hold.
 */
#include "fixture.h"

#define BLOCKS_MAX	16
#define OLD_LINK	"data=E1400400" "0306D101" "02550531" "FE"
#define NEW_LINK	"tel:23456789"
#define INTERRUPT	"interrupt"

/* A line of the emulator's "memory" command */
struct state {
	char settings[4][4];
	char locks[BLOCKS_MAX + 1];
	char data[2 * BLOCKS_MAX * 8 + 1];
};

struct scenario {
	const char *spec;
	int (*run)(struct field *field);
	unsigned int block;	/* for a call that changes one */
};

static const uint8_t ones[3 * 8] = { [0 ... 3 * 8 - 1] = 1 };
static const struct scenario *scenario;
static struct libpuk_restore_report report;
static bool has_report;
static int safe_points_left;

static unsigned int block_size(const struct field *field)
{
	enum puk_family family = libpuk_tag_identity(field->tag)->family;

	return family == PUK_FAMILY_TIRIS || family == PUK_FAMILY_PICOTAG ? 8 : 4;
}

static int write_block(struct field *field)
{
	return libpuk_tag_write(field->tag, scenario->block, ones,
				block_size(field), 0);
}

static int lock_block(struct field *field)
{
	return libpuk_tag_lock(field->tag, scenario->block, 0);
}

static int write_afi(struct field *field)
{
	return libpuk_tag_command(field->tag, PUK_ISO15693_WRITE_AFI,
				  &(struct puk_iso15693_byte){ .value = 7 }, 0);
}

static int write_link(struct field *field)
{
	return field_write_link(field, NEW_LINK, 0);
}

static int write_bytes(struct field *field)
{
	has_report = true;
	return libpuk_tag_write_bytes(field->tag, 1, ones, block_size(field),
				      NULL, NULL, &report);
}

/* Restores as many blocks as the scenario says, and locks the second. */
static int restore(struct field *field)
{
	struct libpuk_dump *dump;
	int err = libpuk_dump_new(libpuk_tag_identity(field->tag), ones,
				  (size_t)scenario->block * 4, 4, &dump);

	if (err)
		return err;
	libpuk_dump_set_block(dump, 1, NULL, PUK_LOCK_KNOWN | PUK_LOCK_LOCKED);
	has_report = true;
	err = libpuk_tag_restore(field->tag, dump, LIBPUK_RESTORE_LOCK, NULL,
				 NULL, &report);
	libpuk_dump_free(dump);
	return err;
}

static int wipe(struct field *field)
{
	has_report = true;
	return libpuk_tag_wipe(field->tag, NULL, NULL, &report);
}

static int lock_link(struct field *field)
{
	has_report = true;
	return libpuk_tag_lock_ndef(field->tag, 0, NULL, NULL, &report);
}

static bool interrupted(void *context)
{
	(void)context;
	return safe_points_left-- <= 0;
}

static void read_states(struct field *field, struct state states[2])
{
	const char *line = emu_ask(&field->emu, "memory");

	memset(states, 0, 2 * sizeof(*states));
	for (struct state *s = states; s < states + 2; s++) {
		if (!line || sscanf(line, "%*s %*s %3s %3s %3s %3s %16s %256s",
				    s->settings[0], s->settings[1],
				    s->settings[2], s->settings[3], s->locks,
				    s->data) != 6)
			abort();
		line = strchr(line + 1, '\n');
	}
}

static bool same(const struct state *a, const struct state *b)
{
	return !memcmp(a, b, sizeof(*a));
}

static void set_up(struct field *field, struct state before[2])
{
	char other[LIBPUK_ID_SIZE];

	field_put(field, scenario->spec);
	snprintf(other, sizeof(other), "%s",
		 emu_ask(&field->emu, "add %s", scenario->spec));
	emu_ask(&field->emu, "remove %s", other);
	read_states(field, before);
	has_report = false;
}

/* Whether @step is true of an item that is @as_before, @as_wanted or neither */
static bool is_true(uint8_t step, bool as_before, bool as_wanted)
{
	if (step == LIBPUK_STEP_UNCONFIRMED || step == LIBPUK_STEP_UNVERIFIED)
		return true;
	return step == LIBPUK_STEP_DONE ? as_wanted : as_before;
}

/* @clean is the report of a run without faults, which names what must change. */
static bool report_is_true(const struct field *field, const struct state *before,
			   const struct state *after,
			   const struct libpuk_restore_report *clean,
			   const struct state *goal)
{
	bool tiris = libpuk_tag_identity(field->tag)->family == PUK_FAMILY_TIRIS;
	size_t digits = 2 * (size_t)block_size(field);

	for (size_t i = 0; before->locks[i]; i++) {
		const char *data = after->data + i * digits;
		size_t block = i + tiris;

		if (!is_true(report.blocks[block],
			     !strncmp(data, before->data + i * digits, digits),
			     !strncmp(data, goal->data + i * digits, digits)) ||
		    !is_true(report.locks[block],
			     after->locks[i] == before->locks[i],
			     after->locks[i] == '1') ||
		    (report.blocks[block] == LIBPUK_STEP_SAME &&
		     clean->blocks[block] != LIBPUK_STEP_SAME))
			return false;
	}
	return true;
}

/* The goal, with the bytes that hold this particular tag's id */
static struct state goal_for(const struct state *before,
			     const struct state *clean_before,
			     const struct state *clean_after)
{
	struct state goal = *clean_after;

	for (size_t i = 0; i < sizeof(goal.data); i++)
		if (clean_before->data[i] == clean_after->data[i])
			goal.data[i] = before->data[i];
	return goal;
}

struct clean_run {
	struct state before[2], after[2];
	struct libpuk_restore_report report;
};

/* Returns what is wrong with one run, or NULL. *@struck: the fault happened. */
static const char *try_fault(struct field *field, const struct clean_run *clean,
			     const char *fault, int after_count, bool *struck)
{
	bool interrupt = !strcmp(fault, INTERRUPT), confirmed, in_doubt;
	struct state before[2], after[2], goal;
	const char *link;
	int err;

	set_up(field, before);
	goal = goal_for(before, clean->before, clean->after);
	safe_points_left = after_count;
	if (interrupt)
		libpuk_reader_set_interrupt(field->reader, interrupted, NULL);
	else
		emu_ask(&field->emu, "fault %s after=%d", fault, after_count);
	err = scenario->run(field);
	confirmed = libpuk_tag_confirmed(field->tag);
	in_doubt = err ? libpuk_error_unconfirmed() : !confirmed;
	libpuk_reader_set_interrupt(field->reader, NULL, NULL);
	*struck = interrupt ? safe_points_left < 0 :
			      emu_stat(&field->emu, "faults") > 0;
	read_states(field, after);

	/* TIRIS has no addresses, so there it must only be reported. */
	if (!same(&before[1], &after[1]) &&
	    !(libpuk_tag_identity(field->tag)->family == PUK_FAMILY_TIRIS &&
	      err && in_doubt))
		return "the other tag was changed";
	if (!err && confirmed && !same(after, &goal))
		return "confirmed, but the tag differs";
	if (interrupt && *struck && (err != -EINTR || in_doubt))
		return "an interrupt did not stop it cleanly";
	if (has_report && !report_is_true(field, before, after, &clean->report,
					  &goal))
		return "the report is wrong";
	if (!has_report && err && !in_doubt && confirmed && !same(before, after))
		return "it failed plainly, but the tag was changed";
	if (!err && confirmed)
		return NULL;

	emu_ask(&field->emu, "fault clear");
	emu_ask(&field->emu, "remove all");
	emu_ask(&field->emu, "insert %s", field->id);
	link = scenario->run == write_link ? field_read_link(field) : "";
	if (*link && strcmp(link, "tel:1") != 0 && strcmp(link, NEW_LINK) != 0 &&
	    strstr(scenario->spec, OLD_LINK))
		return "the NDEF message is broken";
	err = scenario->run(field);
	read_states(field, after);
	return err || !same(after, &goal) ? "a second run did not finish" : NULL;
}

static void sweep(struct __test_metadata *_metadata, struct field *field,
		  const struct scenario *which, const char *const *faults)
{
	struct clean_run clean;
	int runs = 0;

	scenario = which;
	set_up(field, clean.before);
	ASSERT_EQ(0, scenario->run(field))
		TH_LOG("%s: %s", scenario->spec, libpuk_error_message());
	read_states(field, clean.after);
	clean.report = report;
	ASSERT_FALSE(same(clean.before, clean.after));

	for (; *faults; faults++) {
		bool struck = true;

		for (int after = 0; struck; after++) {
			const char *wrong = try_fault(field, &clean, *faults,
						      after, &struck);

			EXPECT_EQ(NULL, wrong)
				TH_LOG("%s, %s after %d: %s (%s)", scenario->spec,
				       *faults, after, wrong,
				       libpuk_error_message());
			runs += struck;
		}
	}
	EXPECT_LT(0, runs);
}

static const char *const all_faults[] = {
	"swap", "pull", "weak-write", INTERRUPT, "leave", "pull-before", "miss",
	"miss count=4", "late-double", NULL
};

/* sweep-all.sh asks for every fault; "make test" has time only for @fault. */
#define SWEEP(model, name, fault, ...)					\
	JOB(name)							\
	{								\
		field_start(&self->field, model);			\
		sweep(_metadata, &self->field,				\
		      &(const struct scenario){ .spec = __VA_ARGS__ },	\
		      getenv("SWEEP_ALL") ? all_faults :		\
		      (const char *const[]){ fault, NULL });		\
	}

SWEEP("hf", write_with_the_option_flag, "late-double",
      "hfi-standard", write_block, 2)
SWEEP("hf", write_without_the_option_flag, "swap", "slix-l", write_block, 2)
SWEEP("hf", write_tagit, "swap", "tagit", write_block, 2)
SWEEP("hf", write_picotag, "swap", "picotag,blocks=8", write_block, 6)
SWEEP("tiris", write_tiris, "swap", "tiris-multipage,blocks=3", write_block, 2)
SWEEP("mega", write_on_mega, "pull", "slix-l", write_block, 2)
SWEEP("hf", lock_iso15693, "weak-write", "slix-l", lock_block, 2)
SWEEP("hf", lock_tagit, "pull", "tagit", lock_block, 2)
SWEEP("tiris", lock_tiris, "swap", "tiris-multipage,blocks=3", lock_block, 2)
SWEEP("hf", write_the_afi, "swap", "slix-l", write_afi)
SWEEP("mega", write_the_afi_on_mega, "weak-write", "slix-l", write_afi)
SWEEP("hf", restore_with_the_option_flag, INTERRUPT,
      "hfi-plus,blocks=8", restore, 5)
SWEEP("hf", restore_without_the_option_flag, "swap",
      "slix,blocks=8", restore, 5)
SWEEP("hf", restore_tagit, "pull", "tagit", restore, 2)
SWEEP("mega", restore_on_mega, "pull", "slix-l", restore, 2)
SWEEP("hf", write_a_run_of_bytes, "weak-write", "hfi-standard", write_bytes)
SWEEP("hf", wipe_iso15693, "pull", "slix,blocks=5,fill=ff", wipe)
SWEEP("tiris", wipe_tiris, "pull", "tiris-multipage,blocks=3,fill=ff", wipe)
SWEEP("hf", format_and_write_a_link, "weak-write", "slix,blocks=8", write_link)
SWEEP("hf", replace_a_link, INTERRUPT,
      "hfi-plus,blocks=8," OLD_LINK, write_link)
SWEEP("mega", replace_a_link_on_mega, "weak-write",
      "slix-l," OLD_LINK, write_link)
SWEEP("hf", lock_a_link, "pull", "slix,blocks=8," OLD_LINK, lock_link)

TEST_HARNESS_MAIN
