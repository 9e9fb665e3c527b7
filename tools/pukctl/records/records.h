/* SPDX-License-Identifier: GPL-2.0-only */
/* NDEF records on the command line and on standard output */
#ifndef PUKCTL_RECORDS_H
#define PUKCTL_RECORDS_H

#include "pukctl.h"

/* For the --help of a verb that takes records */
#define RECORDS_HELP							\
	"A record is a link such as https://example.org, 'uri URI', "	\
	"'text TEXT', 'text:LANGUAGE TEXT', 'wifi SSID PASSWORD', "	\
	"'contact NAME [FIELD=VALUE...]', 'app PACKAGE' or 'mime TYPE FILE'."

/*
 * arguments.c: makes a message of the records in the verb's arguments, with its
 * --language. Free *@message with libpuk_ndef_free(), after a failure too.
 */
int build_ndef(const struct call *call, struct libpuk_ndef **message);

/* print.c: prints each record. In JSON, each also names call->tag, if set. */
void print_ndef(const struct call *call, const struct libpuk_ndef *message);
/* The records as a JSON array */
struct json_object *ndef_to_json(const struct libpuk_ndef *message);

#endif
