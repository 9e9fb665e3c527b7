// SPDX-License-Identifier: GPL-2.0-only
/* The report on an attached reader: every harmless ioctl, with frames and times */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "../../../include/puk/arg.h"
#include "attach/connect.h"
#include "cli/describe.h"
#include "host/system.h"
#include "monitor/traffic.h"
#include "report/file.h"
#include "report/report.h"

#define BUTTON_MS	10000
/* Longer than a PUK stays awake, so that its next answer shows the delay */
#define POWER_SAVE_IDLE_MS	600
/* The report ends after this many unanswered commands in a row. */
#define TIMEOUTS_MAX	3
#define TAGS_MAX	64
#define MULTI_BLOCKS	2	/* blocks in a multi-block command */

struct survey {
	struct call *call;
	const struct puk_info *info;
	int trace_fd;
	struct puk_tag tags[TAGS_MAX];
	size_t tag_count;
	unsigned int steps, timeouts;
};

struct step {
	const char *name;
	unsigned long request;
	/* The step needs a tag of this family, and addresses it if it can. */
	enum puk_family family;
	uint32_t flags;
	unsigned int block;
	/* The ioctl that undoes it, without which the step is left out */
	unsigned long undo;
};

#define ISO	PUK_FAMILY_ISO15693
#define LAST_BLOCK	(PUK_BLOCKS_MAX - 1)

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
	  .block = LAST_BLOCK },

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
	  .block = LAST_BLOCK },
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

static void begin_step(const struct survey *survey, const char *name)
{
	print_traffic_so_far(survey);
	report_step(survey->call, name);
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
	survey->timeouts = err == -ETIMEDOUT || err == -ENODEV ?
			   survey->timeouts + 1 : 0;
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
static void build_argument(const struct step *step, const struct puk_tag *tag,
		    union puk_arg *argument)
{
	memset(argument, 0, sizeof(*argument));
	argument->hdr.flags = step->flags;
	if (tag && tag->family != PUK_FAMILY_TIRIS &&
	    (tag->family != PUK_FAMILY_PICOTAG ||
	     step->request == PUK_PICOTAG_SELECT))
		argument->tag.target = (struct puk_target){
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

static void run_step(struct survey *survey, const struct step *step,
		      unsigned int *block_size)
{
	const struct puk_tag *tag = first_tag(survey, step->family);
	const struct puk_info *info = survey->info;
	uint8_t data[MULTI_BLOCKS * PUK_BLOCK_SIZE_MAX];
	union puk_arg argument;

	if (!PUK_INFO_HAS_IOCTL(info, step->request) ||
	    (step->undo && !PUK_INFO_HAS_IOCTL(info, step->undo)) ||
	    (step->flags && info->protocol == PUK_PROTOCOL_MEGA))
		return;
	if (step->family && !tag) {
		begin_step(survey, step->name);
		report_line(survey->call, "skipped", "no such tag is in the field");
		return;
	}
	build_argument(step, tag, &argument);
	if (step->request == PUK_ISO15693_READ_BLOCKS) {
		argument.blocks.count = MULTI_BLOCKS;
		argument.blocks.block_size = *block_size;
		argument.blocks.data = (uintptr_t)data;
	} else if (step->request == PUK_ISO15693_GET_LOCK_STATUS) {
		argument.blocks.count = MULTI_BLOCKS;
		argument.blocks.locks = (uintptr_t)data;
	}
	if (!send_command(survey, step->name, step->request, &argument) &&
	    step->request == PUK_ISO15693_READ_BLOCK)
		*block_size = argument.block.size;
}

/* Identification and the nonce fence use the replies to these. */
static void send_unknown_commands(struct survey *survey)
{
	struct puk_raw destination = { .destination = 0x80, .command = 0x40 };
	struct puk_raw command = {
		.destination = __builtin_ctz(survey->info->families),
		.command = 0x7f,
	};

	send_command(survey, "unknown destination", PUK_RAW, &destination);
	send_command(survey, "unknown tag command", PUK_RAW, &command);
}

static void run_steps(struct survey *survey)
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
		if (survey->timeouts >= TIMEOUTS_MAX)
			return;
		run_step(survey, &steps[i], &block_size);
	}
	if (survey->info->protocol == PUK_PROTOCOL_TSL && survey->info->families)
		send_unknown_commands(survey);
	if (survey->info->features & PUK_FEATURE_BUTTON) {
		wait_until(NULL, 0, now_ms() + POWER_SAVE_IDLE_MS);
		send_command(survey, "version after a pause",
			     PUK_READER_GET_VERSION, &version);
	}
}

/* The layout of a button line is not published, so ask the user for one. */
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
	struct json_object *record = report_heading();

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
	run_steps(survey);
	libpuk_reader_release(reader);
	await_button(survey);
	trace_stop();
	return STATUS_DONE;
}

int report_attached(struct call *call)
{
	struct survey survey = { .call = call };
	struct report_file file;
	int status;

	status = open_reader(call, 0);
	if (status)
		return status;
	survey.info = libpuk_reader_info(call->reader);
	status = report_file_open(&file, call);
	if (status)
		return status;
	status = report_file_close(&file, run_survey(&survey));
	if (status)
		return status;
	if (file.path)
		note("wrote %u commands to %s; it holds the reader's serial number, tag ids and a few blocks",
		     survey.steps, file.path);
	if (survey.timeouts)
		return fail(STATUS_NO_READER, "the reader stopped answering");
	return STATUS_DONE;
}
