// SPDX-License-Identifier: GPL-2.0-only
/* The tests of a Pico Mega */
#include <string.h>

#include "report/probe.h"

/* A list takes 400 ms, and a long one more on a slow line. */
#define LIST_MS		2000
/* Until it is measured: more than a reader may be deaf after a tag answered */
#define TAG_GAP_MS	400
#define VERSION_SIZE	6
#define UID_SIZE	8
#define BLOCK_SIZE	4

static bool ask(struct probe *probe, uint8_t address, uint8_t command,
		struct frame *reply)
{
	const struct frame request = { .address = address, .command = command };

	return mega_transfer(&probe->wire, &request, reply);
}

static bool ask_version(struct probe *probe)
{
	struct frame reply;

	return ask(probe, probe->address, MEGA_VERSION, &reply);
}

static bool probe_version(struct probe *probe)
{
	struct frame reply;
	bool answered = false;

	if (!begin_step(probe, "version"))
		return false;
	for (int attempt = 0; attempt < 3 && !answered; attempt++)
		answered = ask(probe, probe->address, MEGA_VERSION, &reply);
	if (answered && reply.size == VERSION_SIZE) {
		add_finding(probe, "it is '%.6s', at address %02X", reply.params,
			    probe->address);
		probe->model = probe->address == MEGA_ADDRESS ? "mega" :
								"mega-family";
		add_firmware_text(probe, "version", reply.params, reply.size);
		return true;
	}
	if (answered)
		set_obstacle(probe, "its version has %zu bytes, not the published %d",
			     reply.size, VERSION_SIZE);
	else
		set_obstacle(probe, "the reader does not tell its version at address %02X",
			     probe->address);
	add_finding(probe, "%s", probe->obstacle);
	return false;
}

/* Returns the address that the reader names, or -1. */
static int probe_get_address(struct probe *probe, struct frame *reply)
{
	if (!begin_step(probe, "get address"))
		return -1;
	if (!ask(probe, MEGA_UNIVERSAL, MEGA_GET_ADDRESS, reply)) {
		add_finding(probe, "it is not answered");
		return -1;
	}
	add_finding(probe, "it says %02X, in a frame from address %02X",
		    reply->params[0], reply->address);
	return reply->params[0];
}

static bool probe_universal_address(struct probe *probe, struct frame *reply)
{
	if (!begin_step(probe, "version at the universal address"))
		return false;
	if (!ask(probe, MEGA_UNIVERSAL, MEGA_VERSION, reply)) {
		add_finding(probe, "it is not answered");
		return false;
	}
	add_finding(probe, "it is answered, from address %02X", reply->address);
	return true;
}

static void probe_addresses(struct probe *probe)
{
	struct frame told, version;
	int named = probe_get_address(probe, &told);
	bool universal = probe_universal_address(probe, &version);

	if (probe->address != MEGA_ADDRESS)
		add_firmware_key(probe, "address=%02X", probe->address);
	if (!universal)
		add_firmware_key(probe, "broadcast=%s",
				 named < 0 ? "none" : "address-only");
	if (named < 0 ? universal : named != probe->address)
		add_firmware_key(probe, "get-address=%s",
				 named < 0 ? "silent" : "ff");
	if ((named >= 0 && told.address) || (universal && version.address))
		add_firmware_key(probe, "broadcast-reply=own");
	if (named != probe->address && probe->address != MEGA_ADDRESS)
		add_attach_option(probe, "--address %02X", probe->address);
}

static void probe_status(struct probe *probe)
{
	static const char *const parts[] = { NULL, "RF", "memory", "clock" };
	struct frame reply;
	uint8_t status;

	if (!begin_step(probe, "status"))
		return;
	if (!ask(probe, probe->address, MEGA_STATUS, &reply)) {
		add_finding(probe, "it is not answered");
		return;
	}
	status = reply.params[0];
	if (!status)
		add_finding(probe, "it is good");
	else if (status < ARRAY_SIZE(parts))
		add_finding(probe, "the reader reports a fault of its %s",
			    parts[status]);
	else
		add_finding(probe, "it is %02X, which is not published", status);
	if (status == 1)
		set_obstacle(probe, "the reader reports an RF fault; check its antenna");
}

static void probe_memory(struct probe *probe)
{
	/* One byte of bank 00, page 00 */
	const struct frame request = {
		.address = probe->address,
		.command = MEGA_READ_MEMORY,
		.size = 4,
		.params = { 0, 0, 0, 1 },
	};
	struct frame reply;

	if (!begin_step(probe, "memory read"))
		return;
	if (mega_transfer(&probe->wire, &request, &reply)) {
		add_finding(probe, "it is answered");
	} else {
		add_finding(probe, "it is not answered");
		add_firmware_key(probe, "memory-read=silent");
	}
}

static bool list_tags(struct probe *probe, struct frame *list)
{
	bool answered;

	probe->wire.timeout_ms += LIST_MS;
	answered = ask(probe, probe->address, MEGA_READ_UIDS, list);
	probe->wire.timeout_ms -= LIST_MS;
	return answered;
}

static bool find_tag_by_list(struct probe *probe)
{
	struct frame list;

	if (!list_tags(probe, &list) || list.size != UID_SIZE)
		return false;
	memcpy(probe->uid, list.params, UID_SIZE);
	probe->long_list_item = list.long_list_item;
	return true;
}

static bool probe_list(struct probe *probe)
{
	char uid[2 * UID_SIZE + 1];

	if (!begin_step(probe, "list of tags"))
		return false;
	if (!find_tag_by_list(probe) &&
	    !ask_for_tag(probe, "a tag, best one that a phone has written a link to,",
			 find_tag_by_list)) {
		skip_step(probe, "it needs a tag on the reader");
		return false;
	}
	add_finding(probe, "it ends with tag %s, in a frame of length %s",
		    libpuk_hex_format(probe->uid, UID_SIZE, uid),
		    probe->long_list_item ? "10" : "0F");
	if (probe->long_list_item)
		add_firmware_key(probe, "list-length=10");
	return true;
}

static bool read_first_block(struct probe *probe, uint8_t data[BLOCK_SIZE])
{
	struct frame reply, request = {
		.address = probe->address,
		.command = MEGA_READ_BLOCK,
		.size = UID_SIZE + 1,
	};

	memcpy(request.params, probe->uid, UID_SIZE);
	if (!mega_transfer(&probe->wire, &request, &reply) ||
	    reply.size != request.size + BLOCK_SIZE)
		return false;
	memcpy(data, reply.params + request.size, BLOCK_SIZE);
	return true;
}

static bool tag_answers(struct probe *probe)
{
	uint8_t data[BLOCK_SIZE];

	return read_first_block(probe, data);
}

/* An NDEF capability container starts with E1 or E2, and then version 1. */
static bool starts_container(uint8_t magic, uint8_t version)
{
	return (magic == 0xe1 || magic == 0xe2) && (version & 0xf0) == 0x40;
}

/* Returns whether the block could be read. */
static bool probe_block_order(struct probe *probe)
{
	bool forwards, backwards;
	uint8_t data[BLOCK_SIZE];

	if (!begin_step(probe, "byte order of a block"))
		return false;
	if (!read_first_block(probe, data)) {
		skip_step(probe, "block 0 of the tag cannot be read");
		return false;
	}
	forwards = starts_container(data[0], data[1]);
	backwards = starts_container(data[3], data[2]);
	if (forwards == backwards) {
		skip_step(probe, "it needs a tag that a phone has written a link to");
	} else if (forwards) {
		add_finding(probe, "it is the tag's own");
	} else {
		add_finding(probe, "it is reversed");
		add_firmware_key(probe, "block-order=reversed");
		add_attach_option(probe, "--reverse-blocks");
	}
	return true;
}

static void probe_deafness(struct probe *probe)
{
	int pause_ms;

	if (!begin_step(probe, "request after a tag has answered"))
		return;
	pause_ms = measure_pause(probe, MEGA_GAP_MS, tag_answers, ask_version);
	if (pause_ms < 0) {
		skip_step(probe, "the tag or the reader did not answer reliably");
	} else if (pause_ms > MEGA_GAP_MS) {
		add_finding(probe, "the reader is deaf for up to %d ms", pause_ms);
		add_firmware_key(probe, "deaf-after-tag=%d", pause_ms);
	} else {
		add_finding(probe, "it is answered");
	}
}

void probe_mega(struct probe *probe)
{
	probe->wire.gap_ms = 2 * MEGA_GAP_MS;
	probe_timing(probe, ask_version);
	if (!probe_version(probe))
		return;
	if (probe->baud && probe->baud != MEGA_BAUD)
		add_firmware_key(probe, "baud=%u", probe->baud);
	probe_addresses(probe);
	probe_status(probe);
	probe_memory(probe);

	probe->wire.gap_ms = TAG_GAP_MS;
	if (probe_list(probe) && probe_block_order(probe))
		probe_deafness(probe);
	if (begin_step(probe, "lock that the tag does not take"))
		report_line(probe->wire.call, "skipped", "it would change a tag");
}
