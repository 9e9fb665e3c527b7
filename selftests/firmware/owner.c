// SPDX-License-Identifier: GPL-2.0-only
/* Setting a day up: the emulator, its tags and pukctl attach. */
#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>

#include "owner.h"

#define SERIAL		"B43210A"
#define ATTACH_LIMIT_S	"30"
#define ARGUMENTS_MAX	16

#define BIT_OF(family)	PUK_FAMILY_BIT(PUK_FAMILY_##family)
#define HF_FAMILIES	(BIT_OF(ISO15693) | BIT_OF(TAGIT) | BIT_OF(PICOTAG))

static const struct {
	const char *name;
	unsigned int families;
} models[] = {
	[PUK_MODEL_HF] = { "hf", HF_FAMILIES },
	[PUK_MODEL_TIRIS] = { "tiris", BIT_OF(TIRIS) },
	[PUK_MODEL_TRIBAND] = { "triband",
				HF_FAMILIES | BIT_OF(TIRIS) | BIT_OF(EM4102) },
	[PUK_MODEL_MEGA] = { "mega", BIT_OF(ISO15693) },
};

/* The second ISO 15693 tag shows a change that was not addressed. */
static const struct {
	enum puk_family family;
	const char *lacks, *chip;
	uint64_t id;
} stock[OWNER_TAGS_MAX] = {
	{ PUK_FAMILY_ISO15693, "lacks=iso15693", "hfi-plus", 0xe007000012345671 },
	{ PUK_FAMILY_ISO15693, "lacks=iso15693", "slix", 0xe004015012345672 },
	{ PUK_FAMILY_TAGIT, "lacks=tagit", "tagit", 0x01a2b3c4 },
	{ PUK_FAMILY_TIRIS, "lacks=tiris", "tiris-multipage", 0x600000011a81ac },
	{ PUK_FAMILY_PICOTAG, "lacks=picotag", "picotag", 0xc000000a0b0c0d },
	{ PUK_FAMILY_EM4102, "lacks=em4102", "em4102", 0x0107123456 },
};

int check(int result, const char *call)
{
	if (result < 0)
		fail("%.*s: %s (%s)", (int)strcspn(call, "("), call,
		     libpuk_error_message(), strerrorname_np(-result));
	return result;
}

bool firmware_has(const struct owner *owner, const char *text)
{
	for (const char *key = owner->keys; *key; key = strchr(key, ',') + 1)
		if (!strncmp(key, text, strlen(text)))
			return true;
	return false;
}

int tag_index(const struct owner *owner, const struct puk_tag *tag)
{
	for (int i = 0; i < owner->tag_count; i++)
		if (owner->tags[i].family == tag->family &&
		    owner->tags[i].id == tag->id)
			return i;
	return -1;
}

static enum puk_model true_model(const struct owner *owner)
{
	for (size_t model = PUK_MODEL_HF; model < ARRAY_SIZE(models); model++) {
		char key[32];

		snprintf(key, sizeof(key), "model=%s", models[model].name);
		if (firmware_has(owner, key))
			return model;
	}
	fail("there is no known model in %s", owner->keys);
}

static void add_tag(struct owner *owner, size_t index, const char *iso_chip)
{
	struct puk_tag *tag = &owner->tags[owner->tag_count++];
	const char *id;

	tag->family = stock[index].family;
	if (iso_chip && tag->family == PUK_FAMILY_ISO15693)
		id = emu_ask(&owner->emu, "add %s,fill=random", iso_chip);
	else
		id = emu_ask(&owner->emu, "add %s,fill=random,id=%" PRIX64,
			     stock[index].chip, stock[index].id);
	tag->id = strtoull(id, NULL, 16);
}

void owner_unpack(struct owner *owner, const struct day *day, bool paced)
{
	emu_start(&owner->emu, "-v -n --strict-speed --firmware %s --seed %u%s",
		  day->keys, day->seed, paced ? "" : " --instant");
	MUST(asprintf(&owner->keys, "%s,",
		      emu_ask(&owner->emu, "get firmware-keys")));
	printf("%s\n", owner->emu.answer);
	owner->model = true_model(owner);

	for (size_t i = 0; i < ARRAY_SIZE(stock); i++)
		if (models[owner->model].families &
		    PUK_FAMILY_BIT(stock[i].family) &&
		    !firmware_has(owner, stock[i].lacks))
			add_tag(owner, i, day->chip);
}

/* It runs until this process ends. Returns its standard output. */
static FILE *start_attach(struct owner *owner, const struct day *day)
{
	const char *arguments[ARGUMENTS_MAX] = {
		"pukctl", "attach", "--timeout", ATTACH_LIMIT_S, owner->emu.where
	};
	size_t count = 5;
	int output[2];

	emu_ask(&owner->emu, "get attach-options");
	for (char *word = strtok(owner->emu.answer, " "); word;
	     word = strtok(NULL, " "))
		arguments[count++] = word;
	if (day->name_model) {
		arguments[count++] = "--model";
		arguments[count++] = models[owner->model].name;
	}

	MUST(pipe(output));
	if (!MUST(fork())) {
		prctl(PR_SET_PDEATHSIG, SIGTERM);
		dup2(output[1], STDOUT_FILENO);
		execvp(arguments[0], (char **)arguments);
		_exit(127);
	}
	close(output[1]);
	return fdopen(output[0], "r");
}

static void check_identity(const struct owner *owner, const struct day *day)
{
	const struct puk_info *info = libpuk_reader_info(owner->reader);
	/* These errors could as well come from a family that it has. */
	bool may_be_in_doubt = !day->name_model &&
			       firmware_has(owner, "missing-family=");
	bool has_serial = owner->model != PUK_MODEL_MEGA &&
			  !firmware_has(owner, "serial=");

	if (info->model != owner->model && !may_be_in_doubt)
		fail("it was identified as %s", libpuk_model_name(info->model));
	if (strcmp(info->serial, has_serial ? SERIAL : ""))
		fail("its serial number is given as '%s'", info->serial);
	if (owner->model == PUK_MODEL_HF || owner->model == PUK_MODEL_TIRIS)
		CHECK(libpuk_command_check(owner->reader,
					   PUK_READER_POWER_SAVE_OFF));
}

void owner_attach(struct owner *owner, const struct day *day)
{
	FILE *output = start_attach(owner, day);
	char line[256];

	if (!output || !fgets(line, sizeof(line), output))
		fail("pukctl attach did not connect");
	fputs(line, stdout);
	CHECK(libpuk_reader_open(owner->emu.where, 0, &owner->reader));
	check_identity(owner, day);
}
