// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <err.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "util.h"

#define HEX_DIGITS "0123456789ABCDEFabcdef"

static char reason[512];
static u64 random_state;

void set_failure(const char *format, ...)
{
	char text[sizeof(reason)];
	va_list args;

	/* The old reason may be among the arguments. */
	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	for (char *c = text; *c; c++)
		if (iscntrl((u8)*c))
			*c = '?';
	memcpy(reason, text, sizeof(reason));
}

const char *failure(void)
{
	return reason;
}

void *must(void *memory)
{
	if (!memory)
		errx(1, "out of memory");
	return memory;
}

u8 *bytes_extend(struct bytes *bytes, size_t len)
{
	if (!bytes->data || bytes->len + len > bytes->room) {
		bytes->room = 2 * (bytes->len + len) + 16;
		bytes->data = must(realloc(bytes->data, bytes->room));
	}
	bytes->len += len;
	return bytes->data + bytes->len - len;
}

void bytes_add(struct bytes *bytes, const void *data, size_t len)
{
	if (len)
		memcpy(bytes_extend(bytes, len), data, len);
}

void bytes_add_byte(struct bytes *bytes, u8 byte)
{
	*bytes_extend(bytes, 1) = byte;
}

void bytes_add_le(struct bytes *bytes, u64 value, size_t len)
{
	put_le(bytes_extend(bytes, len), value, len);
}

u8 *bytes_insert(struct bytes *bytes, size_t at, size_t len)
{
	size_t tail = bytes->len - at;

	bytes_extend(bytes, len);
	memmove(bytes->data + at + len, bytes->data + at, tail);
	return bytes->data + at;
}

void bytes_remove(struct bytes *bytes, size_t at, size_t len)
{
	bytes->len -= len;
	if (len)
		memmove(bytes->data + at, bytes->data + at + len,
			bytes->len - at);
}

bool bytes_equal(const struct bytes *a, const struct bytes *b)
{
	return a->len == b->len &&
	       (!a->len || !memcmp(a->data, b->data, a->len));
}

u64 get_le(const u8 *data, size_t len)
{
	u64 value = 0;

	while (len--)
		value = value << 8 | data[len];
	return value;
}

void put_le(u8 *data, u64 value, size_t len)
{
	for (size_t i = 0; i < len; i++, value >>= 8)
		data[i] = value;
}

unsigned int byte_sum(const u8 *data, size_t len)
{
	unsigned int sum = 0;

	while (len--)
		sum += data[len];
	return sum;
}

static bool consists_of(const char *text, const char *characters)
{
	return text && *text && !text[strspn(text, characters)];
}

int parse_uint(const char *what, const char *text, unsigned int min,
	       unsigned int max, unsigned int *value)
{
	if (consists_of(text, "0123456789")) {
		unsigned long long number = strtoull(text, NULL, 10);

		if (number >= min && number <= max) {
			*value = number;
			return 0;
		}
	}
	return fail("%s must be a number from %u to %u, not '%s'", what, min,
		    max, text ?: "");
}

int parse_hex(const char *what, const char *text, size_t digits, u64 *value)
{
	if (!consists_of(text, HEX_DIGITS) || strlen(text) > digits)
		return fail("%s must be up to %zu hex digits, not '%s'", what,
			    digits, text ?: "");
	*value = strtoull(text, NULL, 16);
	return 0;
}

int parse_byte(const char *what, const char *text, u8 *value)
{
	u64 number = 0;

	if (parse_hex(what, text, 2, &number))
		return -1;
	*value = number;
	return 0;
}

static u8 hex_pair(const char *text)
{
	const char pair[] = { text[0], text[1], 0 };

	return strtoul(pair, NULL, 16);
}

int parse_data(const char *what, const char *text, struct bytes *data)
{
	if (!consists_of(text, HEX_DIGITS) || strlen(text) % 2)
		return fail("%s must be pairs of hex digits", what);
	for (; *text; text += 2)
		bytes_add_byte(data, hex_pair(text));
	return 0;
}

void parse_escapes(const char *text, struct bytes *data)
{
	while (*text) {
		bool escape = !strncmp(text, "\\x", 2) &&
			      strspn(text + 2, HEX_DIGITS) >= 2;

		bytes_add_byte(data, escape ? hex_pair(text + 2) : *text);
		text += escape ? 4 : 1;
	}
}

void print_hex(FILE *out, const u8 *data, size_t len)
{
	for (size_t i = 0; i < len; i++) {
		putc(HEX_DIGITS[data[i] >> 4], out);
		putc(HEX_DIGITS[data[i] & 15], out);
	}
}

void random_seed(u64 seed)
{
	random_state = seed;
}

/* SplitMix64, so that a seed gives the same run with any C library. */
u64 random_next(void)
{
	u64 z = random_state += 0x9e3779b97f4a7c15;

	z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
	z = (z ^ z >> 27) * 0x94d049bb133111eb;
	return z ^ z >> 31;
}

size_t random_below(size_t limit)
{
	return limit ? random_next() % limit : 0;
}
