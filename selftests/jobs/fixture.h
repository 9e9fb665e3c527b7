/* SPDX-License-Identifier: GPL-2.0-only */
/* The fixture of these tests: an emulated reader, a Triband at first */
#ifndef JOBS_FIXTURE_H
#define JOBS_FIXTURE_H

#include "field.h"
#include "kselftest_harness.h"

FIXTURE(job) {
	struct field field;
	struct libpuk_dump *dump, *truth;
};

FIXTURE_SETUP(job)
{
	field_start(&self->field, "triband");
}

FIXTURE_TEARDOWN(job)
{
	field_stop(&self->field);
	libpuk_dump_free(self->dump);
	libpuk_dump_free(self->truth);
}

#define JOB(name)	TEST_F_TIMEOUT(job, name, 200)
#define PUT(spec)	field_put(&self->field, spec)
#define ASK(...)	emu_ask(&self->field.emu, __VA_ARGS__)
#define STAT(key)	emu_stat(&self->field.emu, key)

/* @call gives @result, or else the tag and libpuk's message are shown. */
#define ASSERT_RESULT(result, call)	\
	ASSERT_EQ(result, call)		\
		TH_LOG("%s: %s", self->field.spec, libpuk_error_message())

#define EXPECT_MESSAGE(part)					\
	EXPECT_NE(NULL, strstr(libpuk_error_message(), part))	\
		TH_LOG("%s", libpuk_error_message())

/* Sets self->dump through the reader. */
static inline int take_dump(FIXTURE_DATA(job) *self)
{
	libpuk_dump_free(self->dump);
	self->dump = NULL;
	return libpuk_tag_dump(self->field.tag, NULL, NULL, &self->dump);
}

/* Sets self->truth from the emulator, and returns it. */
static inline struct libpuk_dump *truth(FIXTURE_DATA(job) *self)
{
	libpuk_dump_free(self->truth);
	self->truth = field_truth(&self->field);
	return self->truth;
}

/* The number of blocks whose step in @items is @step */
static inline long steps(const uint8_t *items, enum libpuk_step step)
{
	long count = 0;

	for (int i = 0; i < PUK_BLOCKS_MAX; i++)
		count += items[i] == step;
	return count;
}

#endif
