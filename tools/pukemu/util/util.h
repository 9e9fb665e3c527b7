/* SPDX-License-Identifier: GPL-2.0-only */
/* Errors, byte strings, number parsing and random numbers. */
#ifndef PUKEMU_UTIL_H
#define PUKEMU_UTIL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#define ARRAY_SIZE(a)	(sizeof(a) / sizeof((a)[0]))
#define BIT(n)		(1U << (n))
#define UNUSED		__attribute__((unused))

typedef uint8_t u8;
typedef uint64_t u64;

/* A byte string that grows. All zero is empty. */
struct bytes {
	u8 *data;
	size_t len;
	size_t room;
};

/* error.c: a function that returns -1 has set the text of last_error(). */
#define fail(...) ({ set_error(__VA_ARGS__); -1; })
__attribute__((format(printf, 1, 2))) void set_error(const char *format, ...);
const char *last_error(void);

/* Exits if an allocation failed. */
void *xalloc(void *memory);

/* bytes.c */
u8 *bytes_extend(struct bytes *bytes, size_t len);
void bytes_add(struct bytes *bytes, const void *data, size_t len);
void bytes_add_byte(struct bytes *bytes, u8 byte);
void bytes_add_le(struct bytes *bytes, u64 value, size_t len);
u8 *bytes_insert(struct bytes *bytes, size_t at, size_t len);
void bytes_remove(struct bytes *bytes, size_t at, size_t len);
bool bytes_equal(const struct bytes *a, const struct bytes *b);

u64 get_le(const u8 *data, size_t len);
void put_le(u8 *data, u64 value, size_t len);
unsigned int byte_sum(const u8 *data, size_t len);

/* text.c: @what names the value in the error. A NULL @text is a missing one. */
int parse_uint(const char *what, const char *text, unsigned int min,
	       unsigned int max, unsigned int *value);
int parse_hex(const char *what, const char *text, size_t digits, u64 *value);
int parse_byte(const char *what, const char *text, u8 *value);
/* Returns the index of @text in "one|two|...". */
int parse_choice(const char *what, const char *text, const char *choices);
void print_choice(FILE *out, const char *choices, unsigned int index);
int parse_data(const char *what, const char *text, struct bytes *data);
void parse_escapes(const char *text, struct bytes *data);
/* Uses \xNN for a backslash, an unprintable byte and the bytes in @also. */
void print_escaped(FILE *out, u8 byte, const char *also);
void print_hex(FILE *out, const u8 *data, size_t len);

/* file.c: returns the text without a byte order mark, allocated, or NULL */
char *read_text_file(const char *path);

/* random.c */
void random_seed(u64 seed);
u64 random_next(void);
size_t random_below(size_t limit);

#endif
