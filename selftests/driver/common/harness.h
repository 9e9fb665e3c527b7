/* SPDX-License-Identifier: GPL-2.0-only */
/* kselftest's harness, set up for slow guests. Include it once per program. */
#ifndef SELFTESTS_HARNESS_H
#define SELFTESTS_HARNESS_H

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/ioctl.h>

#include "kselftest_harness.h"
#include "exchanges.h"
#include "helpers.h"

#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT 120

/* A fixture whose tests find self->rig started with variant->model */
#define RIG_FIXTURE(name)						\
	FIXTURE(name) { struct rig rig; };				\
	FIXTURE_VARIANT(name) { unsigned int model; };			\
	FIXTURE_SETUP(name) { rig_start(&self->rig, variant->model); }	\
	FIXTURE_TEARDOWN(name) { rig_stop(&self->rig); }		\
	extern int RIG_FIXTURE_takes_a_semicolon

#define RIG_VARIANT(fixture, name, model) \
	FIXTURE_VARIANT_ADD(fixture, name) { PUK_MODEL_##model }

#define EVERY_READER(fixture)			\
	RIG_VARIANT(fixture, hf, HF);		\
	RIG_VARIANT(fixture, tiris, TIRIS);	\
	RIG_VARIANT(fixture, triband, TRIBAND);	\
	RIG_VARIANT(fixture, mega, MEGA)

/* The two framings, by the readers that have the most commands */
#define BOTH_PROTOCOLS(fixture)			\
	RIG_VARIANT(fixture, tsl, TRIBAND);	\
	RIG_VARIANT(fixture, mega, MEGA)

/* For a check in a loop: say which iteration failed. */
#define EXPECT_FOR(name, expected, seen) \
	EXPECT_EQ(expected, seen) TH_LOG("for %s", name)

#endif
