// SPDX-License-Identifier: LGPL-2.1-or-later
/* Flipper Zero files: .nfc for ISO 15693 tags, and .rfid for EM4102. */
#include <endian.h>
#include <string.h>

#include "dump/internal.h"

#define NFC_FILETYPE	"Flipper NFC device"
#define RFID_FILETYPE	"Flipper RFID key"

/* The extra first byte of the security status in version 3 */
#define V3_DSFID_LOCKED	0x01
#define V3_AFI_LOCKED	0x02

/* In the order of the file, which matters to the Flipper */
enum key {
	FILETYPE, VERSION, DEVICE_TYPE, UID, DSFID, AFI, IC, LOCK_DSFID,
	LOCK_AFI, BLOCK_COUNT, BLOCK_SIZE, DATA, SECURITY,
	KEY_TYPE, RFID_DATA, KEYS
};

static const char *const names[KEYS] = {
	"Filetype", "Version", "Device type", "UID", "DSFID", "AFI",
	"IC Reference", "Lock DSFID", "Lock AFI", "Block Count", "Block Size",
	"Data Content", "Security Status", "Key type", "Data",
};

static const enum libpuk_dump_field fields[] = {
	[DSFID]		= LIBPUK_DUMP_DSFID,
	[AFI]		= LIBPUK_DUMP_AFI,
	[IC]		= LIBPUK_DUMP_IC,
	[LOCK_DSFID]	= LIBPUK_DUMP_DSFID_LOCKED,
	[LOCK_AFI]	= LIBPUK_DUMP_AFI_LOCKED,
};

struct file {
	const char *values[KEYS];
	int lines[KEYS];
	int version;
	struct slix slix;
};

static int fail_at(const struct file *f, enum key key, int err)
{
	if (!f->values[key])
		return fail(EILSEQ, "%s is missing; was the file cut?",
			    names[key]);
	return fail_in(err, "line %d: %s", f->lines[key], names[key]);
}

static int split(char *text, struct file *f)
{
	for (int number = 1; text; number++) {
		char *line = strsep(&text, "\n");
		char *comment = strchr(line, '#');
		char *value;

		if (comment && !text && f->values[UID] && !f->values[DATA])
			return fail(EILSEQ,
				    "line %d: the file stops in a comment; was it cut?",
				    number);
		if (comment)
			*comment = '\0';
		if (!line[strspn(line, " \t")])
			continue;
		if (strchr(line, CONTROL))
			return fail(EILSEQ, "line %d: it has a control character",
				    number);
		value = strchr(line, ':');
		if (!value)
			return fail(EILSEQ,
				    "line %d: not \"Key: value\"; was the line cut or wrapped?",
				    number);
		*value++ = '\0';
		slix_read_key(&f->slix, line, value);
		for (int key = 0; key < KEYS; key++) {
			if (!same_name(line, names[key]))
				continue;
			if (f->values[key])
				return fail(EILSEQ,
					    "line %d: %s was given on line %d already",
					    number, names[key], f->lines[key]);
			f->values[key] = value + strspn(value, " \t");
			f->lines[key] = number;
		}
	}
	return 0;
}

static int read_header(struct file *f, struct libpuk_dump *dump)
{
	const char *type = f->values[DEVICE_TYPE];
	uint64_t id;
	int err;

	if (type && !same_name(type, "ISO15693") &&
	    !same_name(type, "ISO15693-3") && !same_name(type, "SLIX"))
		return fail_at(f, DEVICE_TYPE,
			       fail(EILSEQ, "\"%.40s\" is not an ISO 15693 tag",
				    type));
	f->version = value_decimal(f->values[VERSION], 3, 4);
	if (f->version < 0)
		return fail_at(f, VERSION, f->version);
	if (!type)
		return fail_at(f, DEVICE_TYPE, -EILSEQ);
	err = value_hex(f->values[UID], sizeof(id), &id);
	if (err)
		return fail_at(f, UID, err);
	dump->tag = (struct puk_tag){ .family = PUK_FAMILY_ISO15693, .id = id };
	dump->from_slix_file = same_name(type, "SLIX");
	dump->slix = f->slix;
	return 0;
}

static int read_byte(const char *text)
{
	uint8_t byte = 0;
	int err = value_exact(text, &byte, 1);

	return err ? err : byte;
}

static int read_fields(const struct file *f, struct libpuk_dump *dump)
{
	for (int key = DSFID; key <= LOCK_AFI; key++) {
		const char *text = f->values[key];
		int value;

		if (!text)
			continue;
		value = key < LOCK_DSFID ? read_byte(text) : value_bool(text);
		if (value < 0)
			return fail_at(f, key, value);
		dump->fields[fields[key]] = value;
	}
	return 0;
}

/* The data's length stands in for a missing block count or size. */
static int read_memory(const struct file *f, struct libpuk_dump *dump)
{
	int count = 0, size = 0, bytes, err;

	if (!f->values[BLOCK_COUNT] && !f->values[BLOCK_SIZE] &&
	    !f->values[DATA] &&
	    (!f->values[SECURITY] || !*f->values[SECURITY]))
		return 0;
	if (f->values[BLOCK_COUNT])
		count = value_decimal(f->values[BLOCK_COUNT], 1,
				      PUK_BLOCKS_MAX);
	if (count < 0)
		return fail_at(f, BLOCK_COUNT, count);
	if (f->values[BLOCK_SIZE]) {
		size = read_byte(f->values[BLOCK_SIZE]);
		if (size < 1 || size > PUK_BLOCK_SIZE_MAX)
			return fail_at(f, BLOCK_SIZE,
				       fail(EILSEQ, "it must be 01 to 20, in hex"));
	}
	bytes = value_bytes(f->values[DATA], dump->memory, MEMORY_MAX);
	if (!bytes)
		bytes = fail(EILSEQ, "it is empty");
	if (bytes < 0)
		return fail_at(f, DATA, bytes);
	if (count && !size)
		size = (bytes + count - 1) / count;
	if (count && bytes != count * size)
		err = fail(EILSEQ, "it has %d bytes, but %d blocks of %d need %d",
			   bytes, count, size, count * size);
	else
		err = dump_shape(dump, bytes, size);
	return err ? fail_at(f, DATA, err) : 0;
}

static int read_security(const struct file *f, struct libpuk_dump *dump)
{
	const char *text = f->values[SECURITY];
	uint8_t status[1 + PUK_BLOCKS_MAX] = {};
	bool extra = f->version == 3;
	int err;

	/* The Flipper leaves the value empty if the tag gave no status. */
	if (!text || !*text)
		return 0;
	/* The Flipper itself goes by the lock keys, not by the version. */
	if (!f->values[LOCK_DSFID] && !f->values[LOCK_AFI] &&
	    value_bytes(text, NULL, 0) == (int)dump->blocks + 1)
		extra = true;
	err = value_exact(text, status, extra + dump->blocks);
	if (err)
		return fail_at(f, SECURITY, err);
	if (extra) {
		dump->fields[fields[LOCK_DSFID]] = status[0] & V3_DSFID_LOCKED;
		dump->fields[fields[LOCK_AFI]] = !!(status[0] & V3_AFI_LOCKED);
	}
	for (unsigned int i = 0; i < dump->blocks; i++)
		dump->locks[i] = known_lock(status[extra + i]);
	return 0;
}

static int read_nfc(struct file *f, struct libpuk_dump *dump)
{
	int err = read_header(f, dump);

	if (err)
		return err;
	err = read_fields(f, dump);
	if (err)
		return err;
	err = read_memory(f, dump);
	if (err)
		return err;
	err = read_security(f, dump);
	return err ? err : LIBPUK_FORMAT_FLIPPER;
}

static int read_rfid(const struct file *f, struct libpuk_dump *dump)
{
	const char *type = f->values[KEY_TYPE];
	uint64_t id;
	int err;

	err = value_decimal(f->values[VERSION], 1, 1);
	if (err < 0)
		return fail_at(f, VERSION, fail(EILSEQ, "it must be 1"));
	if (!type)
		return fail_at(f, KEY_TYPE, -EILSEQ);
	/* The number after the slash is only the bit rate. */
	if (!same_name(type, "EM4100") && !same_name(type, "EM4100/32") &&
	    !same_name(type, "EM4100/16"))
		return fail_at(f, KEY_TYPE,
			       fail(EILSEQ, "\"%.40s\" is not an EM4100 or EM4102 tag",
				    type));
	err = value_hex(f->values[RFID_DATA], family_id_bytes(PUK_FAMILY_EM4102),
			&id);
	if (err)
		return fail_at(f, RFID_DATA, err);
	dump->tag = (struct puk_tag){ .family = PUK_FAMILY_EM4102, .id = id };
	return LIBPUK_FORMAT_FLIPPER_RFID;
}

int flipper_read(char *text, struct libpuk_dump *dump)
{
	struct file f = {};
	int err = split(text, &f);
	const char *type = f.values[FILETYPE];

	if (err)
		return err;
	if (type && same_name(type, NFC_FILETYPE))
		return read_nfc(&f, dump);
	if (type && same_name(type, RFID_FILETYPE))
		return read_rfid(&f, dump);
	return fail_at(&f, FILETYPE,
		       fail(EILSEQ, "it must be \"%s\" or \"%s\"", NFC_FILETYPE,
			    RFID_FILETYPE));
}

static void write_bytes(FILE *out, enum key key, const void *bytes, size_t size)
{
	fprintf(out, "%s:", names[key]);
	put_bytes(out, bytes, size, " ");
	fputc('\n', out);
}

static void write_memory(const struct libpuk_dump *dump, FILE *out)
{
	uint8_t status[PUK_BLOCKS_MAX];

	for (unsigned int i = 0; i < dump->blocks; i++)
		status[i] = !!(dump->locks[i] & PUK_LOCK_LOCKED);
	fprintf(out, "%s: %u\n%s: %02X\n", names[BLOCK_COUNT], dump->blocks,
		names[BLOCK_SIZE], dump->block_size);
	write_bytes(out, DATA, dump->memory, dump_size(dump));
	write_bytes(out, SECURITY, status, dump->blocks);
}

/*
 * Firmware from before April 2025 crashes without the two lock keys and the
 * security status, so a lock that is not known is written as open.
 */
int flipper_write(const struct libpuk_dump *dump, FILE *out)
{
	uint64_t uid = htobe64(dump->tag.id);

	fprintf(out, "Filetype: %s\nVersion: 4\nDevice type: %s\n", NFC_FILETYPE,
		dump->from_slix_file ? "SLIX" : "ISO15693-3");
	write_bytes(out, UID, &uid, sizeof(uid));
	for (int key = DSFID; key <= LOCK_AFI; key++) {
		int value = dump->fields[fields[key]];

		if (key >= LOCK_DSFID)
			fprintf(out, "%s: %s\n", names[key],
				value > 0 ? "true" : "false");
		else if (value >= 0)
			fprintf(out, "%s: %02X\n", names[key], value);
	}
	if (dump->blocks)
		write_memory(dump, out);
	if (dump->from_slix_file)
		slix_write_keys(&dump->slix, out);
	return 0;
}

int flipper_rfid_write(const struct libpuk_dump *dump, FILE *out)
{
	size_t size = family_id_bytes(PUK_FAMILY_EM4102);
	uint64_t id = htobe64(dump->tag.id);

	fprintf(out, "Filetype: %s\nVersion: 1\nKey type: EM4100\n",
		RFID_FILETYPE);
	write_bytes(out, RFID_DATA, (uint8_t *)&id + sizeof(id) - size, size);
	return 0;
}
