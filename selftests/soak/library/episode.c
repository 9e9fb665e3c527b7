// SPDX-License-Identifier: GPL-2.0-only
/* Setting up a reader, its firmware and its tags from a seed, and using them */
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "../../lib/call.h"
#include "soak.h"

/* Short, so that a lost reply costs little; only for a firmware that is prompt */
#define TIMEOUT_MS	250
#define ISO_TAGS	4
/* A slow firmware that also ignores some requests takes long to identify. */
#define IDENTIFY_US	(90 * 1000000LL)

#define BIT(name)	PUK_FAMILY_BIT(PUK_FAMILY_##name)
#define HF_FAMILIES	(BIT(TAGIT) | BIT(ISO15693) | BIT(PICOTAG))

const char *const model_names[MODELS] = { "hf", "tiris", "triband", "mega" };

static const struct {
	enum puk_model model;
	unsigned int families;
	speed_t speed;
} models[MODELS] = {
	{ PUK_MODEL_HF, HF_FAMILIES, B57600 },
	{ PUK_MODEL_TIRIS, BIT(TIRIS), B57600 },
	{ PUK_MODEL_TRIBAND, HF_FAMILIES | BIT(TIRIS) | BIT(EM4102), B57600 },
	{ PUK_MODEL_MEGA, BIT(ISO15693), B19200 },
};

#define ISO(spec, blocks, user) { PUK_FAMILY_ISO15693, spec, blocks, 0, user, false }

static const struct chip chips[] = {
	ISO("hfi-plus", 64, 64),
	ISO("hfi-standard", 8, 8),
	ISO("slix", 28, 28),
	ISO("slix2", 80, 79),
	ISO("sli-s", 40, 40),
	ISO("slix-l", 8, 8),
	ISO("lri2k", 64, 64),
	ISO("my-d-light", 13, 13),
	ISO("iso15693,blocks=20", 20, 20),
	ISO("iso15693,blocks=24,info=none,max-read=0,lock-status=0", 24, 24),
	{ PUK_FAMILY_ISO15693, "mb89r118", 250, 0, 250, true },
	{ PUK_FAMILY_TAGIT, "tagit", 8, 0, 8, true },
	/* Page 1 is the id. */
	{ PUK_FAMILY_TIRIS, "tiris-multipage", 17, 1, 16, true },
	{ PUK_FAMILY_PICOTAG, "picotag", 32, 6, 26, true },
	{ PUK_FAMILY_EM4102, "em4102", 0, 0, 0, true },
};

unsigned int draw(struct episode *episode, unsigned int choices)
{
	return next_random(&episode->random) % choices;
}

static bool is_mega(const struct episode *episode)
{
	return models[episode->model].model == PUK_MODEL_MEGA;
}

static void add_tag(struct episode *episode, enum puk_family family)
{
	const char *fill = "", *id;
	const struct chip *chip;

	do
		chip = &chips[draw(episode, ARRAY_SIZE(chips))];
	while (chip->family != family || (chip->needs_tsl && is_mega(episode)));
	if (family == PUK_FAMILY_TIRIS || family == PUK_FAMILY_TAGIT ||
	    (family == PUK_FAMILY_ISO15693 && draw(episode, 2)))
		fill = ",fill=random";
	id = emu_ask(&episode->emu, "add %s%s,count=1", chip->spec, fill);
	episode->chips[episode->tag_count] = chip;
	episode->tags[episode->tag_count++] = (struct puk_tag){
		.family = family,
		.id = strtoull(id, NULL, 16),
	};
}

/* Every second tag starts off the reader, so that a swap exchanges a pair. */
static void add_tags(struct episode *episode)
{
	const char *lacks = strstr(episode->firmware, "lacks=");
	char lacking[64] = "";

	if (lacks)
		snprintf(lacking, sizeof(lacking), "%.*s",
			 (int)strcspn(lacks, ","), lacks);
	for (int family = PUK_FAMILY_TAGIT; family < FAMILY_END; family++) {
		int count = family == PUK_FAMILY_ISO15693 ? ISO_TAGS : 2;

		if (!(models[episode->model].families & PUK_FAMILY_BIT(family)) ||
		    strstr(lacking, libpuk_family_name(family)))
			continue;
		episode->families |= PUK_FAMILY_BIT(family);
		while (count--)
			add_tag(episode, family);
	}
	for (size_t i = 1; i < episode->tag_count; i += 2)
		emu_ask(&episode->emu, "remove %llX", episode->tags[i].id);
}

/* Gives the driver the options that an owner of this firmware would. */
static void attach(struct episode *episode)
{
	const char *options = emu_ask(&episode->emu, "get attach-options");
	const char *address = strstr(options, "--address ");
	struct puk_overrides overrides = {};
	int64_t deadline;
	int error;

	if (strstr(options, "--model")) {
		overrides.hdr.flags |= PUK_OVERRIDE_F_MODEL;
		overrides.model = models[episode->model].model;
	}
	if (address) {
		overrides.hdr.flags |= PUK_OVERRIDE_F_ADDRESS;
		overrides.address = strtoul(strchr(address, ' '), NULL, 16);
	}
	if (strstr(options, "--reverse-blocks"))
		overrides.hdr.flags |= PUK_OVERRIDE_F_REVERSE_BLOCKS;

	port_open(&episode->port, episode->emu.where, NULL,
		  models[episode->model].speed);
	error = port_attach(&episode->port);
	if (!error && overrides.hdr.flags)
		error = call_as_is(episode->port.tty, PUK_SET_OVERRIDES, &overrides);
	if (error)
		fail("cannot attach %s: %s", episode->port.name, strerror(error));
	deadline = now_us() + IDENTIFY_US;
	while (node_number(&episode->port) < 0) {
		if (now_us() > deadline)
			fail("seed %" PRIu64 " (%s): the reader got no node",
			     episode->seed, episode->firmware);
		usleep(100000);
	}
	close(node_open(&episode->port, O_RDWR));
	snprintf(episode->node, sizeof(episode->node), "/dev/puk%d",
		 node_number(&episode->port));
}

struct libpuk_reader *open_reader(const struct episode *episode)
{
	struct libpuk_reader *reader;

	if (libpuk_reader_open(episode->node, 0, &reader) ||
	    libpuk_reader_set_timeout(reader, episode->timeout_ms))
		fail("seed %" PRIu64 ": %s", episode->seed, libpuk_error_message());
	return reader;
}

static bool is_slow(const char *firmware)
{
	return strstr(firmware, "-delay=") || strstr(firmware, "button-hold=");
}

/* Eight seeds in a row have each model twice: as pukemu is, and with a mix. */
static bool start_episode(struct episode *episode, uint64_t seed)
{
	bool mixed = seed / MODELS % 2;

	*episode = (struct episode){
		.seed = seed,
		.random = seed,
		.model = seed % MODELS,
	};
	emu_start(&episode->emu, "--instant --no-tags --model %s --seed %" PRIu64 "%s",
		  model_names[episode->model], seed,
		  mixed ? " --firmware random" : "");
	snprintf(episode->firmware, sizeof(episode->firmware), "%s",
		 emu_ask(&episode->emu, "get firmware-keys"));
	if (verbose)
		printf("# seed %" PRIu64 ": %s\n", seed, episode->firmware);
	episode->timeout_ms = is_slow(episode->firmware) ? 0 : TIMEOUT_MS;
	add_tags(episode);
	attach(episode);
	for (int i = 0; i < WRITERS; i++)
		episode->writers[i] = open_reader(episode);
	return mixed;
}

void run_episode(uint64_t seed, long jobs, int64_t deadline_us, int64_t mix_us)
{
	static struct truth before, after;
	static struct episode episode;
	bool mixed = start_episode(&episode, seed);

	if (mixed && deadline_us > now_us() + mix_us)
		deadline_us = now_us() + mix_us;
	start_others(&episode);
	truth_read(&after, &episode.emu);
	do {
		before = after;
		run_job(&episode, &before, &after);
	} while (--jobs && now_us() < deadline_us);
	stop_others(&episode);

	tally->episodes++;
	tally->mixes += mixed;
	for (int i = 0; i < WRITERS; i++)
		libpuk_reader_close(episode.writers[i]);
	port_detach(&episode.port);
	port_close(&episode.port);
	emu_stop(&episode.emu);
}
