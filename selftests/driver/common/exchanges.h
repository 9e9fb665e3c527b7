/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The vendors' exchange tables as ioctls. Between them the rows name every
 * command, with a valid argument and the readers that have it, so the tests of
 * rules that hold for all commands walk them too.
 */
#ifndef SELFTESTS_EXCHANGES_H
#define SELFTESTS_EXCHANGES_H

#include "../../lib/rig.h"

#include "../../../include/puk/arg.h"

#define ROWS 84

#define for_each_row(row) \
	for (const struct row *row = rows(); row < rows() + ROWS; row++)
#define for_each_row_of(row, model) \
	for_each_row(row) if (row_works(row, model))
#define for_each_model(model) \
	for (unsigned int model = PUK_MODEL_HF; \
	     model <= PUK_MODEL_MEGA; model++)

/* What a command needs, and whether it may be repeated */
enum access {
	REPEATABLE,
	ONCE,
	CHANGE,
	PRIVILEGED,
};

/* Any ioctl's struct, with room to grow, and what its pointers lead to */
struct argument {
	union {
		uint8_t bytes[512];
		union puk_arg;
	};
	__u64 data[8];
	uint8_t locks[8];
};

/**
 * struct row - one exchange
 * @name: the table's columns, as text
 * @asked: likewise
 * @request: likewise
 * @reply: likewise; empty if there is none
 * @result: likewise
 * @models: bit N is set if the row names &enum puk_model N
 * @ioctl: the ioctl that sends it
 * @access: that ioctl's
 * @shape: private: how to fill in and read the ioctl's struct
 */
struct row {
	const char *name;
	const char *asked;
	const char *request;
	const char *reply;
	const char *result;
	unsigned int models;
	unsigned long ioctl;
	enum access access;
	const struct shape *shape;
};

/* The ioctls that are no reader's command, and so have no row */
extern const unsigned long general[6];

/** rows() - the ROWS rows of both tables */
const struct row *rows(void);

/** row_named() - the row of that @name which works on @model */
const struct row *row_named(const char *name, unsigned int model);

/** row_has() - whether @row names @model */
bool row_has(const struct row *row, unsigned int model);

/** row_works() - whether the row is for @model's firmware, or the loader */
bool row_works(const struct row *row, unsigned int model);

/** row_argument() - fill in @argument from the row's "asked" column */
void row_argument(const struct row *row, struct argument *argument);

/** row_has_target() - whether the row's struct has a &struct puk_target */
bool row_has_target(const struct row *row);

/** row_reserved() - the offset of the last reserved byte of its struct, or 0 */
size_t row_reserved(const struct row *row);

/** row_matches() - compare an outcome with "result"; prints any difference */
bool row_matches(const struct row *row, int error,
		 const struct argument *argument);

/** row_command() - the row's command, as the peer names it */
unsigned int row_command(const struct row *row);

/** row_call() - call() a row's ioctl, under a claim if it needs one */
int row_call(const struct row *row, int fd, struct argument *argument);

/** row_restarts() - whether the reader is identified anew after this row */
bool row_restarts(const struct row *row);

#endif
