/* SPDX-License-Identifier: GPL-2.0-only */
/* The keyboard layout in the system's configuration files */
#ifndef WEDGE_LAYOUT_H
#define WEDGE_LAYOUT_H

#define SETTING_SIZE	128

/* XKB names. For an empty one, libxkbcommon uses XKB_DEFAULT_* or its own. */
struct settings {
	char layout[SETTING_SIZE], variant[SETTING_SIZE];
	char options[2 * SETTING_SIZE];
};

/* Fills in zeroed @settings, as far as the system has any. */
void find_system_layout(struct settings *settings);

#endif
