// SPDX-License-Identifier: GPL-2.0-only
/* Recording what each test on a bare port has shown */
#include <stdarg.h>
#include <string.h>

#include "report/probe.h"

static bool is_usable(const struct probe *probe)
{
	return probe->wire.state == WIRE_OPEN;
}

bool begin_step(struct probe *probe, const char *name)
{
	report_step(probe->wire.call, name);
	if (!is_usable(probe))
		skip_step(probe, NULL);
	return is_usable(probe);
}

void skip_step(struct probe *probe, const char *reason)
{
	if (probe->wire.state == WIRE_OUT_OF_TIME)
		reason = "the report's minute is over";
	else if (!is_usable(probe))
		reason = "the port can no longer be used";
	report_line(probe->wire.call, "skipped", "%s", reason);
	probe->untested++;
}

void add_finding(struct probe *probe, const char *format, ...)
{
	char text[TEXT_SIZE];
	va_list args;

	if (!is_usable(probe)) {
		skip_step(probe, NULL);
		return;
	}
	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	report_line(probe->wire.call, "finding", "%s", text);
}

static void append(const struct probe *probe, char list[TEXT_SIZE],
		   const char *separator, const char *format, va_list args)
{
	size_t length = strlen(list);
	char text[TEXT_SIZE];

	if (!is_usable(probe))
		return;
	vsnprintf(text, sizeof(text), format, args);
	snprintf(list + length, TEXT_SIZE - length, "%s%s", separator, text);
}

void add_firmware_key(struct probe *probe, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	append(probe, probe->keys, ",", format, args);
	va_end(args);
}

void add_firmware_text(struct probe *probe, const char *key,
		       const uint8_t *text, size_t length)
{
	char escaped[TEXT_SIZE / 2] = "";
	size_t used = 0;

	for (size_t i = 0; i < length && used + 5 <= sizeof(escaped); i++) {
		bool plain = text[i] > ' ' && text[i] <= '~' &&
			     !strchr(",\\\"", text[i]);

		used += snprintf(escaped + used, sizeof(escaped) - used,
				 plain ? "%c" : "\\x%02X", text[i]);
	}
	add_firmware_key(probe, "%s=%s", key, escaped);
}

void add_attach_option(struct probe *probe, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	append(probe, probe->options, " ", format, args);
	va_end(args);
}

/* The first obstacle is kept, because later ones tend to follow from it. */
void set_obstacle(struct probe *probe, const char *format, ...)
{
	va_list args;

	if (probe->obstacle[0])
		return;
	va_start(args, format);
	append(probe, probe->obstacle, "", format, args);
	va_end(args);
}
