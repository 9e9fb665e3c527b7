// SPDX-License-Identifier: LGPL-2.1-or-later
#include <csv.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unictype.h>
#include <unistr.h>

#include "csv/cell.h"
#include "csv/table.h"

#define DIGITS		"0123456789"
/* Spreadsheets show and save longer numbers with an exponent. */
#define EXACT_DIGITS	11

static bool only_has(const char *text, const char *characters)
{
	return !text[strspn(text, characters)];
}

static bool is_formula(const char *text)
{
	text += strspn(text, " ");
	if (*text == '-' && text[1] && only_has(text + 1, DIGITS ".,"))
		return false;
	return *text && strchr("=+-@", *text);
}

/* Such as 30,012,345 or 30.012.345,00. Barcodes do have ordinary spaces. */
static bool has_thousands(const char *cell)
{
	static const char *const marks[] = {
		",", ".", "'", "\u00a0", "\u202f", "\u2019",
	};
	size_t lead = strspn(cell, DIGITS);

	for (size_t i = 0; lead && lead <= 3 && i < ARRAY_SIZE(marks); i++) {
		size_t size = strlen(marks[i]);
		const char *at = cell + lead;

		while (!strncmp(at, marks[i], size) &&
		       strspn(at + size, DIGITS) == 3)
			at += size + 3;
		if (at > cell + lead &&
		    (!*at || (strchr(".,", *at) && only_has(at + 1, "0"))))
			return true;
	}
	return false;
}

/* Whether a spreadsheet may take @text for a number or a date, and change it */
static bool is_fragile(const char *text)
{
	const char *space = strchr(text, ' ');

	if (!strpbrk(text, DIGITS))
		return false;
	if (only_has(text, DIGITS))
		return strlen(text) > EXACT_DIGITS ||
		       (text[0] == '0' && text[1]);
	if (has_thousands(text))
		return true;
	/* No locale groups digits as animal and industrial ids do. */
	if (space && only_has(text, DIGITS " ") &&
	    strspn(space + 1, DIGITS) > 3)
		return false;
	if (!strchr("Ee", text[0]) && only_has(text, DIGITS "Ee+-.,/:%$() "))
		return true;
	/* Such as MAR-12 or 1DEC2 */
	for (const char *month = "JANFEBMARAPRMAYJUNJULAUGSEPOCTNOVDEC"; *month;
	     month += 3)
		if (!strncasecmp(text + strspn(text, DIGITS "-./ "), month, 3))
			return true;
	return false;
}

/* Hex is a number only if it is digits, perhaps with one E among them. */
static bool is_fragile_hex(const char *text)
{
	size_t digits = strspn(text, DIGITS);

	if (!text[digits])
		return is_fragile(text);
	return digits && text[digits] == 'E' && text[digits + 1] &&
	       only_has(text + digits + 1, DIGITS);
}

char *cell_escape(const char *text, size_t length)
{
	char *escaped = malloc(strlen("\\xNN") * length + 1), *out = escaped;

	if (!escaped)
		return NULL;
	for (const char *end = text + length; text < end;) {
		ucs4_t c;
		int size = u8_mbtoucr(&c, (const uint8_t *)text, end - text);

		if (size < 0 || uc_is_cntrl(c)) {
			out += sprintf(out, "\\x%02X", (uint8_t)*text++);
		} else {
			out = mempcpy(out, text, size);
			text += size;
		}
	}
	*out = '\0';
	return escaped;
}

static const char *guard_for(const char *text, enum cell_kind kind)
{
	if (kind == CELL_HEX)
		return is_fragile_hex(text) ? "0x" : "";
	return is_formula(text) || (kind == CELL_CODE && is_fragile(text)) ?
		       "'" :
		       "";
}

void cell_write(FILE *out, const char *text, enum cell_kind kind, char end)
{
	char *escaped = cell_escape(text, strlen(text)), *cell;

	if (!escaped ||
	    asprintf(&cell, "%s%s", guard_for(escaped, kind), escaped) < 0)
		cell = NULL;
	/* A spreadsheet may be set to split at semicolons too. */
	if (cell && strpbrk(cell, ",;\""))
		csv_fwrite(out, cell, strlen(cell));
	else
		fputs(cell ? cell : "(out of memory)", out);
	fputc(end, out);
	free(escaped);
	free(cell);
}

const char *cell_unguard(const char *cell)
{
	return cell + (cell[0] == '\'' && *guard_for(cell + 1, CELL_CODE));
}

bool cell_is_rounded(const char *cell)
{
	size_t mantissa = strspn(cell, DIGITS ".,");
	const char *exponent = cell + mantissa;
	bool has_sign;

	if (!mantissa || (*exponent != 'E' && *exponent != 'e'))
		return false;
	has_sign = *++exponent == '+' || *exponent == '-';
	exponent += has_sign;
	if (!*exponent || !only_has(exponent, DIGITS))
		return false;
	/* Without a sign or a point after the first digit, it can be hex. */
	return has_sign ? mantissa == 1 || strchr(".,", cell[1]) :
			  strchr(".,", cell[1]) != NULL;
}

int cell_check_rounding(const char *cell, const char *what)
{
	if (!cell_is_rounded(cell))
		return 0;
	return fail_as("rounded-id", EILSEQ,
		       "a spreadsheet has rounded the %s to %.40s, so digits are lost; format the column as text and enter the ids again",
		       what, cell);
}

size_t cell_without_decimals(const char *cell)
{
	size_t digits = strspn(cell, DIGITS);
	const char *point = cell + digits;

	/* No form of an id has so few digits after a point. */
	if (digits && (*point == '.' || *point == ',') &&
	    (!strcmp(point + 1, "0") || !strcmp(point + 1, "00")))
		return digits;
	return strlen(cell);
}

int cell_check_item(const char *cell)
{
	if (cell_is_named(cell, "total|totals|grandtotal|sum"))
		return bad_list("'%.40s' is not an item id; delete the row",
				cell);
	if (cell[cell_without_decimals(cell)] || has_thousands(cell))
		return bad_list(
			"a spreadsheet seems to have formatted the item id %.40s as a number; format the column as text, or put an apostrophe in front if the id is right",
			cell);
	return cell_check_rounding(cell_unguard(cell), "item id");
}

int cell_whole_number(const char *cell, int max)
{
	size_t digits = strspn(cell, DIGITS);
	const char *rest = cell + digits;
	long value = strtol(cell, NULL, 10);

	if (*rest == '.' || *rest == ',')
		rest += 1 + strspn(rest + 1, "0");
	if (!digits || value > max || (*rest && strcasecmp(rest, "E+00") != 0))
		return -1;
	return (int)value;
}

void format_local_time(int64_t seconds, char text[LOCAL_TIME_SIZE])
{
	time_t time = seconds;
	struct tm local;

	tzset();
	if (!localtime_r(&time, &local) ||
	    !strftime(text, LOCAL_TIME_SIZE, "%F %T", &local))
		text[0] = '\0';
}
