/* SPDX-License-Identifier: GPL-2.0-only */
/* From characters to the keys that type them in a keyboard layout */
#ifndef WEDGE_KEYMAP_H
#define WEDGE_KEYMAP_H

#include <stdbool.h>
#include <stddef.h>

#include "host/problem.h"

struct keymap;

/**
 * struct stroke - how to type one character
 * @key: a KEY_* code
 * @shift: hold the left Shift key
 * @altgr: hold the right Alt key
 */
struct stroke {
	unsigned int key;
	bool shift;
	bool altgr;
};

/*
 * Compiles a layout such as "fr" or "de(nodeadkeys)", or for NULL the system's.
 * Returns NULL on failure.
 */
struct keymap *keymap_new(const char *layout, struct problem *problem);
void keymap_free(struct keymap *keymap);

/* The layout's description, such as "French" */
const char *keymap_name(const struct keymap *keymap);

/* Whether a KEY_* code is one that strokes can use for a character */
bool keymap_has_key(unsigned int key);

/*
 * Finds the strokes for UTF-8 text, and returns their number. Returns -1 if a
 * character is not printable or has no key. @strokes needs room for one stroke
 * per byte of @text; with NULL the text is only checked.
 */
int keymap_find_strokes(struct keymap *keymap, const char *text, bool caps_lock,
			struct stroke *strokes, struct problem *problem);

#endif
