// SPDX-License-Identifier: GPL-2.0-only
/* The control commands. */
#include <inttypes.h>
#include <string.h>
#include <sys/param.h>

#include "control/control.h"
#include "firmware/firmware.h"
#include "line/port.h"
#include "line/wire.h"
#include "reader/reader.h"
#include "reader/stats.h"
#include "util/loop.h"

#define MAX_ARGS	3
#define DEFAULT_WAIT_S	30
#define MAX_STALL_MS	3600000

struct call {
	char *arg[MAX_ARGS];
	FILE *out;
	struct wait *wait;
	struct bytes *scratch;
};

static struct tag *find_tag(const char *text)
{
	struct tag *tag;
	u64 id;

	if (!text) {
		if (tags && !tags->next)
			return tags;
		fail("an id is needed unless there is exactly one tag; see 'tags'");
		return NULL;
	}
	if (parse_hex("an id", text, 16, &id))
		return NULL;
	tag = field_find(id);
	if (!tag)
		fail("there is no tag %s; 'tags' lists them", text);
	return tag;
}

static int with_tags(const char *which, void (*action)(struct tag *tag))
{
	struct tag *tag, *next;

	if (which && !strcmp(which, "all")) {
		for (tag = tags; tag; tag = next) {
			next = tag->next;
			action(tag);
		}
		return 0;
	}
	tag = find_tag(which);
	if (!tag)
		return -1;
	action(tag);
	return 0;
}

static void take_out(struct tag *tag)
{
	tag->state = ABSENT;
}

static void put_back(struct tag *tag)
{
	if (tag->state == ABSENT)
		tag->state = READY;
}

static int do_add(const struct call *call)
{
	return spec_add(call->arg[0], call->out);
}

static int do_remove(const struct call *call)
{
	return with_tags(call->arg[0], take_out);
}

static int do_insert(const struct call *call)
{
	return with_tags(call->arg[0], put_back);
}

static int do_delete(const struct call *call)
{
	return with_tags(call->arg[0], field_delete);
}

static int do_tags(const struct call *call)
{
	static const char *const states[] = {
		"ready", "quiet", "selected", "halted", "absent"
	};

	for_each_tag(tag) {
		tag_print_id(tag, call->out);
		fprintf(call->out, " %s %s %s\n",
			families[tag->chip.family].name, tag->chip.name,
			states[tag->state]);
	}
	return 0;
}

static int do_dump(const struct call *call)
{
	const struct tag *tag = find_tag(call->arg[0]);

	if (!tag)
		return -1;
	dump_print(tag, call->out);
	return 0;
}

static int do_memory(const struct call *call)
{
	FILE *out = call->out;

	for_each_tag(tag) {
		tag_print_id(tag, out);
		fprintf(out, " %d %02X %02X %d %d ", tag->state != ABSENT,
			tag->afi.value, tag->dsfid.value, tag->afi.locked,
			tag->dsfid.locked);
		for (unsigned int i = 0; i < tag_blocks(tag); i++)
			putc('0' + tag->locked[i], out);
		fputs(tag_blocks(tag) ? " " : "- -", out);
		print_hex(out, tag->memory, tag_size(tag));
		putc('\n', out);
	}
	return 0;
}

static struct tag *find_block(const struct call *call, unsigned int *index)
{
	struct tag *tag = find_tag(call->arg[0]);
	unsigned int base;

	if (!tag)
		return NULL;
	if (!tag_blocks(tag)) {
		fail("%s has no memory", tag->chip.name);
		return NULL;
	}
	base = tag_first_block(tag);
	if (parse_uint("the block", call->arg[1], base,
		       base + tag_blocks(tag) - 1, index))
		return NULL;
	*index -= base;
	return tag;
}

static int do_peek(const struct call *call)
{
	unsigned int index, count;
	const struct tag *tag = find_block(call, &index);

	if (!tag || parse_uint("the count", call->arg[2] ?: "1", 1,
			       tag_blocks(tag) - index, &count))
		return -1;
	print_hex(call->out, tag_block(tag, index),
		  (size_t)count * tag->chip.block_size);
	putc('\n', call->out);
	return 0;
}

static int do_poke(const struct call *call)
{
	struct bytes *data = call->scratch;
	unsigned int index, size;
	struct tag *tag = find_block(call, &index);

	if (!tag || parse_data("the data", call->arg[2], data))
		return -1;
	size = tag->chip.block_size;
	if (data->len % size || data->len / size > tag_blocks(tag) - index)
		return fail("the data must be 1 to %u whole blocks of %u bytes",
			    tag_blocks(tag) - index, size);
	tag_store(tag, index, data->data, data->len);
	return 0;
}

static int send_at(const struct bytes *bytes, u64 start)
{
	if (!port_connected())
		return fail("the link is down");
	wire_send(bytes, start, wire_byte_time());
	return 0;
}

/* Returns when the button has finished reading, and its lines are sent. */
static u64 press_button(const char *text, struct bytes *lines)
{
	reader_button(text, lines);
	reader.held_until = now + firmware.button_hold_ms * MS;
	return reader.held_until;
}

static int do_button(const struct call *call)
{
	return send_at(call->scratch, press_button(call->arg[0], call->scratch));
}

static int do_button_stall(const struct call *call)
{
	struct bytes *lines = call->scratch, head;
	unsigned int len, ms;

	if (parse_uint("the byte count", call->arg[0], 0, ~0U, &len) ||
	    parse_uint("the time", call->arg[1], 0, MAX_STALL_MS, &ms))
		return -1;
	press_button(call->arg[2], lines);
	head = (struct bytes){ .data = lines->data, .len = MIN(len, lines->len) };
	if (send_at(&head, reader.held_until))
		return -1;
	bytes_remove(lines, 0, head.len);
	return send_at(lines, MAX(now, wire_busy_until()) + ms * MS);
}

static int do_send(const struct call *call)
{
	if (parse_data("the data", call->arg[0], call->scratch))
		return -1;
	return send_at(call->scratch, now);
}

static int switch_link(const char *word, const char *down, const char *up)
{
	if (!strcmp(word, up))
		return port_up();
	if (strcmp(word, down))
		return fail("expected '%s' or '%s', not '%s'", down, up, word);
	port_down();
	return 0;
}

static int do_link(const struct call *call)
{
	return switch_link(call->arg[0], "down", "up");
}

static int do_power(const struct call *call)
{
	if (!strcmp(call->arg[0], "off"))
		reader_restart();
	return switch_link(call->arg[0], "off", "on");
}

static int do_set(const struct call *call)
{
	return setting_set(call->arg[0], call->arg[1] ?: "");
}

static int do_get(const struct call *call)
{
	return setting_get(call->arg[0], call->out);
}

static int do_stats(const struct call *call)
{
	const u64 *counter;

	if (!call->arg[0]) {
		stats_print(call->out);
		return 0;
	}
	counter = stats_find(call->arg[0]);
	if (!counter)
		return -1;
	fprintf(call->out, "%" PRIu64 "\n", *counter);
	return 0;
}

static int do_log(const struct call *call)
{
	stats_print_log(call->out);
	return 0;
}

static int do_clear(const struct call *call UNUSED)
{
	stats_clear();
	return 0;
}

static int do_wait(const struct call *call)
{
	const u64 *counter = stats_find(call->arg[0]);
	unsigned int target, seconds = DEFAULT_WAIT_S;

	if (!call->wait)
		return fail("wait works only through the control socket");
	if (!counter ||
	    parse_uint("the count", call->arg[1], 0, ~0U, &target) ||
	    (call->arg[2] &&
	     parse_uint("the time", call->arg[2], 0, 86400, &seconds)))
		return -1;
	*call->wait = (struct wait){ counter, target, now + seconds * SECOND };
	return 0;
}

static int do_fault(const struct call *call)
{
	if (strcmp(call->arg[0], "clear"))
		return fault_add(call->arg[0]);
	fault_clear();
	return 0;
}

static int do_quit(const struct call *call UNUSED)
{
	port_down();
	control_close();
	loop_stop();
	return 0;
}

/* The last argument is the rest of the line. */
static const struct {
	const char *name;
	const char *usage;
	int min_args, max_args;
	int (*run)(const struct call *call);
} commands[] = {
	{ "add", "SPEC", 1, 1, do_add },
	{ "remove", "[ID|all]", 0, 1, do_remove },
	{ "insert", "[ID|all]", 0, 1, do_insert },
	{ "delete", "[ID|all]", 0, 1, do_delete },
	{ "tags", "", 0, 0, do_tags },
	{ "dump", "[ID]", 0, 1, do_dump },
	{ "memory", "", 0, 0, do_memory },
	{ "peek", "ID BLOCK [COUNT]", 2, 3, do_peek },
	{ "poke", "ID BLOCK HEX", 3, 3, do_poke },
	{ "button", "[TEXT]", 0, 1, do_button },
	{ "button-stall", "BYTES MS [TEXT]", 2, 3, do_button_stall },
	{ "send", "HEX", 1, 1, do_send },
	{ "link", "down|up", 1, 1, do_link },
	{ "power", "off|on", 1, 1, do_power },
	{ "set", "KEY VALUE", 1, 2, do_set },
	{ "get", "KEY", 1, 1, do_get },
	{ "stats", "[KEY]", 0, 1, do_stats },
	{ "log", "", 0, 0, do_log },
	{ "clear", "", 0, 0, do_clear },
	{ "wait", "KEY N [SECONDS]", 2, 3, do_wait },
	{ "fault", "clear|KIND [KEY=VALUE]...", 1, 1, do_fault },
	{ "quit", "", 0, 0, do_quit },
};

void command_list(FILE *out)
{
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		fprintf(out, "  %s%s%s\n", commands[i].name,
			commands[i].max_args ? " " : "", commands[i].usage);
}

static char *next_word(char **line, bool rest)
{
	if (!*line)
		return NULL;
	*line += strspn(*line, " ");
	return **line ? strsep(line, rest ? "" : " ") : NULL;
}

int command_run(char *line, FILE *out, struct wait *wait)
{
	static struct bytes scratch;
	struct call call = { .out = out, .wait = wait, .scratch = &scratch };
	const char *name = next_word(&line, false) ?: "";

	scratch.len = 0;
	reader_expire_field();
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		int min = commands[i].min_args, max = commands[i].max_args;

		if (strcmp(commands[i].name, name))
			continue;
		for (int n = 0; n < max; n++)
			call.arg[n] = next_word(&line, n == max - 1);
		if ((min && !call.arg[min - 1]) || next_word(&line, true))
			return fail("usage: %s %s", name, commands[i].usage);
		return commands[i].run(&call);
	}
	return fail("unknown command '%s'; pukemu --help lists them", name);
}
