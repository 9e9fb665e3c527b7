// SPDX-License-Identifier: GPL-2.0-only
/* Parsing fault rules, and matching them against each request. */
#include <stdlib.h>
#include <string.h>

#include "reader/reader.h"
#include "reader/stats.h"

#define DEFAULT_DELAY_MS	1500
#define DEFAULT_PAUSE_MS	100
#define MAX_MS			3600000
#define MAX_BYTES		65536

const char *const fault_names[FAULT_KINDS] = {
	[FAULT_DELAY] = "delay",
	[FAULT_POWER_SAVE] = "power-save",
	[FAULT_FIELD_TIMEOUT] = "field-timeout",
	[FAULT_FLIP] = "flip",
	[FAULT_DROP] = "drop",
	[FAULT_INSERT] = "insert",
	[FAULT_FORGE] = "forge",
	[FAULT_TRUNCATE] = "truncate",
	[FAULT_NOISE] = "noise",
	[FAULT_SURPLUS] = "surplus",
	[FAULT_DOUBLE] = "double",
	[FAULT_LATE_DOUBLE] = "late-double",
	[FAULT_SILENCE] = "silence",
	[FAULT_DEAF] = "deaf",
	[FAULT_GARBLE] = "garble",
	[FAULT_ERROR] = "error",
	[FAULT_MISS] = "miss",
	[FAULT_LEAVE] = "leave",
	[FAULT_ARRIVE] = "arrive",
	[FAULT_SWAP] = "swap",
	[FAULT_BUTTON] = "button",
	[FAULT_LINK_LOSS] = "link-loss",
	[FAULT_PULL] = "pull",
	[FAULT_PULL_BEFORE] = "pull-before",
	[FAULT_WEAK_WRITE] = "weak-write",
	[FAULT_UNRELIABLE] = "unreliable",
};

const struct rule *fired[FAULT_KINDS];
static struct rule *rules;

int fault_by_name(const char *name)
{
	for (int kind = 0; kind < FAULT_KINDS; kind++)
		if (!strcmp(fault_names[kind], name))
			return kind;
	return fail("unknown fault '%s'; see pukemu(1)", name);
}

static int parse_rate(struct rule *rule, const char *text)
{
	char *end;

	rule->rate = strtod(text, &end);
	if (end == text || *end || !(rule->rate >= 0 && rule->rate <= 1))
		return fail("rate must be from 0 to 1, not '%s'", text);
	return 0;
}

static int parse_command(struct rule *rule, const char *text)
{
	u64 key;

	if (!strcmp(text, "change")) {
		rule->changes_only = true;
		return 0;
	}
	if (parse_hex("cmd", text, reader.protocol->key_digits, &key))
		return -1;
	rule->key = key;
	return 0;
}

static int parse_key(struct rule *rule, const char *key, const char *value)
{
	if (!strcmp(key, "always") ||
	    (!strcmp(key, "count") && !strcmp(value, "always"))) {
		rule->count = UNSET;
		return 0;
	}
	if (!strcmp(key, "count"))
		return parse_uint(key, value, 1, UNSET - 1, &rule->count);
	if (!strcmp(key, "rate"))
		return parse_rate(rule, value);
	if (!strcmp(key, "after"))
		return parse_uint(key, value, 0, UNSET - 1, &rule->after);
	if (!strcmp(key, "cmd"))
		return parse_command(rule, value);
	if (!strcmp(key, "ms"))
		return parse_uint(key, value, 0, MAX_MS, &rule->ms);
	if (!strcmp(key, "bytes"))
		return parse_uint(key, value, 1, MAX_BYTES, &rule->bytes);
	if (!strcmp(key, "at"))
		return parse_uint(key, value, 0, MAX_BYTES, &rule->at);
	if (!strcmp(key, "code"))
		return parse_byte(key, value, &rule->code);
	if (strcmp(key, "text"))
		return fail("a fault takes no key '%s'; see pukemu(1)", key);
	free(rule->text);
	rule->text = xalloc(strdup(value));
	return 0;
}

int fault_add(char *text)
{
	struct rule rule = {
		.rate = -1, .key = UNSET, .ms = UNSET, .at = UNSET, .code = 0xff
	};
	int kind = fault_by_name(strtok(text, " ") ?: "");
	struct rule **link = &rules;
	char *value;

	if (kind < 0)
		return -1;
	rule.kind = kind;
	if (kind == FAULT_DELAY)
		rule.ms = DEFAULT_DELAY_MS;
	if (kind == FAULT_POWER_SAVE)
		rule.ms = POWER_SAVE_MS;
	if (kind == FAULT_LATE_DOUBLE)
		rule.ms = DEFAULT_PAUSE_MS;
	while ((value = strtok(NULL, " "))) {
		const char *key = strsep(&value, "=");

		if (parse_key(&rule, key, value ?: "")) {
			free(rule.text);
			return -1;
		}
	}
	if (!rule.count)
		rule.count = rule.rate < 0 ? 1 : UNSET;

	while (*link)
		link = &(*link)->next;
	*link = xalloc(malloc(sizeof(rule)));
	**link = rule;
	return 0;
}

void fault_clear(void)
{
	memset(fired, 0, sizeof(fired));
	while (rules) {
		struct rule *rule = rules;

		rules = rule->next;
		free(rule->text);
		free(rule);
	}
}

static bool rule_fires(struct rule *rule, unsigned int key, enum effect effect)
{
	if (!rule->count || (rule->key != UNSET && rule->key != key) ||
	    (rule->changes_only && effect == NO_CHANGE) ||
	    (rule->kind >= FAULT_PULL && effect != CHANGES_TAG))
		return false;
	if (rule->after) {
		rule->after--;
		return false;
	}
	if (fired[rule->kind] ||
	    (rule->rate >= 0 && (random_next() >> 11) * 0x1p-53 >= rule->rate))
		return false;
	if (rule->count != UNSET)
		rule->count--;
	return true;
}

void fault_match(unsigned int key, enum effect effect)
{
	bool any = false;

	memset(fired, 0, sizeof(fired));
	for (struct rule *rule = rules; rule; rule = rule->next) {
		if (rule_fires(rule, key, effect)) {
			fired[rule->kind] = rule;
			stats[FIRST_FAULT + rule->kind]++;
			any = true;
		}
	}
	stats[FAULTS] += any;
}
