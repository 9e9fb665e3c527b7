// SPDX-License-Identifier: GPL-2.0-only
/* The text that a PUK sends when its button is pressed. */
#include "firmware/firmware.h"
#include "reader/reader.h"

static void add_line_end(struct bytes *out)
{
	if (firmware.button_end != LINE_END_LF)
		bytes_add_byte(out, '\r');
	if (firmware.button_end != LINE_END_CR)
		bytes_add_byte(out, '\n');
}

static void add_id(const struct tag *tag, struct bytes *out)
{
	int size = families[tag->chip.family].id_digits / 2;

	for (int i = 0; i < size; i++) {
		int byte = firmware.button_lsb_first ? i : size - 1 - i;
		char digits[3];

		snprintf(digits, sizeof(digits), "%02X",
			 (u8)(tag->id >> 8 * byte));
		bytes_add(out, digits, 2);
	}
}

void reader_button(const char *text, struct bytes *out)
{
	static const u8 flag_for[FAMILIES] = {
		[TAGIT] = BUTTON_TAGIT,
		[TIRIS] = BUTTON_TIRIS,
		[ISO15693] = BUTTON_ISO15693,
		[PICOTAG] = BUTTON_PICOTAG,
	};

	if (text) {
		parse_escapes(text, out);
		add_line_end(out);
		return;
	}
	for_each_tag(tag) {
		enum family family = tag->chip.family;

		if (tag->state == ABSENT || !(reader.flags & flag_for[family]) ||
		    firmware.lacks & BIT(family))
			continue;
		add_id(tag, out);
		add_line_end(out);
		if (reader.flags & STOP_AT_FIRST_READ)
			break;
	}
}
