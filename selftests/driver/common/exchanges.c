// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "exchanges.h"
#include "arguments.h"

const unsigned long general[] = {
	PUK_GET_INFO, PUK_CLAIM, PUK_RELEASE, PUK_SCAN, PUK_WATCH, PUK_RAW,
};

/* A row belongs to the first entry that its name starts with. */
static const struct {
	const char *prefix;
	unsigned long ioctl;
	enum access access;
	const struct shape *shape;
} commands[] = {
#define COMMAND(prefix, ioctl, access, shape) \
	{ prefix, PUK_##ioctl, access, &shape##_shape }
	COMMAND("version", READER_GET_VERSION, REPEATABLE, version),
	COMMAND("read-serial", READER_READ_SERIAL, REPEATABLE, serial),
	COMMAND("carrier", READER_SET_CARRIER, CHANGE, carrier),
	COMMAND("configure", READER_CONFIGURE, CHANGE, configure),
	COMMAND("power-save-on", READER_POWER_SAVE_ON, CHANGE, plain),
	COMMAND("power-save-off", READER_POWER_SAVE_OFF, CHANGE, plain),
	COMMAND("write-serial", READER_WRITE_SERIAL, PRIVILEGED, serial),
	COMMAND("reset", READER_RESET, CHANGE, plain),
	COMMAND("flash-block", READER_WRITE_FLASH, PRIVILEGED, flash),
	COMMAND("enter-loader", READER_ENTER_LOADER, PRIVILEGED, plain),

	COMMAND("tagit-get-block", TAGIT_READ_BLOCK, REPEATABLE, block),
	COMMAND("tagit-get-version", TAGIT_GET_VERSION, REPEATABLE, tagit),
	COMMAND("tagit-put-block-lock", TAGIT_WRITE_LOCK_BLOCK, CHANGE, block),
	COMMAND("tagit-put-block", TAGIT_WRITE_BLOCK, CHANGE, block),
	COMMAND("tagit-lock-block", TAGIT_LOCK_BLOCK, CHANGE, block),
	COMMAND("tagit-sid-poll", TAGIT_SID_POLL, REPEATABLE, inventory),
	COMMAND("tagit-quiet", TAGIT_STAY_QUIET, REPEATABLE, tag),

	COMMAND("tiris-charge-read", TIRIS_READ, REPEATABLE, tiris),
	COMMAND("tiris-write-page", TIRIS_WRITE_PAGE, CHANGE, tiris),
	COMMAND("tiris-write", TIRIS_WRITE, CHANGE, tiris),
	COMMAND("tiris-read-page", TIRIS_READ_PAGE, REPEATABLE, tiris),
	COMMAND("tiris-lock-page", TIRIS_LOCK_PAGE, CHANGE, tiris),

	COMMAND("iso-inventory", ISO15693_INVENTORY, REPEATABLE, inventory),
	COMMAND("iso-stay-quiet", ISO15693_STAY_QUIET, REPEATABLE, tag),
	COMMAND("iso-read-blocks", ISO15693_READ_BLOCKS, REPEATABLE, blocks),
	COMMAND("iso-read-block", ISO15693_READ_BLOCK, REPEATABLE, block),
	COMMAND("iso-write-blocks", ISO15693_WRITE_BLOCKS, CHANGE, blocks),
	COMMAND("iso-write-block", ISO15693_WRITE_BLOCK, CHANGE, block),
	COMMAND("iso-lock-block", ISO15693_LOCK_BLOCK, CHANGE, block),
	COMMAND("iso-select", ISO15693_SELECT, REPEATABLE, tag),
	COMMAND("iso-reset-to-ready", ISO15693_RESET_TO_READY, REPEATABLE, tag),
	COMMAND("iso-write-afi", ISO15693_WRITE_AFI, CHANGE, byte),
	COMMAND("iso-lock-afi", ISO15693_LOCK_AFI, CHANGE, tag),
	COMMAND("iso-write-dsfid", ISO15693_WRITE_DSFID, CHANGE, byte),
	COMMAND("iso-lock-dsfid", ISO15693_LOCK_DSFID, CHANGE, tag),
	COMMAND("iso-system-info", ISO15693_GET_SYSTEM_INFO, REPEATABLE, info),
	COMMAND("iso-security", ISO15693_GET_LOCK_STATUS, REPEATABLE, blocks),

	COMMAND("picotag-anticollision", PICOTAG_ANTICOLLISION, REPEATABLE, id),
	COMMAND("picotag-select", PICOTAG_SELECT, REPEATABLE, tag),
	COMMAND("picotag-halt", PICOTAG_HALT, ONCE, tag),
	COMMAND("picotag-read-block", PICOTAG_READ_BLOCK, REPEATABLE, block),
	COMMAND("picotag-write-block", PICOTAG_WRITE_BLOCK, CHANGE, block),
	COMMAND("em4102-read", EM4102_READ, REPEATABLE, id),

	COMMAND("status", MEGA_GET_STATUS, REPEATABLE, status),
	COMMAND("set-baud", MEGA_SET_BAUD, CHANGE, baud),
	COMMAND("set-clock", MEGA_SET_CLOCK, CHANGE, clock),
	COMMAND("get-clock", MEGA_GET_CLOCK, REPEATABLE, clock),
	COMMAND("set-address", MEGA_SET_ADDRESS, CHANGE, address),
	COMMAND("get-address", MEGA_GET_ADDRESS, REPEATABLE, address),
	COMMAND("auto-led", MEGA_SET_AUTO_LED, CHANGE, auto_led),
	COMMAND("outputs", MEGA_SET_OUTPUTS, CHANGE, outputs),
	COMMAND("write-memory", MEGA_WRITE_MEMORY, CHANGE, memory),
	COMMAND("read-memory", MEGA_READ_MEMORY, REPEATABLE, memory),
	COMMAND("read-uids", MEGA_READ_UIDS, REPEATABLE, uids),
	COMMAND("read-uid", MEGA_READ_UID, REPEATABLE, id),
	COMMAND("write-block-password", MEGA_WRITE_LOCKED_BLOCK, CHANGE,
		locked),
	COMMAND("write-block", ISO15693_WRITE_BLOCK, CHANGE, block),
	COMMAND("read-block", ISO15693_READ_BLOCK, REPEATABLE, block),
	COMMAND("write-afi", ISO15693_WRITE_AFI, CHANGE, byte),
	COMMAND("write-dsfid", ISO15693_WRITE_DSFID, CHANGE, byte),
	COMMAND("lock-afi", ISO15693_LOCK_AFI, CHANGE, tag),
	COMMAND("lock-dsfid", ISO15693_LOCK_DSFID, CHANGE, tag),
	COMMAND("lock-block", ISO15693_LOCK_BLOCK, CHANGE, block),
	COMMAND("stay-quiet", ISO15693_STAY_QUIET, REPEATABLE, tag),
};

static bool starts_with(const char *text, const char *prefix)
{
	return !strncmp(text, prefix, strlen(prefix));
}

static void parse_row(struct row *row, char *line)
{
	const char *readers;
	size_t i = 0;

	row->name = strsep(&line, "\t");
	readers = strsep(&line, "\t");
	row->asked = strsep(&line, "\t");
	row->request = strsep(&line, "\t");
	row->reply = strsep(&line, "\t");
	row->result = strsep(&line, "\t");
	if (!line)
		fail("row %s lacks columns", row->name);
	if (!strcmp(row->reply, "-"))
		row->reply = "";
	for_each_model(model)
		if (strstr(readers, model_name(model)))
			row->models |= 1U << model;

	while (!starts_with(row->name, commands[i].prefix))
		if (++i == ARRAY_SIZE(commands))
			fail("no ioctl is known for row %s", row->name);
	row->ioctl = commands[i].ioctl;
	row->access = commands[i].access;
	row->shape = commands[i].shape;
}

static size_t load(const char *path, struct row *table, size_t count)
{
	FILE *file = fopen(path, "re");
	char line[1024];

	if (!file || !fgets(line, sizeof(line), file))
		fail("%s: %m", path);
	while (fgets(line, sizeof(line), file)) {
		if (count == ROWS)
			fail("the tables have more than %d rows", ROWS);
		parse_row(&table[count++], strdup(line));
	}
	fclose(file);
	return count;
}

const struct row *rows(void)
{
	static struct row table[ROWS];
	static size_t count;

	if (!count) {
		count = load("selftests/data/tsl-exchanges.tsv", table, 0);
		count = load("selftests/data/mega-exchanges.tsv", table, count);
	}
	if (count != ROWS)
		fail("the tables have %zu rows, not %d", count, ROWS);
	return table;
}

bool row_has(const struct row *row, unsigned int model)
{
	return row->models >> model & 1;
}

bool row_works(const struct row *row, unsigned int model)
{
	if (row->ioctl == PUK_READER_WRITE_FLASH)
		return model == PUK_MODEL_UNKNOWN;
	if (model != PUK_MODEL_UNKNOWN)
		return row_has(row, model);
	return row_has(row, PUK_MODEL_TRIBAND) &&
	       (row->ioctl == PUK_READER_GET_VERSION ||
		row->ioctl == PUK_READER_RESET ||
		row->ioctl == PUK_READER_ENTER_LOADER);
}

unsigned int row_command(const struct row *row)
{
	return frame_command(hex("%s", row->request).data);
}

const struct row *row_named(const char *name, unsigned int model)
{
	for_each_row(row)
		if (!strcmp(row->name, name) && row_works(row, model))
			return row;
	fail("there is no row %s for %s", name, model_name(model));
}

bool row_has_target(const struct row *row)
{
	return row->shape->has_target;
}

size_t row_reserved(const struct row *row)
{
	return row->shape->reserved;
}

bool row_restarts(const struct row *row)
{
	return row->ioctl == PUK_READER_RESET ||
	       row->ioctl == PUK_READER_ENTER_LOADER ||
	       row->ioctl == PUK_READER_WRITE_SERIAL;
}

static __u32 iso_flags(const struct row *row)
{
	unsigned int radio = asked(row, "radio", 16) ?: 0x0a;

	return (was_asked(row, "option") ? PUK_ISO15693_F_OPTION : 0) |
	       (radio & 0x02 ? 0 : PUK_ISO15693_F_SLOW) |
	       (radio & 0x04 ? PUK_ISO15693_F_ONE_SUBCARRIER : 0) |
	       (radio & 0x08 ? 0 : PUK_ISO15693_F_MODULATION_10) |
	       (radio & 0x10 ? PUK_ISO15693_F_CODING_256 : 0);
}

static struct puk_target target(const struct row *row)
{
	__u64 id = asked(row, "uid", 16) | asked(row, "id", 16);

	if (id)
		return (struct puk_target){ .mode = PUK_TARGET_ID, .id = id };
	if (was_asked(row, "selected") || starts_with(row->name, "picotag"))
		return (struct puk_target){ .mode = PUK_TARGET_SELECTED };
	return (struct puk_target){
		.mode = row->access == CHANGE ? PUK_TARGET_ANY :
						PUK_TARGET_UNNAMED,
	};
}

void row_argument(const struct row *row, struct argument *argument)
{
	memset(argument, 0, sizeof(*argument));
	argument->hdr.flags = iso_flags(row);
	if (row->shape->has_target)
		argument->tag.target = target(row);
	if (row->shape->fill)
		row->shape->fill(row, argument);
}

int row_call(const struct row *row, int fd, struct argument *argument)
{
	bool claim = row->ioctl == PUK_PICOTAG_WRITE_BLOCK &&
		     !call_plain(fd, PUK_CLAIM);
	int error = call(fd, row->ioctl, argument);

	if (claim)
		call_plain(fd, PUK_RELEASE);
	return error;
}

/* The outcome in the table's words, each between spaces */
static char *describe(const struct row *row, int error,
		      const struct argument *argument)
{
	const struct puk_header *header = &argument->hdr;
	size_t length;
	char *text;
	FILE *out = open_memstream(&text, &length);

	if (!out)
		fail("out of memory");
	if (error == ENOMEDIUM) {
		fputs(" no tag", out);
	} else if (error) {
		fprintf(out, " %s reader_error=%02X tag_error=%02X",
			strerrorname_np(error), header->reader_error,
			header->tag_error);
	} else {
		fputs(header->status ? " status" : " ok", out);
		if (row->shape->describe)
			row->shape->describe(row, argument, out);
	}
	fputc(' ', out);
	fclose(out);
	return text;
}

static unsigned int occurrences(const char *text, const char *word)
{
	unsigned int count = 0;

	while ((text = strstr(text, word))) {
		text++;
		count++;
	}
	return count;
}

static const char *expected_error(const char *result)
{
	if (strstr(result, "reader_error=09"))
		return "EIO";
	if (strstr(result, "reader_error="))
		return "EREMOTEIO";
	return strcmp(result, "no tag") ? "ok" : "";
}

bool row_matches(const struct row *row, int error,
		 const struct argument *argument)
{
	char *seen = describe(row, error, argument);
	char wanted[256], *rest = wanted, *word;
	/* The lists may hold nothing that the table does not. */
	bool same = occurrences(seen, "slot") == occurrences(row->result,
							     "slot") &&
		    (row->shape != &uids_shape ||
		     occurrences(seen, "uid=") == occurrences(row->result,
							      "uid="));

	snprintf(wanted, sizeof(wanted), "%s %s", expected_error(row->result),
		 row->result);
	while ((word = strsep(&rest, " "))) {
		char padded[sizeof(wanted) + 2];

		snprintf(padded, sizeof(padded), " %s ", word);
		same &= !*word || strstr(seen, padded);
	}
	if (!same)
		printf("# %s: wanted %s, got%s\n", row->name, row->result,
		       seen);
	free(seen);
	return same;
}
