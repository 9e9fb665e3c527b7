// SPDX-License-Identifier: GPL-2.0-only
/* Byte strings, and numbers in them. */
#include <stdlib.h>
#include <string.h>

#include "util/util.h"

u8 *bytes_extend(struct bytes *bytes, size_t len)
{
	if (!bytes->data || bytes->len + len > bytes->room) {
		bytes->room = 2 * (bytes->len + len) + 16;
		bytes->data = xalloc(realloc(bytes->data, bytes->room));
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
