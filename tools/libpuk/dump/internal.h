/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The dump object, and what the file formats share */
#ifndef LIBPUK_DUMP_INTERNAL_H
#define LIBPUK_DUMP_INTERNAL_H

#include <stdbool.h>
#include <stdio.h>

#include "core/internal.h"
#include "core/names.h"

#define MEMORY_MAX	((size_t)PUK_BLOCKS_MAX * PUK_BLOCK_SIZE_MAX)
#define DUMP_FIELDS	(LIBPUK_DUMP_TAGIT_MANUFACTURER + 1)

#define SLIX_KEYS	12
#define SLIX_VALUE_MAX	32

/* What a Flipper file of device type SLIX has besides the ISO 15693 keys */
struct slix {
	bool known[SLIX_KEYS];
	uint8_t values[SLIX_KEYS][SLIX_VALUE_MAX];
};

/*
 * @locks, @gaps and @memory are indexed from the first block, whatever its
 * number. @first_block + @blocks is at most PUK_BLOCKS_MAX.
 */
struct libpuk_dump {
	struct puk_tag tag;	/* family 0 in a bare image */
	unsigned int first_block;	/* ISO 15693 only; 0 for the others */
	unsigned int blocks;
	unsigned int block_size;
	bool size_inferred;
	bool out_of_reach;
	int fields[DUMP_FIELDS];
	uint8_t locks[PUK_BLOCKS_MAX];
	bool gaps[PUK_BLOCKS_MAX];	/* not read; its memory is zero */
	uint8_t memory[MEMORY_MAX];
	bool from_slix_file;
	struct slix slix;
};

static inline size_t dump_size(const struct libpuk_dump *dump)
{
	return (size_t)dump->blocks * dump->block_size;
}

static inline const uint8_t *dump_at(const struct libpuk_dump *dump,
				     size_t index)
{
	return dump->memory + index * dump->block_size;
}

static inline uint8_t known_lock(bool locked)
{
	return PUK_LOCK_KNOWN | (locked ? PUK_LOCK_LOCKED : 0);
}

/* object.c */
/* The number of bytes before the first gap, or all if there is none. */
size_t dump_size_before_gap(const struct libpuk_dump *dump);
void dump_init(struct libpuk_dump *dump, const struct puk_tag *tag);
int dump_copy(const struct libpuk_dump *dump, struct libpuk_dump **copy);
const struct libpuk_chip *dump_chip(const struct libpuk_dump *dump);
/* Cut @size bytes into blocks, if the family allows; @block_size 0 guesses. */
int dump_shape(struct libpuk_dump *dump, size_t size, unsigned int block_size);

/*
 * values.c: parsing the values in a file. The messages name no key, so the
 * caller adds it with fail_in().
 */
/* Return: the number of bytes, of which only @capacity are stored. */
int value_bytes(const char *text, uint8_t *bytes, size_t capacity);
int value_exact(const char *text, uint8_t *bytes, size_t size);
/* @size bytes of hex, high byte first */
int value_hex(const char *text, size_t size, uint64_t *value);
int value_decimal(const char *text, int min, int max);
int value_bool(const char *text);
void put_bytes(FILE *out, const uint8_t *bytes, size_t size, const char *gap);

/*
 * ascii.c: a file as ASCII with LF line ends, and with CONTROL for any other
 * control character, to free(). Every key and value that we use is ASCII, so
 * the code page of the comments does not matter, and what a message quotes from
 * the file is harmless.
 */
#define CONTROL		'\x7f'
int file_to_ascii(const uint8_t *data, size_t size, char **text);
bool is_text(const char *text);

/* One file for each format. Text arrives as from file_to_ascii(). */
struct json_object;
int puk_json_read(struct json_object *root, struct libpuk_dump *dump);
int puk_json_write(const struct libpuk_dump *dump, FILE *out);
/* Return: LIBPUK_FORMAT_FLIPPER or LIBPUK_FORMAT_FLIPPER_RFID */
int flipper_read(char *text, struct libpuk_dump *dump);
int flipper_rfid_write(const struct libpuk_dump *dump, FILE *out);
/* Ignores a key that is not a SLIX key, and a value that is not valid. */
void slix_read_key(struct slix *slix, const char *name, const char *text);
void slix_write_keys(const struct slix *slix, FILE *out);
int flipper_write(const struct libpuk_dump *dump, FILE *out);
int proxmark_json_read(struct json_object *root, struct libpuk_dump *dump);
int proxmark_json_write(const struct libpuk_dump *dump, FILE *out);
bool proxmark_bin_detect(const uint8_t *data, size_t size);
int proxmark_bin_read(const uint8_t *data, size_t size,
		      struct libpuk_dump *dump);
/* Without @any_size, the size must be a multiple of the usual block size. */
int image_read(const uint8_t *data, size_t size, bool any_size,
	       struct libpuk_dump *dump);
int image_write(const struct libpuk_dump *dump, FILE *out);

/* HEX_UNSURE: it could be hex text, or memory that is full of ASCII digits. */
enum hex_verdict { HEX_NO, HEX_UNSURE, HEX_YES };

enum hex_verdict hex_text_detect(const char *text, size_t file_size);
int hex_text_read(char *text, struct libpuk_dump *dump);
int hex_text_write(const struct libpuk_dump *dump, FILE *out);

/* json.c: json-c, with keys in any case and null for a missing value */
int json_read(char *text, struct json_object **root);
struct json_object *json_member(struct json_object *object, const char *key);
/* Return: any value as text, or NULL if it is missing. */
const char *json_text(struct json_object *object, const char *key);

/* file.c. The size is at most @limit + 1, so that a longer file is noticed. */
int file_read(const char *path, size_t limit, uint8_t **data);
int file_replace(const char *path, const void *data, size_t size);

#endif /* LIBPUK_DUMP_INTERNAL_H */
