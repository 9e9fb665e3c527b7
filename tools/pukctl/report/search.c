// SPDX-License-Identifier: GPL-2.0-only
/* Finding the protocol, the baud rate and the address of a reader */
#include <ctype.h>
#include <sys/ioctl.h>

#include "report/probe.h"

#define TSL_BAUD	57600
#define TSL_FIRST_MS	1500
/* A PUK may hold a command back for 3 s while its button reads. */
#define TSL_PATIENT_MS	4000
#define MEGA_MS		300
/* What a USB adapter's latency timer adds to a Pico Mega's 5 ms */
#define SWEEP_MS	22

static bool is_fixed(const struct connection *connection)
{
	return connection->baud_given || connection->target.bluetooth ||
	       tty_is(connection->port.tty, "rfcomm");
}

static void set_baud(struct probe *probe, unsigned int baud)
{
	if (is_fixed(probe->connection)) {
		probe->baud = probe->connection->baud_given ? probe->connection->baud : 0;
		return;
	}
	port_set_baud(&probe->connection->port, baud);
	probe->baud = baud;
	report_line(probe->wire.call, "baud", "%u", baud);
}

/* Some readers greet the host before their first reply. */
static void note_banner(struct probe *probe, const struct frame *reply)
{
	const uint8_t *input = probe->wire.input;
	bool text = true;

	if (!reply->offset)
		return;
	for (size_t i = 0; i < reply->offset; i++)
		if (!isprint(input[i]) && !isspace(input[i]))
			text = false;
	add_firmware_key(probe, "banner=%s", text ? "text" : "bytes");
}

/* An error proves a TSL reader as well; the next request may fare better. */
static bool try_tsl(struct probe *probe, unsigned int timeout_ms)
{
	struct frame reply;

	set_baud(probe, TSL_BAUD);
	probe->wire.timeout_ms = timeout_ms;
	if (!tsl_transfer(&probe->wire, &tsl_version, &reply))
		return false;
	probe->protocol = PUK_PROTOCOL_TSL;
	note_banner(probe, &reply);
	return true;
}

static bool try_address(struct probe *probe, uint8_t address)
{
	const struct frame request = {
		.address = address,
		.command = MEGA_VERSION,
	};
	struct frame reply;

	if (!mega_transfer(&probe->wire, &request, &reply))
		return false;
	probe->protocol = PUK_PROTOCOL_MEGA;
	/* It may be a late reply to another address, so its own one counts. */
	probe->address = reply.address;
	if (probe->wire.received == probe->wire.length)
		note_banner(probe, &reply);
	return true;
}

/* For a reader that does not tell its address, and does not have the usual one */
static bool try_every_address(struct probe *probe)
{
	struct wire *wire = &probe->wire;
	bool found = false;

	report_line(wire->call, "sweep", "a version request to every Pico Mega address");
	wire->unlogged = true;
	for (int address = 1; !found && address <= UINT8_MAX; address++) {
		wire->timeout_ms = version_transmission_ms(probe) +
				   (address < UINT8_MAX ? SWEEP_MS : TSL_FIRST_MS);
		found = try_address(probe, address);
	}
	wire->unlogged = false;
	return found;
}

static bool try_mega(struct probe *probe, unsigned int baud, int address)
{
	const struct frame get_address = {
		.address = MEGA_UNIVERSAL,
		.command = MEGA_GET_ADDRESS,
	};
	struct frame reply;

	set_baud(probe, baud);
	probe->wire.timeout_ms = MEGA_MS + version_transmission_ms(probe);
	if (address >= 0 && try_address(probe, address))
		return true;
	/* What get address says may be wrong, so it only suggests a try. */
	if (try_address(probe, MEGA_ADDRESS) ||
	    (mega_transfer(&probe->wire, &get_address, &reply) &&
	     try_address(probe, reply.params[0])))
		return true;
	if (!try_address(probe, MEGA_UNIVERSAL))
		return false;
	if (probe->address == MEGA_UNIVERSAL)
		try_every_address(probe);
	return true;
}

static bool try_everything(struct probe *probe, int address)
{
	if (try_tsl(probe, TSL_FIRST_MS) ||
	    try_mega(probe, MEGA_BAUD, address) ||
	    try_tsl(probe, TSL_PATIENT_MS))
		return true;
	for (int i = 0; i < BAUD_RATES; i++) {
		if (try_mega(probe, baud_rates[i], address))
			return true;
		if (is_fixed(probe->connection))
			break;
	}
	set_baud(probe, MEGA_BAUD);
	return try_every_address(probe);
}

/* On a Bluetooth socket TIOCOUTQ gives the free space instead. */
static bool has_unsent_bytes(const struct probe *probe)
{
	int count;

	return !probe->connection->target.bluetooth &&
	       ioctl(probe->wire.fd, TIOCOUTQ, &count) == 0 && count > 0;
}

void find_reader(struct probe *probe, int address)
{
	begin_step(probe, "search for a reader");
	probe->wire.gap_ms = MEGA_GAP_MS;
	if (try_everything(probe, address))
		add_finding(probe, "a reader answers in the %s protocol",
			    probe->protocol == PUK_PROTOCOL_TSL ? "TSL" :
								  "Pico Mega");
	else if (probe->wire.state == WIRE_OPEN && has_unsent_bytes(probe))
		probe->wire.state = WIRE_BLOCKED;
	else
		add_finding(probe, "no reader answers");
}
