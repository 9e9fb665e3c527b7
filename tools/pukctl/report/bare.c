// SPDX-License-Identifier: GPL-2.0-only
/* The report on a bare port: open it, run the tests, and give the verdict */
#include <inttypes.h>
#include <unistd.h>

#include "attach/connect.h"
#include "host/system.h"
#include "report/port.h"
#include "report/probe.h"
#include "report/report.h"

/* The rest of the promised minute is for closing the port and the file. */
#define REPORT_MS	55000
#define CONNECT_MS	20000

struct verdict {
	const char *word;
	char text[3 * TEXT_SIZE];
	int status;
};

static void explain_absence(const struct probe *probe, char text[TEXT_SIZE])
{
	const struct wire *wire = &probe->wire;

	if (wire->state == WIRE_HUNG_UP)
		snprintf(text, TEXT_SIZE, "the link was lost during the report; check the reader's power and its cable or range");
	else if (wire->state == WIRE_BLOCKED)
		snprintf(text, TEXT_SIZE, "the port does not send what is written to it; check the adapter and its flow control");
	else if (wire->echoes)
		snprintf(text, TEXT_SIZE, "the port only echoes what is sent; look for a loopback plug, a modem or a shorted cable");
	else if (wire->received)
		snprintf(text, TEXT_SIZE, "%" PRIu64 " bytes arrived, but no reply of a known reader; this may be another device, another baud rate or a noisy cable",
			 wire->received);
	else
		snprintf(text, TEXT_SIZE, "nothing answers; check the reader's power and cable, and on a Triband the slide switch");
}

static void decide(const struct probe *probe, struct verdict *verdict)
{
	const struct wire *wire = &probe->wire;
	const char *prefix = "does not work: ", *detail = probe->obstacle;
	char absence[TEXT_SIZE];

	*verdict = (struct verdict){ .word = "fails", .status = STATUS_FAILED };
	if (!probe->protocol || wire->state == WIRE_HUNG_UP ||
	    wire->state == WIRE_BLOCKED) {
		explain_absence(probe, absence);
		detail = absence;
		verdict->status = STATUS_NO_READER;
	} else if (!probe->obstacle[0] && !probe->model) {
		detail = "the reader is too slow to be identified within a minute";
	} else if (!probe->obstacle[0]) {
		prefix = probe->options[0] ? "works with these options:" :
					     "works as it is";
		detail = probe->options;
		verdict->word = probe->options[0] ? "needs-options" : "works";
		verdict->status = STATUS_DONE;
	}
	snprintf(verdict->text, sizeof(verdict->text), "%s%s", prefix, detail);
}

static void print_verdict(const struct call *call,
			  const struct verdict *verdict)
{
	struct json_object *record = record_new();

	if (call->json)
		add_text(record, "outcome", verdict->word);
	add_text(record, "verdict", verdict->text);
	print_record(call, record);
}

static void run_tests(struct probe *probe, int address, struct verdict *verdict)
{
	const struct call *call = probe->wire.call;
	struct json_object *heading = report_heading();

	add_text(heading, "port", probe->connection->target.name);
	print_record(call, heading);

	find_reader(probe, address);
	if (probe->protocol == PUK_PROTOCOL_TSL)
		probe_tsl(probe);
	else if (probe->protocol == PUK_PROTOCOL_MEGA)
		probe_mega(probe);

	report_step(call, "summary");
	if (probe->model)
		report_line(call, "firmware", "model=%s%s", probe->model,
			    probe->keys);
	decide(probe, verdict);
	print_verdict(call, verdict);
}

static int write_report(struct probe *probe, int address)
{
	const struct call *call = probe->wire.call;
	struct report_file file;
	struct verdict verdict;
	int status;

	status = report_file_open(&file, call);
	if (status)
		return status;
	if (file.path && isatty(STDERR_FILENO))
		note("testing the reader; this takes up to a minute");
	run_tests(probe, address, &verdict);
	if (probe->wire.state == WIRE_INTERRUPTED)
		status = fail(STATUS_FAILED, "interrupted; no report was saved");
	status = report_file_close(&file, status);
	if (status)
		return status;

	if (file.path) {
		note("wrote %s; it holds the reader's serial number, tag ids and a block",
		     file.path);
		if (probe->untested)
			note("tests that were skipped: %u; the report says why",
			     probe->untested);
		print_verdict(call, &verdict);
	}
	return verdict.status;
}

int report_bare(const struct call *call, struct connection *connection)
{
	struct probe probe = {
		.wire = { .call = call, .deadline = now_ms() + REPORT_MS },
		.connection = connection,
		.interactive = isatty(STDIN_FILENO),
	};
	const char *given = option(call, "address");
	struct problem problem;
	uint8_t address = 0;
	int status;

	status = parse_byte("--address", given, &address);
	if (status)
		return status;
	catch_stop_signals();
	if (bare_port_open(connection, now_ms() + CONNECT_MS, &problem))
		return complain(&problem);
	probe.wire.fd = connection->port.fd;
	status = write_report(&probe, given ? address : -1);
	bare_port_close(connection);
	return status;
}
