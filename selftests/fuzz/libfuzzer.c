// SPDX-License-Identifier: GPL-2.0-only
/* libFuzzer's way in. PUK_FUZZ=commands picks the codecs, not the framing. */

#include "fuzz.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size);

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	static bool (*check)(const u8 *data, size_t size);

	if (!check)
		check = strcmp(getenv("PUK_FUZZ") ?: "", "commands") ?
			check_framing : check_commands;
	check(data, size);
	return 0;
}
