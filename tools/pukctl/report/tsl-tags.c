// SPDX-License-Identifier: GPL-2.0-only
/* Which tag families a TSL reader has, and how it finds a tag */
#include <stdio.h>

#include "report/probe.h"

#define SLOTS		16
#define SLOT_TAG	0x02
/* OPT of ISO 15693: fast, with two subcarriers and 100 % or one and 10 % */
#define TWO_SUBCARRIERS	0x0a
#define ONE_SUBCARRIER	0x06
#define FULL_MODULATION	0x08
#define TIRIS_ID_SIZE	8
/* A PUK switches its field off after 3 s. */
#define FIELD_OFF_MS	3500

#define BIT(name)	PUK_FAMILY_BIT(PUK_FAMILY_##name)
#define HF_FAMILIES	(BIT(TAGIT) | BIT(ISO15693) | BIT(PICOTAG))

/* A family's number is its destination. Each request searches for tags. */
static const struct frame searches[] = {
	{ .address = TSL_ISO15693, 0x01, TWO_SUBCARRIERS, .size = 1 },
	{ .address = TSL_TAGIT, 0x06, .size = 1 },
	{ .address = TSL_TIRIS, .command = 0x01 },
	{ .address = TSL_PICOTAG, .command = 0x01 },
	{ .address = TSL_EM4102, .command = 0x01 },
};

/* The reader is the first of these that has all the families found. */
static const struct model {
	const char *name;
	unsigned int families;
	bool puk;
} models[] = {
	{ "tiris", BIT(TIRIS), true },
	{ "hf", HF_FAMILIES, true },
	{ "triband", HF_FAMILIES | BIT(TIRIS) | BIT(EM4102), false },
};

/* Returns 0 if the reader has the family, its error if not, or -1 if silent. */
static int try_family(struct probe *probe, const struct frame *search)
{
	const struct frame unknown = {
		.address = search->address,
		.command = UNKNOWN_COMMAND,
	};
	struct frame reply;
	int error;

	if (!tsl_transfer(&probe->wire, search, &reply))
		return -1;
	error = tsl_error(&reply);
	if (!error && reply.options)
		add_firmware_key(probe, "reply-options=echo");
	if (error == PUK_READER_ERR_TAG)
		return 0;
	if (error != PUK_READER_ERR_NO_TAG)
		return error;
	/* A family that is there can tell an unknown command from a read. */
	if (tsl_transfer(&probe->wire, &unknown, &reply) &&
	    tsl_error(&reply) == PUK_READER_ERR_NO_TAG)
		return error;
	return 0;
}

static const struct model *name_model(struct probe *probe, int absent_error)
{
	const struct model *model = models;
	unsigned int lacking;
	char names[64];
	size_t used = 0;

	while (probe->families & ~model->families)
		model++;
	probe->model = model->name;
	lacking = model->families & ~probe->families;
	for (int family = TSL_TAGIT; family <= TSL_EM4102; family++)
		if (lacking & PUK_FAMILY_BIT(family))
			used += snprintf(names + used, sizeof(names) - used, "+%s",
					 libpuk_family_name(family));
	if (lacking)
		add_firmware_key(probe, "lacks=%s", names + 1);
	if (absent_error && absent_error != probe->unknown_destination)
		add_firmware_key(probe, absent_error < 0 ? "missing-family=silent" :
							   "missing-family=%02X",
				 absent_error);
	/* The driver takes "no tag" for a family that may be there. */
	if (absent_error == PUK_READER_ERR_NO_TAG && model->puk)
		add_attach_option(probe, "--model %s", model->name);
	return model;
}

bool probe_families(struct probe *probe)
{
	int absent_error = 0;
	char step[32];

	for (size_t i = 0; i < ARRAY_SIZE(searches); i++) {
		int family = searches[i].address, error;

		snprintf(step, sizeof(step), "family %s",
			 libpuk_family_name(family));
		if (!begin_step(probe, step))
			continue;
		error = try_family(probe, &searches[i]);
		if (error)
			absent_error = error;
		if (error < 0) {
			add_finding(probe, "the reader lacks it, and ignores the request");
		} else if (error) {
			add_finding(probe, "the reader lacks it, and answers error %02X",
				    error);
		} else {
			add_finding(probe, "the reader has it");
			probe->families |= PUK_FAMILY_BIT(family);
		}
	}
	if (!probe->families)
		set_obstacle(probe, "the reader has none of the five tag families");
	if (!probe->families || probe->wire.state != WIRE_OPEN)
		return false;
	return name_model(probe, absent_error)->puk;
}

static uint64_t get_le(const uint8_t *data, size_t size)
{
	uint64_t value = 0;

	while (size--)
		value = value << 8 | data[size];
	return value;
}

/* The id of the first tag that has a slot to itself, after @skip other bytes */
static bool parse_slots(const struct frame *reply, size_t skip, size_t size,
			uint64_t *id)
{
	for (size_t at = 0; at < SLOTS && at + skip + size < reply->size; at++) {
		if (reply->params[at] == SLOT_TAG) {
			*id = get_le(reply->params + at + 1 + skip, size);
			return true;
		}
	}
	return false;
}

static bool parse_id(const struct frame *reply, uint64_t *id)
{
	size_t size = reply->size < TIRIS_ID_SIZE ? reply->size : TIRIS_ID_SIZE;

	if (tsl_error(reply))
		return false;
	if (reply->address == TSL_ISO15693)
		return parse_slots(reply, 1, 8, id);
	if (reply->address == TSL_TAGIT)
		return parse_slots(reply, 0, 4, id);
	/* The other replies end with the id. */
	*id = get_le(reply->params + reply->size - size, size);
	return true;
}

static bool search_once(struct probe *probe, const struct frame *search,
			bool one_subcarrier)
{
	struct frame request = *search, reply;
	uint64_t id;

	/* Only the Triband has 10 % modulation. */
	if (one_subcarrier)
		request.options = ONE_SUBCARRIER |
				  (probe->families & ~HF_FAMILIES ? 0 :
							    FULL_MODULATION);
	if (!tsl_transfer(&probe->wire, &request, &reply) ||
	    !parse_id(&reply, &id))
		return false;
	probe->tag = (struct puk_tag){ .family = search->address, .id = id };
	probe->one_subcarrier = one_subcarrier;
	return true;
}

static bool find_any_tag(struct probe *probe)
{
	for (size_t i = 0; i < ARRAY_SIZE(searches); i++) {
		const struct frame *search = &searches[i];

		if (!(probe->families & PUK_FAMILY_BIT(search->address)))
			continue;
		if (search_once(probe, search, false) ||
		    (search->address == TSL_ISO15693 &&
		     search_once(probe, search, true)))
			return true;
	}
	return false;
}

static bool find_tag_again(struct probe *probe)
{
	const struct frame *search = searches;

	while (search->address != probe->tag.family)
		search++;
	return search_once(probe, search, probe->one_subcarrier);
}

static void probe_cold_field(struct probe *probe)
{
	if (!begin_step(probe, "first search after the field was off"))
		return;
	if (!probe->tag.family) {
		skip_step(probe, "it needs a tag on the reader");
		return;
	}
	wire_listen(&probe->wire, FIELD_OFF_MS);
	if (find_tag_again(probe)) {
		add_finding(probe, "it finds the tag");
	} else if (find_tag_again(probe)) {
		add_finding(probe, "it finds no tag, and the second does");
		add_firmware_key(probe, "cold-field=3000");
	} else {
		skip_step(probe, "the tag has left");
	}
}

void probe_tag(struct probe *probe, bool puk)
{
	char id[LIBPUK_ID_SIZE];

	if (!begin_step(probe, "search for a tag"))
		return;
	if (find_any_tag(probe) || ask_for_tag(probe, "one tag", find_any_tag))
		add_finding(probe, "%s tag %s answers%s",
			    libpuk_family_name(probe->tag.family),
			    libpuk_id_format(probe->tag.family, probe->tag.id,
					     LIBPUK_ID_HEX, id),
			    probe->one_subcarrier ? " on one subcarrier only" : "");
	else
		skip_step(probe, "it needs a tag on the reader");
	if (probe->one_subcarrier)
		add_firmware_key(probe, "subcarrier=one");
	if (puk)
		probe_cold_field(probe);
}
