// SPDX-License-Identifier: GPL-2.0-only
/* libFuzzer target: any bytes as a dump file, and as a typed id. */
#include <string.h>

#include "checks.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct puk_tag tag;
	uint64_t value;
	char id[64];

	check_file(data, size);
	if (size && size < sizeof(id)) {
		memcpy(id, data, size);
		id[size] = '\0';
		if (libpuk_id_parse(id, 0, &tag) >= 0 &&
		    !libpuk_id_matches(id, &tag))
			__builtin_trap();
		if (libpuk_tiris_value_parse(id, &value))
			return 0;
		tag = (struct puk_tag){ .family = PUK_FAMILY_TIRIS, .id = value };
		if (!libpuk_id_matches(id, &tag))
			__builtin_trap();
	}
	return 0;
}
