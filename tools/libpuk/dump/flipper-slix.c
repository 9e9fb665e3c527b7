// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * The keys that a Flipper file has for NXP's SLIX chips. No reader here can use
 * them, but they are kept so that converting such a file does not lose them.
 */
#include <string.h>

#include "dump/internal.h"

/* In the order of the file, which matters to the Flipper */
static const struct {
	const char *name;
	unsigned int size;	/* bytes of hex, or 0 for one of two words */
	const char *words[2];
} keys[SLIX_KEYS] = {
	{ "Capabilities", 0, { "Default", "AcceptAllPasswords" } },
	{ "Password Read", 4, {} },
	{ "Password Write", 4, {} },
	{ "Password Privacy", 4, {} },
	{ "Password Destroy", 4, {} },
	{ "Password EAS", 4, {} },
	{ "Signature", SLIX_VALUE_MAX, {} },
	{ "Privacy Mode", 0, { "false", "true" } },
	{ "Protection Pointer", 1, {} },
	{ "Protection Condition", 1, {} },
	{ "Lock EAS", 0, { "false", "true" } },
	{ "Lock PPL", 0, { "false", "true" } },
};

void slix_read_key(struct slix *slix, const char *name, const char *text)
{
	for (int key = 0; key < SLIX_KEYS; key++) {
		uint8_t *value = slix->values[key];

		if (slix->known[key] || !same_name(name, keys[key].name))
			continue;
		if (keys[key].size) {
			slix->known[key] = !value_exact(text, value,
							keys[key].size);
			return;
		}
		*value = same_name(text, keys[key].words[1]);
		slix->known[key] = same_name(text, keys[key].words[*value]);
	}
}

void slix_write_keys(const struct slix *slix, FILE *out)
{
	for (int key = 0; key < SLIX_KEYS; key++) {
		const uint8_t *value = slix->values[key];

		if (!slix->known[key])
			continue;
		fprintf(out, "%s:", keys[key].name);
		if (keys[key].size)
			put_bytes(out, value, keys[key].size, " ");
		else
			fprintf(out, " %s", keys[key].words[*value]);
		fputc('\n', out);
	}
}
