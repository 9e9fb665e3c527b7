// SPDX-License-Identifier: GPL-2.0-only
#include <linux/input-event-codes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistr.h>
#include <xkbcommon/xkbcommon.h>

#include "wedge/keymap.h"
#include "wedge/layout.h"

#define EVDEV_OFFSET	8	/* from KEY_* to XKB's key codes */
#define LEVELS		4	/* Shift and AltGr, each up or down */

struct keymap {
	struct xkb_keymap *xkb;
	/* By Caps Lock and level; NULL where the right Alt key is not AltGr */
	struct xkb_state *states[2][LEVELS];
};

static struct xkb_keymap *compile(const struct settings *settings)
{
	struct xkb_context *context = xkb_context_new(XKB_CONTEXT_NO_FLAGS);
	struct xkb_rule_names names = {
		.layout = settings->layout,
		.variant = settings->variant,
		.options = settings->options[0] ? settings->options : NULL,
	};
	struct xkb_keymap *xkb;

	if (!context)
		return NULL;
	xkb_context_set_log_level(context, XKB_LOG_LEVEL_CRITICAL);
	xkb = xkb_keymap_new_from_names(context, &names,
					XKB_KEYMAP_COMPILE_NO_FLAGS);
	xkb_context_unref(context);
	return xkb;
}

static struct xkb_state *make_state(struct xkb_keymap *xkb, bool caps_lock,
				    int level)
{
	xkb_mod_index_t lock = xkb_keymap_mod_get_index(xkb, XKB_MOD_NAME_CAPS);
	struct xkb_state *state = xkb_state_new(xkb);

	if (!state)
		return NULL;
	xkb_state_update_mask(state, 0, 0, caps_lock ? 1U << lock : 0, 0, 0, 0);
	if (level & 2) {
		/* A plain Alt would turn a character into a shortcut. */
		if (xkb_state_key_get_one_sym(state, KEY_RIGHTALT + EVDEV_OFFSET) !=
		    XKB_KEY_ISO_Level3_Shift) {
			xkb_state_unref(state);
			return NULL;
		}
		xkb_state_update_key(state, KEY_RIGHTALT + EVDEV_OFFSET,
				     XKB_KEY_DOWN);
	}
	if (level & 1)
		xkb_state_update_key(state, KEY_LEFTSHIFT + EVDEV_OFFSET,
				     XKB_KEY_DOWN);
	return state;
}

struct keymap *keymap_new(const char *layout, struct problem *problem)
{
	struct keymap *keymap = calloc(1, sizeof(*keymap));
	struct settings settings = {};

	if (layout)
		snprintf(settings.layout, sizeof(settings.layout), "%s", layout);
	else
		find_system_layout(&settings);
	if (keymap)
		keymap->xkb = compile(&settings);
	if (!keymap || !keymap->xkb) {
		const char *name = settings.layout[0] ? settings.layout :
				   getenv("XKB_DEFAULT_LAYOUT");

		diagnose(problem, PROBLEM_OTHER,
			 "cannot load the keyboard layout '%s'",
			 name ? name : "us");
		advise(problem, "give --layout a name from /usr/share/X11/xkb/symbols/, such as us, fr or 'de(nodeadkeys)'");
		free(keymap);
		return NULL;
	}
	for (int caps_lock = 0; caps_lock < 2; caps_lock++)
		for (int level = 0; level < LEVELS; level++)
			keymap->states[caps_lock][level] =
				make_state(keymap->xkb, caps_lock, level);
	return keymap;
}

const char *keymap_name(const struct keymap *keymap)
{
	const char *name = xkb_keymap_layout_get_name(keymap->xkb, 0);

	return name ? name : "unnamed";
}

/* The keypad is left out, because it depends on Num Lock. */
bool keymap_has_key(unsigned int key)
{
	return (key >= KEY_1 && key <= KEY_SLASH) || key == KEY_SPACE ||
	       key == KEY_102ND || key == KEY_RO || key == KEY_YEN;
}

static bool is_printable(uint32_t character)
{
	return character >= 0xa0 || (character >= ' ' && character < 0x7f);
}

/* Returns how many bytes of @text the stroke gives, or 0 if there is none. */
static size_t find_stroke(struct xkb_state *const states[LEVELS],
			  const char *text, struct stroke *stroke)
{
	for (int level = 0; level < LEVELS; level++) {
		struct xkb_state *state = states[level];

		for (unsigned int key = 0; state && key <= KEY_YEN; key++) {
			xkb_keycode_t code = key + EVDEV_OFFSET;
			char typed[16];

			if (!keymap_has_key(key) ||
			    !is_printable(xkb_state_key_get_utf32(state, code)))
				continue;
			xkb_state_key_get_utf8(state, code, typed, sizeof(typed));
			if (strncmp(text, typed, strlen(typed)) != 0)
				continue;
			*stroke = (struct stroke){ key, level & 1, level & 2 };
			return strlen(typed);
		}
	}
	return 0;
}

int keymap_find_strokes(struct keymap *keymap, const char *text, bool caps_lock,
			struct stroke *strokes, struct problem *problem)
{
	struct stroke stroke;
	int count = 0;

	for (size_t size; *text; text += size, count++) {
		size = find_stroke(keymap->states[caps_lock], text, &stroke);
		if (!size) {
			int length = u8_strmblen((const uint8_t *)text);

			diagnose(problem, PROBLEM_OTHER,
				 "the layout %s has no key that types '%.*s'",
				 keymap_name(keymap), length > 0 ? length : 1,
				 text);
			return advise(problem, "only printable characters that have a key of their own can be typed");
		}
		if (strokes)
			strokes[count] = stroke;
	}
	return count;
}

void keymap_free(struct keymap *keymap)
{
	if (!keymap)
		return;
	for (int caps_lock = 0; caps_lock < 2; caps_lock++)
		for (int level = 0; level < LEVELS; level++)
			xkb_state_unref(keymap->states[caps_lock][level]);
	xkb_keymap_unref(keymap->xkb);
	free(keymap);
}
