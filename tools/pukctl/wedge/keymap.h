/* SPDX-License-Identifier: GPL-2.0-only */
/* From characters to the keys that give them in a keyboard layout. */
#ifndef HOST_KEYMAP_H
#define HOST_KEYMAP_H

#include <stdbool.h>
#include <stddef.h>

#include "host/problem.h"

struct keymap;

/**
 * struct stroke - how to type one character
 * @key: KEY_*
 * @shift: with the left Shift key
 * @altgr: with the right Alt key
 */
struct stroke {
	unsigned int key;
	bool shift;
	bool altgr;
};

/**
 * keymap_new() - compile a layout
 * @layout: such as "fr" or "de(nodeadkeys)"; NULL for the system's
 * @problem: set on failure
 *
 * Return: the keymap, or NULL.
 */
struct keymap *keymap_new(const char *layout, struct problem *problem);

/**
 * keymap_name() - the layout's description, such as "French"
 * @keymap: the keymap
 */
const char *keymap_name(const struct keymap *keymap);

/**
 * keymap_has_key() - whether a stroke can ever use a key for a character
 * @key: KEY_*
 */
bool keymap_has_key(unsigned int key);

/**
 * keymap_spell() - find the strokes for a text
 * @keymap: the keymap
 * @text: UTF-8
 * @caps_lock: whether that is on
 * @strokes: room for one for each byte of @text, or NULL only to check it
 * @problem: set if a character is not printable or has no key
 *
 * Return: the number of strokes, or -1.
 */
int keymap_spell(struct keymap *keymap, const char *text, bool caps_lock,
		 struct stroke *strokes, struct problem *problem);

/**
 * keymap_free() - free a keymap
 * @keymap: the keymap, or NULL
 */
void keymap_free(struct keymap *keymap);

#endif
