// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "arguments.h"

/* Of every tag whose blocks the tables read or write several at a time */
#define BLOCK_SIZE 4

#define FILL(name) \
	static void fill_##name(const struct row *row, struct argument *a)
#define DESCRIBE(name)							\
	static void describe_##name(const struct row *row		\
				    __attribute__((unused)),		\
				    const struct argument *a, FILE *out)
#define RESERVED(type) .reserved = offsetof(struct type, reserved) +	\
	sizeof(((struct type *)NULL)->reserved) - 1

/* What follows @key and its "=", or NULL */
static const char *value_of(const struct row *row, const char *key)
{
	size_t length = strlen(key);

	for (const char *at = row->asked; *at; at += strspn(at, " ")) {
		if (strcspn(at, "= ") == length && !strncmp(at, key, length))
			return at + length + (at[length] == '=');
		at += strcspn(at, " ");
	}
	return NULL;
}

bool was_asked(const struct row *row, const char *word)
{
	return value_of(row, word);
}

__u64 asked(const struct row *row, const char *key, int base)
{
	return strtoull(value_of(row, key) ?: "", NULL, base);
}

static size_t asked_bytes(const struct row *row, const char *key, void *to)
{
	const char *text = value_of(row, key) ?: "";
	struct bytes bytes = hex("%.*s", (int)strcspn(text, " "), text);

	memcpy(to, bytes.data, bytes.length);
	return bytes.length;
}

static bool is_tagit(const struct row *row)
{
	return _IOC_NR(row->ioctl) >> 4 == PUK_FAMILY_TAGIT;
}

static const char *lock_text(__u8 lock)
{
	if (lock == (PUK_LOCK_KNOWN | PUK_LOCK_LOCKED))
		return "1";
	return lock == PUK_LOCK_KNOWN ? "0" : "?";
}

const struct shape plain_shape;

/* A select confirms its id by succeeding. */
DESCRIBE(tag)
{
	fprintf(out, " id=%016llX", a->tag.target.id);
}

const struct shape tag_shape = { NULL, describe_tag, .has_target = true };

DESCRIBE(id)
{
	fprintf(out, " id=%0*llX uid=%016llX",
		row->ioctl == PUK_EM4102_READ ? 10 : 16, a->id.id, a->id.id);
}

const struct shape id_shape = { .describe = describe_id };

FILL(block)
{
	a->block.block = asked(row, "block", 10);
	a->block.size = asked_bytes(row, "data", a->block.data);
}

DESCRIBE(block)
{
	fprintf(out, " block=%u %s=%s data=%s", a->block.block,
		is_tagit(row) ? "lock" : "locked", lock_text(a->block.lock),
		to_hex(a->block.data, a->block.size));
}

const struct shape block_shape = {
	fill_block, describe_block, true, RESERVED(puk_block)
};

static void print_revision(FILE *out, const char *key, struct puk_revision r)
{
	if (r.known)
		fprintf(out, " %s=%u.%u.%u", key, r.major, r.minor, r.patch);
	else
		fprintf(out, " %s=none", key);
}

DESCRIBE(version)
{
	print_revision(out, "firmware", a->version.firmware);
	print_revision(out, "loader", a->version.loader);
	fprintf(out, " maker_ref=%s", a->version.maker_ref);
}

const struct shape version_shape = { .describe = describe_version };

FILL(serial)
{
	a->serial.length = snprintf(a->serial.text, sizeof(a->serial.text),
				    "%s", value_of(row, "serial") ?: "");
}

DESCRIBE(serial)
{
	if (a->serial.length == strlen(a->serial.text))
		fprintf(out, " serial=%s", a->serial.text);
}

const struct shape serial_shape = {
	.fill = fill_serial, .describe = describe_serial,
};

FILL(carrier)
{
	if (strstr(row->asked, "hf=on"))
		a->hdr.flags |= PUK_CARRIER_F_HF;
	if (strstr(row->asked, "lf=on"))
		a->hdr.flags |= PUK_CARRIER_F_LF;
	if (was_asked(row, "lf_tuning"))
		a->hdr.flags |= PUK_CARRIER_F_TUNING;
	a->carrier.lf_tuning = asked(row, "lf_tuning", 10);
}

const struct shape carrier_shape = { fill_carrier, RESERVED(puk_carrier) };

FILL(configure)
{
	static const struct {
		__u32 families, flags;
	} bits[8] = {
		[0].families = PUK_FAMILY_BIT(PUK_FAMILY_TIRIS),
		[1].families = PUK_FAMILY_BIT(PUK_FAMILY_ISO15693),
		[2].families = PUK_FAMILY_BIT(PUK_FAMILY_TAGIT),
		[3].families = PUK_FAMILY_BIT(PUK_FAMILY_PICOTAG),
		[5].flags = PUK_CONFIGURE_F_POWER_SAVE_OFF,
		[6].flags = PUK_CONFIGURE_F_POWER_SAVE_AUTO,
		[7].flags = PUK_CONFIGURE_F_STOP_AT_FIRST,
	};

	for (size_t i = 0; i < ARRAY_SIZE(bits); i++) {
		if (asked(row, "flags", 16) >> i & 1) {
			a->configure.families |= bits[i].families;
			a->hdr.flags |= bits[i].flags;
		}
	}
	a->configure.cycles = asked(row, "cycles", 10);
	if (!a->configure.cycles)
		a->hdr.flags |= PUK_CONFIGURE_F_ENDLESS;
	if (was_asked(row, "power_down_s"))
		a->hdr.flags |= PUK_CONFIGURE_F_POWER_DOWN;
	a->configure.power_down_s = asked(row, "power_down_s", 10);
}

const struct shape configure_shape = {
	fill_configure, RESERVED(puk_configure)
};

/* The data is given as a range, FIRST..LAST. */
FILL(flash)
{
	char *rest;
	unsigned long first = strtoul(value_of(row, "data"), &rest, 16);
	unsigned long last = strtoul(rest + strlen(".."), NULL, 16);

	while (first <= last)
		a->flash.data[a->flash.size++] = first++;
}

const struct shape flash_shape = { fill_flash, RESERVED(puk_flash) };

FILL(inventory)
{
	a->inventory.mask = asked(row, "mask", 16);
	a->inventory.mask_bits = asked(row, "mask_bits", 10);
}

DESCRIBE(inventory)
{
	for (int i = 0; i < PUK_SLOTS; i++) {
		const struct puk_slot *slot = &a->inventory.slots[i];

		if (slot->state == PUK_SLOT_EMPTY)
			continue;
		fprintf(out, " slot%d=", i);
		if (slot->state == PUK_SLOT_COLLISION)
			fputs("collision", out);
		else if (slot->state == PUK_SLOT_TAG && is_tagit(row))
			fprintf(out, "%08llX", slot->id);
		else if (slot->state == PUK_SLOT_TAG)
			fprintf(out, "%016llX/dsfid=%02X", slot->id,
				slot->dsfid);
	}
}

const struct shape inventory_shape = {
	fill_inventory, describe_inventory, RESERVED(puk_inventory)
};

DESCRIBE(tagit)
{
	fprintf(out, " id=%08llX version=%04X manufacturer=%02X",
		a->tagit_version.id, a->tagit_version.version,
		a->tagit_version.manufacturer);
	fprintf(out, " blocks=%u block_size=%u", a->tagit_version.blocks,
		a->tagit_version.block_size);
}

const struct shape tagit_shape = {
	NULL, describe_tagit, true, RESERVED(puk_tagit_version)
};

FILL(blocks)
{
	a->blocks.block = asked(row, "block", 10);
	a->blocks.count = asked(row, "count", 10);
	if (!asked_bytes(row, "data", a->data))
		a->blocks.locks = (uintptr_t)a->locks;
	if (row->ioctl != PUK_ISO15693_GET_LOCK_STATUS) {
		a->blocks.data = (uintptr_t)a->data;
		a->blocks.block_size = BLOCK_SIZE;
	}
}

DESCRIBE(blocks)
{
	size_t total = a->blocks.total;

	for (size_t i = 0; i < total; i++)
		fprintf(out, "%s%s", i ? "," : " locked=",
			lock_text(a->locks[i]));
	fprintf(out, " data=%s", to_hex(a->data, total * BLOCK_SIZE));
}

const struct shape blocks_shape = {
	fill_blocks, describe_blocks, .has_target = true
};

FILL(byte)
{
	a->byte.value = asked(row, "afi", 16) | asked(row, "dsfid", 16);
}

const struct shape byte_shape = {
	fill_byte, NULL, true, RESERVED(puk_iso15693_byte)
};

DESCRIBE(info)
{
	fprintf(out, " uid=%016llX", a->system_info.id);
	if (a->system_info.valid & PUK_ISO15693_HAS_DSFID)
		fprintf(out, " dsfid=%02X", a->system_info.dsfid);
	if (a->system_info.valid & PUK_ISO15693_HAS_AFI)
		fprintf(out, " afi=%02X", a->system_info.afi);
	if (a->system_info.valid & PUK_ISO15693_HAS_SIZE)
		fprintf(out, " blocks=%u block_size=%u", a->system_info.blocks,
			a->system_info.block_size);
	if (a->system_info.valid & PUK_ISO15693_HAS_IC)
		fprintf(out, " ic=%02X", a->system_info.ic);
}

const struct shape info_shape = {
	NULL, describe_info, true, RESERVED(puk_iso15693_info)
};

FILL(tiris)
{
	a->tiris.page = asked(row, "page", 10);
	a->tiris.value = asked(row, "value", 16);
}

DESCRIBE(tiris)
{
	static const char *const types[] = {
		[PUK_TIRIS_TYPE_READ_ONLY] = "read-only",
		[PUK_TIRIS_TYPE_READ_WRITE] = "read-write",
		[PUK_TIRIS_TYPE_MULTIPAGE] = "multipage",
	};
	static const char *const states[] = {
		[PUK_TIRIS_STATUS_UNLOCKED] = "unlocked",
		[PUK_TIRIS_STATUS_PROGRAMMED] = "programmed",
		[PUK_TIRIS_STATUS_LOCKED] = "locked",
	};

	if (a->tiris.type < ARRAY_SIZE(types))
		fprintf(out, " type=%s", types[a->tiris.type]);
	if (a->tiris.reply_status < ARRAY_SIZE(states))
		fprintf(out, " status=%s", states[a->tiris.reply_status]);
	fprintf(out, " page=%u value=%016llX", a->tiris.reply_page,
		a->tiris.value);
}

const struct shape tiris_shape = {
	fill_tiris, describe_tiris, true, RESERVED(puk_tiris)
};

DESCRIBE(status)
{
	fprintf(out, " status=%s",
		a->status.health == PUK_MEGA_HEALTH_GOOD ? "good" : "fault");
}

const struct shape status_shape = {
	NULL, describe_status, RESERVED(puk_mega_status)
};

FILL(baud)
{
	a->baud.baud = asked(row, "baud", 10);
}

const struct shape baud_shape = { fill_baud, RESERVED(puk_mega_baud) };

FILL(clock)
{
	struct tm time = {};

	if (!strptime(value_of(row, "time") ?: "", "%Y-%m-%dT%T", &time))
		return;
	a->clock.year = time.tm_year + 1900;
	a->clock.month = time.tm_mon + 1;
	a->clock.day = time.tm_mday;
	a->clock.hour = time.tm_hour;
	a->clock.minute = time.tm_min;
	a->clock.second = time.tm_sec;
	a->clock.weekday = asked(row, "weekday", 10);
}

DESCRIBE(clock)
{
	fprintf(out, " time=%04u-%02u-%02uT%02u:%02u:%02u weekday=%u",
		a->clock.year, a->clock.month, a->clock.day, a->clock.hour,
		a->clock.minute, a->clock.second, a->clock.weekday);
}

const struct shape clock_shape = {
	.fill = fill_clock, .describe = describe_clock,
};

FILL(address)
{
	if (!was_asked(row, "new"))
		return;
	a->address.address = asked(row, "new", 16);
	a->hdr.flags = PUK_MEGA_ADDRESS_F_GIVEN;
	if (!asked(row, "address", 16))
		a->hdr.flags |= PUK_MEGA_ADDRESS_F_BROADCAST;
}

DESCRIBE(address)
{
	fprintf(out, " address=%X", a->address.address);
}

const struct shape address_shape = {
	fill_address, describe_address, RESERVED(puk_mega_address)
};

FILL(auto_led)
{
	a->auto_led.on = was_asked(row, "on");
}

const struct shape auto_led_shape = {
	fill_auto_led, RESERVED(puk_mega_auto_led)
};

FILL(outputs)
{
	a->outputs.outputs =
		was_asked(row, "led1") * PUK_MEGA_OUTPUT_LED1 |
		was_asked(row, "led2") * PUK_MEGA_OUTPUT_LED2 |
		was_asked(row, "buzzer") * PUK_MEGA_OUTPUT_BUZZER |
		was_asked(row, "relay1") * PUK_MEGA_OUTPUT_RELAY1 |
		was_asked(row, "relay2") * PUK_MEGA_OUTPUT_RELAY2;
}

DESCRIBE(outputs)
{
	fprintf(out, " refused_bits=%02X", a->outputs.refused);
}

const struct shape outputs_shape = {
	.fill = fill_outputs, .describe = describe_outputs,
};

FILL(memory)
{
	a->memory.bank = asked(row, "bank", 16);
	a->memory.page = asked(row, "page", 10);
	a->memory.offset = asked(row, "offset", 10);
	a->memory.count = asked(row, "count", 10) ?:
			  asked_bytes(row, "data", a->memory.data);
}

DESCRIBE(memory)
{
	fprintf(out, " data=%s", to_hex(a->memory.data, a->memory.count));
}

const struct shape memory_shape = {
	.fill = fill_memory, .describe = describe_memory,
};

static void fill_uids(const struct row *row __attribute__((unused)),
		      struct argument *a)
{
	a->uids.ids = (uintptr_t)a->data;
	a->uids.capacity = ARRAY_SIZE(a->data);
}

DESCRIBE(uids)
{
	for (size_t i = 0; i < a->uids.total && i < a->uids.capacity; i++)
		fprintf(out, " uid=%016llX", a->data[i]);
}

const struct shape uids_shape = {
	.fill = fill_uids, .describe = describe_uids,
};

FILL(locked)
{
	a->locked_block.block = asked(row, "block", 10);
	asked_bytes(row, "password", a->locked_block.password);
	asked_bytes(row, "data", a->locked_block.data);
}

DESCRIBE(locked)
{
	fprintf(out, " block=%u data=%s", a->locked_block.block,
		to_hex(a->locked_block.data, sizeof(a->locked_block.data)));
}

const struct shape locked_shape = {
	fill_locked, describe_locked, true, RESERVED(puk_mega_locked_block)
};
