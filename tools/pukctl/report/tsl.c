// SPDX-License-Identifier: GPL-2.0-only
/* The tests of a TSL reader that need no tag */
#include <string.h>

#include "report/probe.h"

/* Until it is measured: enough for most, and too short for power save */
#define FIRST_GAP_MS		120
#define POWER_SAVE_MS		500
#define VERSION_SIZE		6
#define LOADER_VERSION_SIZE	3
#define SERIAL_SIZE		64
#define CARRIER_HF		0x01
#define UNKNOWN_DESTINATION	0x80

static bool ask_version(struct probe *probe)
{
	struct frame reply;

	return tsl_transfer(&probe->wire, &tsl_version, &reply) &&
	       !tsl_error(&reply);
}

/* Returns whether the firmware is running. */
static bool probe_version(struct probe *probe)
{
	struct frame reply;
	bool answered = false;

	if (!begin_step(probe, "version"))
		return false;
	for (int attempt = 0; attempt < 3 && !answered; attempt++)
		answered = tsl_transfer(&probe->wire, &tsl_version, &reply) &&
			   !tsl_error(&reply);
	if (answered && reply.size == VERSION_SIZE) {
		add_finding(probe, "firmware %u.%u.%u, loader %u.%u.%u",
			    reply.params[2], reply.params[1], reply.params[0],
			    reply.params[5], reply.params[4], reply.params[3]);
		add_firmware_key(probe, "version=%u.%u.%u,loader-version=%u.%u.%u",
				 reply.params[2], reply.params[1], reply.params[0],
				 reply.params[5], reply.params[4], reply.params[3]);
		return true;
	}
	if (!answered)
		set_obstacle(probe, "the reader does not tell its version");
	else if (reply.size == LOADER_VERSION_SIZE)
		set_obstacle(probe, "the reader is in its loader; switch it off and on, and if it stays there, attach it and download firmware");
	else
		set_obstacle(probe, "its version has %zu bytes, not the published %d",
			     reply.size, VERSION_SIZE);
	add_finding(probe, "%s", probe->obstacle);
	return false;
}

static void probe_gap(struct probe *probe)
{
	int gap_ms;

	if (!begin_step(probe, "pause between frames"))
		return;
	gap_ms = measure_pause(probe, 0, ask_version, ask_version);
	if (gap_ms < 0) {
		add_finding(probe, "requests are lost after any pause");
		set_obstacle(probe, "the reader often ignores requests; check its cable or range");
	} else if (gap_ms) {
		add_finding(probe, "it needs a pause of up to %d ms", gap_ms);
		add_firmware_key(probe, "gap=%d", gap_ms);
	} else {
		add_finding(probe, "it needs no pause");
	}
}

static void probe_unknown_destination(struct probe *probe)
{
	const struct frame request = {
		.address = UNKNOWN_DESTINATION,
		.command = UNKNOWN_COMMAND,
	};
	struct frame reply;

	if (!begin_step(probe, "unknown destination"))
		return;
	if (!tsl_transfer(&probe->wire, &request, &reply)) {
		probe->unknown_destination = -1;
		add_finding(probe, "it is ignored");
		add_firmware_key(probe, "unknown-destination=silent");
		return;
	}
	probe->unknown_destination = tsl_error(&reply);
	add_finding(probe, "it gets error %02X", tsl_error(&reply));
	if (tsl_error(&reply) == PUK_READER_ERR_COMMAND)
		add_firmware_key(probe, "unknown-destination=03");
}

static const char *header_kind(const struct frame *request,
			       const struct frame *reply)
{
	if (reply->address == request->address)
		return "destination";
	return reply->address ? "ff" : "zero";
}

/* A reader that ignores unknown destinations may still refuse a command. */
static void probe_error_frame(struct probe *probe)
{
	const struct frame request = {
		.address = probe->unknown_destination < 0 && probe->families ?
			   __builtin_ctz(probe->families) : UNKNOWN_DESTINATION,
		.command = UNKNOWN_COMMAND,
	};
	struct frame reply;
	bool repeats;

	if (!begin_step(probe, "layout of an error"))
		return;
	if (!tsl_transfer(&probe->wire, &request, &reply)) {
		add_finding(probe, "the reader sends none for an unknown command");
		return;
	}
	repeats = reply.address == request.address &&
		  reply.command == request.command;
	add_finding(probe, "it %s DST and CMD, and its LEN is %zu",
		    repeats ? "repeats" : "does not repeat", reply.size);
	if (!repeats)
		add_firmware_key(probe, "error-header=%s",
				 header_kind(&request, &reply));
	if (reply.size > 1)
		add_firmware_key(probe, "error-padding=%zu", reply.size - 1);
}

/* It is ASCII, last character first, and padded with zeros. */
static void describe_serial(struct probe *probe, const struct frame *reply)
{
	size_t length = strnlen((const char *)reply->params, reply->size);
	uint8_t text[SERIAL_SIZE];

	if (length > SERIAL_SIZE)
		length = SERIAL_SIZE;
	for (size_t i = 0; i < length; i++)
		text[i] = reply->params[length - 1 - i];
	add_finding(probe, "it is '%.*s', in %zu bytes", (int)length, text,
		    reply->size);
	if (length)
		add_firmware_text(probe, "serial-number", text, length);
	else
		add_firmware_key(probe, "serial=blank");
	if (reply->size < SERIAL_SIZE)
		add_firmware_key(probe, "serial-length=%zu", reply->size);
}

static void probe_serial(struct probe *probe)
{
	const struct frame request = {
		.address = TSL_READER,
		.command = TSL_READ_SERIAL,
	};
	struct frame reply;

	if (!begin_step(probe, "serial number"))
		return;
	if (!tsl_transfer(&probe->wire, &request, &reply)) {
		add_finding(probe, "the request is ignored");
		add_firmware_key(probe, "serial=silent");
	} else if (tsl_error(&reply)) {
		add_finding(probe, "it is refused with error %02X",
			    tsl_error(&reply));
		add_firmware_key(probe, "serial=refused");
	} else {
		describe_serial(probe, &reply);
	}
}

static void describe_power_save(struct probe *probe)
{
	if (!begin_step(probe, "power save"))
		return;
	add_finding(probe, "the first request after a pause was %s",
		    probe->power_save ? "delayed" : "not delayed");
	if (probe->power_save)
		add_firmware_key(probe, "sniff-delay=%d", POWER_SAVE_MS);
}

static bool accepts_carrier(struct probe *probe, bool with_tuning)
{
	const struct frame request = {
		.address = TSL_READER,
		.command = TSL_CARRIER,
		.options = CARRIER_HF,
		.size = with_tuning,
	};
	struct frame reply;

	return tsl_transfer(&probe->wire, &request, &reply) &&
	       !tsl_error(&reply);
}

/* These are the only requests that set anything, so the user must allow them. */
static void probe_carrier(struct probe *probe)
{
	bool with, without;

	if (!begin_step(probe, "tuning byte with LF off"))
		return;
	if (!option(probe->wire.call, "try-carrier")) {
		skip_step(probe, "it switches the RF field on; --try-carrier allows that");
		return;
	}
	without = accepts_carrier(probe, false);
	with = accepts_carrier(probe, true);
	add_finding(probe, "the carrier is %s with it, and %s without",
		    with ? "set" : "refused", without ? "set" : "refused");
	if (with != without)
		add_firmware_key(probe, "tuning-byte=%s",
				 with ? "always" : "lf-only");
}

void probe_tsl(struct probe *probe)
{
	bool puk;

	probe->wire.gap_ms = FIRST_GAP_MS;
	probe_timing(probe, ask_version);
	if (!probe_version(probe))
		return;
	probe_gap(probe);
	probe_unknown_destination(probe);
	puk = probe_families(probe);
	probe_error_frame(probe);
	probe_serial(probe);
	if (puk)
		describe_power_save(probe);
	else
		probe_carrier(probe);
	probe_tag(probe, puk);
	if (puk)
		probe_button(probe);
}
