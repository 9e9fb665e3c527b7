/* SPDX-License-Identifier: GPL-2.0-only */
/* A virtual keyboard that types text */
#ifndef WEDGE_KEYBOARD_H
#define WEDGE_KEYBOARD_H

#include "wedge/keymap.h"

#define KEYBOARD_NAME	"puk keyboard wedge"

struct keyboard;

/*
 * Creates the input device. @keymap is the layout that applications will read
 * its keys with, and @delay_ms the pause after each character. Returns NULL on
 * failure.
 */
struct keyboard *keyboard_new(struct keymap *keymap, unsigned int delay_ms,
			      struct problem *problem);
void keyboard_free(struct keyboard *keyboard);

/* The keyboard's /dev/input/eventN */
const char *keyboard_node(const struct keyboard *keyboard);

/*
 * Types UTF-8 text and then the key @last, unless that is 0. Types nothing if
 * the layout lacks one of the characters.
 */
int keyboard_type(struct keyboard *keyboard, const char *text,
		  unsigned int last, struct problem *problem);

#endif
