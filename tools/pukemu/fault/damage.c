// SPDX-License-Identifier: GPL-2.0-only
/* What a bad line does to a reply. */
#include <string.h>
#include <sys/param.h>

#include "reader/reader.h"
#include "reader/stats.h"

#define MAX_DEFAULT_NOISE 16

static size_t pick_offset(const struct rule *rule, size_t first, size_t last)
{
	if (rule->at != UNSET)
		return MIN(rule->at, last);
	return first + random_below(last - first + 1);
}

static void insert_noise(struct bytes *reply, size_t at, size_t count)
{
	u8 *noise = bytes_insert(reply, at, count);

	while (count--)
		noise[count] = random_next();
}

static size_t noise_size(const struct rule *rule)
{
	return rule->bytes ?: 1 + random_below(MAX_DEFAULT_NOISE);
}

static void flip(struct bytes *reply, const struct rule *rule)
{
	size_t count = MIN(rule->bytes ?: 1, reply->len);
	size_t at = pick_offset(rule, 0, reply->len - count);

	while (count--)
		reply->data[at + count] ^= BIT(random_below(8));
}

static void drop(struct bytes *reply, const struct rule *rule)
{
	size_t count = MIN(rule->bytes ?: 1, reply->len);

	bytes_remove(reply, pick_offset(rule, 0, reply->len - count), count);
}

static void insert(struct bytes *reply, const struct rule *rule)
{
	insert_noise(reply, pick_offset(rule, reply->len > 1, reply->len - 1),
		     rule->bytes ?: 1);
}

/* Both checksums are sums, so neither detects two swapped bytes. */
static void forge(struct bytes *reply, const struct rule *rule UNUSED)
{
	u8 *last, byte;

	if (reply->len < reader.protocol->header + 4)
		return;
	last = reply->data + reply->len - 3;
	byte = last[0];
	last[0] = last[-1];
	last[-1] = byte;
}

static void cut_short(struct bytes *reply, const struct rule *rule)
{
	if (rule->bytes)
		reply->len -= MIN(rule->bytes, reply->len);
	else
		reply->len = pick_offset(rule, reply->len > 1, reply->len - 1);
}

static void repeat(struct bytes *reply, const struct rule *rule UNUSED)
{
	size_t len = reply->len;
	u8 *copy = bytes_extend(reply, len);

	memcpy(copy, reply->data, len);
}

static const struct {
	enum fault kind;
	void (*apply)(struct bytes *reply, const struct rule *rule);
} damages[] = {
	{ FAULT_FORGE, forge },
	{ FAULT_FLIP, flip },
	{ FAULT_DROP, drop },
	{ FAULT_INSERT, insert },
	{ FAULT_TRUNCATE, cut_short },
	{ FAULT_DOUBLE, repeat },
};

/* Whether @sent holds a valid frame that the undamaged reply did not. */
static bool hides_damage(const struct bytes *sent, const struct bytes *original)
{
	for (size_t at = 0, len; at < sent->len; at++)
		if (reader.protocol->scan(sent->data + at, sent->len - at,
					  &len) == SCAN_FRAME &&
		    !memmem(original->data, original->len, sent->data + at, len))
			return true;
	return false;
}

void damage_reply(struct bytes *reply)
{
	static struct bytes original;

	original.len = 0;
	bytes_add(&original, reply->data, reply->len);

	for (size_t i = 0; i < ARRAY_SIZE(damages); i++)
		if (fired[damages[i].kind] && reply->len)
			damages[i].apply(reply, fired[damages[i].kind]);
	if (fired[FAULT_NOISE])
		insert_noise(reply, 0, noise_size(fired[FAULT_NOISE]));
	if (fired[FAULT_SURPLUS])
		insert_noise(reply, reply->len,
			     noise_size(fired[FAULT_SURPLUS]));

	if (original.len && !bytes_equal(reply, &original))
		stats[HIDDEN_DAMAGE] += hides_damage(reply, &original);
}
