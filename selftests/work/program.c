// SPDX-License-Identifier: GPL-2.0-only
/*
 * The promises of a run of tags, judged by what the emulator says that the tags
 * hold: no row reaches two tags, and no tag gets two rows.
 */
#include <stdarg.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>

#include "../jobs/field.h"
#include "../lib/util.h"
#include "files.h"
#include "kselftest_harness.h"

#define TAGS		3
#define STEPS_MAX	8
#define ASK(...)	emu_ask(&field.emu, __VA_ARGS__)

static const char *const ids[TAGS] = {
	"E004030000000001", "E004030000000002", "E004030000000003",
};

/* Each row is named by its last letter. */
static const char links[] = "uri\nx:a\nx:b\nx:c\n";
static const char items[] = "item,afi\na,07\nb,07\nc,07\n";

static struct field field;
static struct libpuk_program *program;
static const struct libpuk_program_event *event;

/* If not 0, the process dies at this call of the two below. */
static int calls_to_live;

static void count_call(void)
{
	if (calls_to_live && !--calls_to_live)
		raise(SIGKILL);
}

int ioctl(int fd, unsigned long request, ...)
{
	va_list args;
	void *arg;

	va_start(args, request);
	arg = va_arg(args, void *);
	va_end(args);
	count_call();
	return (int)syscall(SYS_ioctl, fd, request, arg);
}

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name) */
int fdatasync(int fd)
{
	count_call();
	return (int)syscall(SYS_fdatasync, fd);
}

static void start_run(unsigned int flags)
{
	struct libpuk_program_options options = {
		.flags = flags, .model = LIBPUK_ITEM_ISO28560_2
	};

	libpuk_program_free(program);
	if (libpuk_program_new("list", "log", &options, &program))
		fail("%s", libpuk_error_message());
}

/* Blank tags, none of them in the field, and a new log */
static void reset(const char *list)
{
	libpuk_program_free(program);
	program = NULL;
	ASK("fault clear");
	ASK("add slix-l");
	ASK("delete all");
	for (int i = 0; i < TAGS; i++)
		ASK("add slix-l,id=%s", ids[i]);
	ASK("remove all");
	put_file("list", list);
	unlink("log");
}

static int next_result(void)
{
	int result = LIBPUK_PROGRAM_IDLE;

	for (int i = 0; i < STEPS_MAX && result == LIBPUK_PROGRAM_IDLE; i++)
		result = libpuk_program_step(program, field.reader, &event);
	return result;
}

static void take_away(void)
{
	ASK("remove all");
	for (int i = 0; i < 2; i++)
		MUST(libpuk_program_step(program, field.reader, &event));
}

static int offer(int tag)
{
	take_away();
	ASK("insert %s", ids[tag]);
	return next_result();
}

static char row_on(int tag)
{
	const char *text = ASK("dump %s", ids[tag]);
	const struct libpuk_ndef_record *record;
	struct libpuk_ndef *message;
	struct libpuk_dump *dump;
	struct libpuk_item *item;
	char row = '-';

	MUST(libpuk_dump_decode(text, strlen(text), LIBPUK_FORMAT_PUK, &dump));
	if (!libpuk_item_from_dump(dump, &item)) {
		row = libpuk_item_get(item, "item")[0];
		libpuk_item_free(item);
	} else if (!libpuk_ndef_from_dump(dump, &message)) {
		record = libpuk_ndef_get(message, 0);
		if (record)
			row = record->text.data[record->text.size - 1];
		libpuk_ndef_free(message);
	}
	libpuk_dump_free(dump);
	return row;
}

static const char *rows_on_tags(void)
{
	static char rows[TAGS + 1];

	for (int i = 0; i < TAGS; i++)
		rows[i] = row_on(i);
	return rows;
}

FIXTURE(run) {};

FIXTURE_SETUP(run)
{
	field_start(&field, "hf");
	enter_scratch();
}

FIXTURE_TEARDOWN(run)
{
	libpuk_program_free(program);
	field_stop(&field);
	leave_scratch();
}

#define RUN(name) TEST_F_TIMEOUT(run, name, 400)

RUN(a_tag_that_stays_or_is_put_back_gets_no_second_row)
{
	reset(links);
	start_run(LIBPUK_PROGRAM_OVERWRITE);
	EXPECT_EQ(LIBPUK_PROGRAM_DONE, offer(0));
	EXPECT_EQ(LIBPUK_PROGRAM_IDLE, next_result());
	EXPECT_EQ(LIBPUK_PROGRAM_DONE, offer(1));
	EXPECT_EQ(LIBPUK_PROGRAM_ALREADY, offer(0));
	EXPECT_EQ(2, event->row);
	start_run(LIBPUK_PROGRAM_OVERWRITE);
	EXPECT_EQ(LIBPUK_PROGRAM_ALREADY, offer(1));
	EXPECT_STREQ("ab-", rows_on_tags());
}

RUN(two_new_tags_wait_until_one_is_taken_away)
{
	reset(links);
	start_run(0);
	ASK("insert all");
	EXPECT_EQ(LIBPUK_PROGRAM_SEVERAL, next_result());
	ASK("remove %s", ids[0]);
	EXPECT_EQ(LIBPUK_PROGRAM_IDLE, next_result());
	EXPECT_STREQ("---", rows_on_tags());
	ASK("remove %s", ids[1]);
	EXPECT_EQ(LIBPUK_PROGRAM_DONE, next_result());
	EXPECT_STREQ("--a", rows_on_tags());
}

RUN(other_data_is_overwritten_only_on_request)
{
	reset(links);
	ASK("poke %s 7 00000001", ids[0]);
	start_run(0);
	EXPECT_EQ(LIBPUK_PROGRAM_REFUSED, offer(0));
	EXPECT_STREQ("other-data", libpuk_error_cause());
	EXPECT_EQ(0, emu_stat(&field.emu, "changes"));
	EXPECT_EQ(LIBPUK_PROGRAM_DONE, offer(1));
	start_run(LIBPUK_PROGRAM_OVERWRITE);
	EXPECT_EQ(LIBPUK_PROGRAM_DONE, offer(0));
	EXPECT_STREQ("ba-", rows_on_tags());
}

RUN(a_tag_is_not_blank_if_its_container_has_a_proprietary_item)
{
	reset(items);
	ASK("poke %s 0 E1400400", ids[0]);
	ASK("poke %s 1 FD01AAFE", ids[0]);
	ASK("poke %s 0 E1400400", ids[1]);
	ASK("poke %s 1 0300FE00", ids[1]);
	start_run(0);
	EXPECT_EQ(LIBPUK_PROGRAM_REFUSED, offer(0));
	EXPECT_EQ(LIBPUK_PROGRAM_DONE, offer(1));
}

RUN(a_tag_that_takes_nothing_uses_up_no_row)
{
	reset(links);
	start_run(0);
	ASK("fault weak-write count=always");
	EXPECT_EQ(LIBPUK_PROGRAM_REFUSED, offer(0));
	ASK("fault clear");
	start_run(0);
	EXPECT_EQ(LIBPUK_PROGRAM_DONE, offer(1));
	EXPECT_STREQ("-a-", rows_on_tags());
}

/* Tag 0 was cut off. Another comes first, and then tag 0 again. */
static void finish_both(struct __test_metadata *_metadata)
{
	char cut_off = row_on(0);
	const char *rows;
	int result;

	EXPECT_EQ(LIBPUK_PROGRAM_DONE, offer(1));
	EXPECT_NE(cut_off, row_on(1));
	result = offer(0);
	EXPECT_TRUE(result == LIBPUK_PROGRAM_DONE ||
		    result == LIBPUK_PROGRAM_ALREADY)
	TH_LOG("%s", libpuk_error_message());
	rows = rows_on_tags();
	EXPECT_TRUE(!strcmp(rows, "ab-") ||
		    (cut_off == '-' && !strcmp(rows, "ba-")))
	TH_LOG("the tags hold %s, and the log is\n%s", rows, get_file("log"));
}

static void pull_at_each_write(struct __test_metadata *_metadata,
			       const char *list, const char *fault)
{
	for (int writes = 0;; writes++) {
		reset(list);
		start_run(0);
		ASK("fault %s after=%d", fault, writes);
		if (offer(0) == LIBPUK_PROGRAM_DONE) {
			EXPECT_GE(writes, 4);
			return;
		}
		ASSERT_LT(writes, 20);
		finish_both(_metadata);
	}
}

RUN(a_tag_pulled_at_any_write_keeps_its_row)
{
	pull_at_each_write(_metadata, links, "pull");
	pull_at_each_write(_metadata, items, "pull");
	if (getenv("PUK_THOROUGH")) {
		pull_at_each_write(_metadata, links, "pull-before");
		pull_at_each_write(_metadata, items, "pull-before");
	}
}

/* Return: whether the run was killed before it had finished tag 0. */
static bool run_until_call(int calls)
{
	int status;
	pid_t child;

	ASK("insert %s", ids[0]);
	child = (pid_t)MUST(fork());
	if (!child) {
		if (libpuk_reader_open(libpuk_reader_device(field.reader), 0,
				       &field.reader))
			_exit(1);
		start_run(0);
		calls_to_live = calls;
		_exit(next_result() != LIBPUK_PROGRAM_DONE);
	}
	MUST(waitpid(child, &status, 0));
	if (WIFEXITED(status) && WEXITSTATUS(status))
		fail("the run failed by itself");
	return WIFSIGNALED(status);
}

static void kill_at_each_call(struct __test_metadata *_metadata,
			      const char *list, int stride)
{
	int calls = 1;

	for (reset(list); run_until_call(calls); reset(list)) {
		start_run(0);
		finish_both(_metadata);
		calls += stride;
	}
	TH_LOG("killed at %d points", calls / stride);
	EXPECT_GT(calls, 20);
}

RUN(a_run_killed_at_any_point_continues_from_its_log)
{
	kill_at_each_call(_metadata, links, getenv("PUK_THOROUGH") ? 1 : 3);
	if (getenv("PUK_THOROUGH"))
		kill_at_each_call(_metadata, items, 1);
}

RUN(a_torn_done_line_leaves_the_row_with_its_tag)
{
	struct puk_tag tag;

	reset(items);
	start_run(0);
	EXPECT_EQ(LIBPUK_PROGRAM_DONE, offer(0));
	MUST(truncate("log", (off_t)strlen(get_file("log")) - 5));
	start_run(0);
	EXPECT_EQ(2, libpuk_program_unfinished(program, 0, &tag));
	finish_both(_metadata);
}

RUN(a_new_tag_is_read_only_once)
{
	reset(links);
	start_run(0);
	take_away();
	ASK("clear");
	EXPECT_EQ(LIBPUK_PROGRAM_DONE, offer(0));
	/* This chip has no multi-block read: 8 blocks, and one for each write. */
	EXPECT_EQ(8 + emu_stat(&field.emu, "tag_writes"),
		  emu_stat(&field.emu, "cmd.0420"));
}

RUN(nothing_is_written_if_the_log_cannot_be)
{
	reset(links);
	start_run(0);
	unlink("log");
	EXPECT_EQ(-ESTALE, offer(0));
	EXPECT_EQ(0, emu_stat(&field.emu, "changes"));
}

TEST_HARNESS_MAIN
