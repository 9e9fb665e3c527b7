/* SPDX-License-Identifier: GPL-2.0-only */
/* A virtual keyboard that types text. */
#ifndef HOST_KEYBOARD_H
#define HOST_KEYBOARD_H

#include "wedge/keymap.h"

#define KEYBOARD_NAME	"puk keyboard wedge"

struct keyboard;

/**
 * keyboard_new() - plug a keyboard in
 * @keymap: the layout that applications will read its keys with
 * @delay_ms: the pause after each character
 * @problem: set on failure
 *
 * Return: the keyboard, or NULL.
 */
struct keyboard *keyboard_new(struct keymap *keymap, unsigned int delay_ms,
			      struct problem *problem);

/**
 * keyboard_node() - the keyboard's /dev/input/eventN
 * @keyboard: the keyboard
 */
const char *keyboard_node(const struct keyboard *keyboard);

/**
 * keyboard_type() - type all of a text and then one more key, or nothing
 * @keyboard: the keyboard
 * @text: printable UTF-8
 * @last: KEY_*, or 0 for none
 * @problem: set on failure
 *
 * Return: 0 or -1.
 */
int keyboard_type(struct keyboard *keyboard, const char *text,
		  unsigned int last, struct problem *problem);

/**
 * keyboard_free() - unplug the keyboard
 * @keyboard: the keyboard, or NULL
 */
void keyboard_free(struct keyboard *keyboard);

#endif
