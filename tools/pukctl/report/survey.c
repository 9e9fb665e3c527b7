// SPDX-License-Identifier: GPL-2.0-only
/* doctor --report: every harmless command, with its frames and times */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "attach/connect.h"
#include "cli/describe.h"
#include "host/system.h"
#include "monitor/traffic.h"

#define DEFAULT_FILE	"puk-report.txt"
#define BUTTON_MS	10000
/* Longer than a PUK stays awake, so that its next answer shows the delay */
#define DOZE_MS		600
#define SILENCE_MAX	3
#define TAGS_MAX	64
#define RUN		2	/* blocks in one command */

union argument {
	struct puk_header hdr;
	struct puk_tag_command command;
	struct puk_block block;
	struct puk_iso15693_blocks blocks;
	struct puk_tiris tiris;
	struct puk_mega_memory memory;
	struct puk_inventory inventory;	/* the largest */
};

struct survey {
	struct call *call;
	const struct puk_info *info;
	int trace_fd;
	struct puk_tag tags[TAGS_MAX];
	size_t tag_count;
	unsigned int steps, silences;
};

struct step {
	const char *name;
	unsigned long request;
	/* The step is for a tag of this family, addressed where that can be. */
	enum puk_family family;
	uint32_t flags;
	unsigned int block;
	/* The ioctl that undoes it, without which the step is left out */
	unsigned long undo;
};

#define ISO	PUK_FAMILY_ISO15693
#define LAST	(PUK_BLOCKS_MAX - 1)

static const struct step steps[] = {
	{ .name = "version", PUK_READER_GET_VERSION },
	{ .name = "serial number", PUK_READER_READ_SERIAL },
	{ .name = "status", PUK_MEGA_GET_STATUS },
	{ .name = "address", PUK_MEGA_GET_ADDRESS },
	{ .name = "clock", PUK_MEGA_GET_CLOCK },
	{ .name = "reader memory", PUK_MEGA_READ_MEMORY },
	{ .name = "one UID", PUK_MEGA_READ_UID },
	{ .name = "all UIDs", PUK_MEGA_READ_UIDS },

	{ .name = "Tag-it poll", PUK_TAGIT_SID_POLL },
	{ .name = "Tag-it poll with versions", PUK_TAGIT_SID_POLL,
	  .flags = PUK_TAGIT_F_INFO },
	{ .name = "Tag-it version", PUK_TAGIT_GET_VERSION, PUK_FAMILY_TAGIT },
	{ .name = "Tag-it block 0", PUK_TAGIT_READ_BLOCK, PUK_FAMILY_TAGIT },
	{ .name = "Tag-it block 255", PUK_TAGIT_READ_BLOCK, PUK_FAMILY_TAGIT,
	  .block = LAST },

	{ .name = "TIRIS read", PUK_TIRIS_READ },
	{ .name = "TIRIS page 1", PUK_TIRIS_READ_PAGE, PUK_FAMILY_TIRIS,
	  .block = 1 },
	{ .name = "TIRIS page 17", PUK_TIRIS_READ_PAGE, PUK_FAMILY_TIRIS,
	  .block = PUK_TIRIS_PAGES },

	{ .name = "ISO 15693 inventory", PUK_ISO15693_INVENTORY },
	{ .name = "ISO 15693 system information", PUK_ISO15693_GET_SYSTEM_INFO, ISO },
	{ .name = "ISO 15693 block 0", PUK_ISO15693_READ_BLOCK, ISO },
	{ .name = "ISO 15693 block 0 with its lock", PUK_ISO15693_READ_BLOCK, ISO,
	  PUK_ISO15693_F_OPTION },
	{ .name = "ISO 15693 block 64", PUK_ISO15693_READ_BLOCK, ISO, .block = 64 },
	{ .name = "ISO 15693 block 255", PUK_ISO15693_READ_BLOCK, ISO,
	  .block = LAST },
	{ .name = "ISO 15693 two blocks", PUK_ISO15693_READ_BLOCKS, ISO },
	{ .name = "ISO 15693 lock status", PUK_ISO15693_GET_LOCK_STATUS, ISO },
	{ .name = "ISO 15693 select", PUK_ISO15693_SELECT, ISO },
	{ .name = "ISO 15693 stay quiet", PUK_ISO15693_STAY_QUIET, ISO,
	  .undo = PUK_ISO15693_RESET_TO_READY },
	{ .name = "ISO 15693 reset to ready", PUK_ISO15693_RESET_TO_READY, ISO },

	{ .name = "PicoTag anticollision", PUK_PICOTAG_ANTICOLLISION },
	{ .name = "PicoTag select", PUK_PICOTAG_SELECT, PUK_FAMILY_PICOTAG },
	{ .name = "PicoTag block 0", PUK_PICOTAG_READ_BLOCK, PUK_FAMILY_PICOTAG },
	{ .name = "PicoTag halt", PUK_PICOTAG_HALT, PUK_FAMILY_PICOTAG },
	{ .name = "PicoTag select after halt", PUK_PICOTAG_SELECT,
	  PUK_FAMILY_PICOTAG },

	{ .name = "EM4102 read", PUK_EM4102_READ },
};

static void print_traffic_so_far(const struct survey *survey)
{
	struct trace_event event;

	while (trace_next(&event))
		print_traffic(survey->call, &event);
}

static void print_pair(const struct call *call, const char *key,
		       const char *text)
{
	struct json_object *record = record_new();

	add_text(record, key, text);
	print_record(call, record);
}

static void begin_step(const struct survey *survey, const char *name)
{
	print_traffic_so_far(survey);
	if (!survey->call->json)
		putchar('\n');
	print_pair(survey->call, "step", name);
}

static int send_command(struct survey *survey, const char *name,
			unsigned long request, void *argument)
{
	struct json_object *record = record_new();
	int64_t began;
	int err;

	begin_step(survey, name);
	began = now_ms();
	err = libpuk_command(survey->call->reader, request, argument);
	add_text(record, "result", err ? libpuk_error_message() : "done");
	add_number(record, "ms", now_ms() - began);
	print_traffic_so_far(survey);
	print_record(survey->call, record);
	survey->steps++;
	survey->silences = err == -ETIMEDOUT || err == -ENODEV ?
			   survey->silences + 1 : 0;
	return err;
}

static const struct puk_tag *first_tag(const struct survey *survey,
				       enum puk_family family)
{
	for (size_t i = 0; i < survey->tag_count; i++)
		if (survey->tags[i].family == family)
			return &survey->tags[i];
	return NULL;
}

/* All commands for a tag have their target right after the header. */
static void fill_in(const struct step *step, const struct puk_tag *tag,
		    union argument *argument)
{
	memset(argument, 0, sizeof(*argument));
	argument->hdr.flags = step->flags;
	if (tag && tag->family != PUK_FAMILY_TIRIS &&
	    (tag->family != PUK_FAMILY_PICOTAG ||
	     step->request == PUK_PICOTAG_SELECT))
		argument->command.target = (struct puk_target){
			.id = tag->id,
			.mode = PUK_TARGET_ID,
		};
	if (step->request == PUK_TIRIS_READ_PAGE)
		argument->tiris.page = step->block;
	else if (step->request == PUK_MEGA_READ_MEMORY)
		argument->memory.count = PUK_MEGA_MEMORY_MAX;
	else if (step->block)
		argument->block.block = step->block;
}

static void take_step(struct survey *survey, const struct step *step,
		      unsigned int *block_size)
{
	const struct puk_tag *tag = first_tag(survey, step->family);
	const struct puk_info *info = survey->info;
	uint8_t data[RUN * PUK_BLOCK_SIZE_MAX];
	union argument argument;

	if (!PUK_INFO_HAS_IOCTL(info, step->request) ||
	    (step->undo && !PUK_INFO_HAS_IOCTL(info, step->undo)) ||
	    (step->flags && info->protocol == PUK_PROTOCOL_MEGA))
		return;
	if (step->family && !tag) {
		begin_step(survey, step->name);
		print_pair(survey->call, "skipped", "no such tag is in the field");
		return;
	}
	fill_in(step, tag, &argument);
	if (step->request == PUK_ISO15693_READ_BLOCKS) {
		argument.blocks.count = RUN;
		argument.blocks.block_size = *block_size;
		argument.blocks.data = (uintptr_t)data;
	} else if (step->request == PUK_ISO15693_GET_LOCK_STATUS) {
		argument.blocks.count = RUN;
		argument.blocks.locks = (uintptr_t)data;
	}
	if (!send_command(survey, step->name, step->request, &argument) &&
	    step->request == PUK_ISO15693_READ_BLOCK)
		*block_size = argument.block.size;
}

/* The answers that identification and getting back in step rely on */
static void ask_the_impossible(struct survey *survey)
{
	struct puk_raw destination = { .destination = 0x80, .command = 0x40 };
	struct puk_raw command = {
		.destination = __builtin_ctz(survey->info->families),
		.command = 0x7f,
	};

	send_command(survey, "unknown destination", PUK_RAW, &destination);
	send_command(survey, "unknown tag command", PUK_RAW, &command);
}

static void take_steps(struct survey *survey)
{
	struct puk_scan scan = {
		.tags = (uintptr_t)survey->tags,
		.capacity = TAGS_MAX,
	};
	struct puk_version version = {};
	unsigned int block_size = 4;

	if (PUK_INFO_HAS_IOCTL(survey->info, PUK_SCAN) &&
	    !send_command(survey, "scan", PUK_SCAN, &scan))
		survey->tag_count = scan.total < TAGS_MAX ? scan.total : TAGS_MAX;
	for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
		if (survey->silences >= SILENCE_MAX)
			return;
		take_step(survey, &steps[i], &block_size);
	}
	if (survey->info->protocol == PUK_PROTOCOL_TSL && survey->info->families)
		ask_the_impossible(survey);
	if (survey->info->features & PUK_FEATURE_BUTTON) {
		wait_until(NULL, 0, now_ms() + DOZE_MS);
		send_command(survey, "version after a pause",
			     PUK_READER_GET_VERSION, &version);
	}
}

/* The layout of a button line is not published, and takes a person to see. */
static void await_button(struct survey *survey)
{
	struct pollfd ready = { .fd = survey->trace_fd, .events = POLLIN };
	struct puk_watch watch = { .hdr.flags = PUK_WATCH_F_BUTTON };
	int64_t deadline = now_ms() + BUTTON_MS;

	if (!(survey->info->features & PUK_FEATURE_BUTTON) ||
	    !isatty(STDIN_FILENO) ||
	    libpuk_command(survey->call->reader, PUK_WATCH, &watch))
		return;
	begin_step(survey, "button");
	note("hold a tag to the reader and press its button within %d s",
	     BUTTON_MS / 1000);
	while (now_ms() < deadline && wait_until(&ready, 1, deadline))
		print_traffic_so_far(survey);
}

static void print_heading(const struct survey *survey)
{
	struct json_object *record = record_new();
	struct utsname system;

	uname(&system);
	add_text(record, "pukctl", PUK_VERSION);
	add_format(record, "kernel", "%s %s", system.release, system.machine);
	add_reader(record, survey->call->reader);
	add_revision(record, "firmware", &survey->info->firmware);
	add_revision(record, "loader", &survey->info->loader);
	print_record(survey->call, record);
}

static int run_survey(struct survey *survey)
{
	struct libpuk_reader *reader = survey->call->reader;
	struct problem problem;
	int err;

	err = libpuk_reader_claim(reader);
	if (err)
		return check(err);
	catch_stop_signals();
	survey->trace_fd = trace_start(libpuk_reader_device(reader), &problem);
	if (survey->trace_fd < 0)
		return complain(&problem);
	print_heading(survey);
	take_steps(survey);
	libpuk_reader_release(reader);
	await_button(survey);
	trace_stop();
	return STATUS_DONE;
}

/* The records print to standard output, so that is lent to a new file. */
static int survey_into(struct survey *survey, const char *path)
{
	int status, fd, terminal;
	char *draft;

	if (asprintf(&draft, "%s.XXXXXX", path) < 0)
		return fail(STATUS_FAILED, "out of memory");
	fd = mkstemp(draft);
	if (fd < 0) {
		free(draft);
		return fail(STATUS_FAILED, "cannot write %s: %m", path);
	}
	terminal = dup(STDOUT_FILENO);
	dup2(fd, STDOUT_FILENO);
	status = run_survey(survey);
	if (!status && (fflush(stdout) || ferror(stdout) || fchmod(fd, 0644) ||
			fsync(fd) || rename(draft, path)))
		status = fail(STATUS_FAILED, "cannot write %s: %m", path);
	if (status)
		unlink(draft);
	dup2(terminal, STDOUT_FILENO);
	close(terminal);
	close(fd);
	free(draft);
	return status;
}

int write_survey(struct call *call)
{
	const char *path = option(call, "output") ?: DEFAULT_FILE;
	struct survey survey = { .call = call };
	struct stat st;
	int status;

	if (!stat(path, &st) && !S_ISREG(st.st_mode))
		return fail(STATUS_USAGE,
			    "%s is not a file; '-o -' prints the report", path);
	call->device = call->args[0] ?: call->device;
	status = open_reader(call, 0);
	if (status)
		return status;
	survey.info = libpuk_reader_info(call->reader);
	status = strcmp(path, "-") ? survey_into(&survey, path) :
				     run_survey(&survey);
	if (status)
		return status;
	if (strcmp(path, "-") != 0)
		note("wrote %u commands to %s; it holds the reader's serial number, tag ids and a few blocks",
		     survey.steps, path);
	if (survey.silences)
		return fail(STATUS_NO_READER, "the reader stopped answering");
	return STATUS_DONE;
}
