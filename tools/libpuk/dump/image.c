// SPDX-License-Identifier: LGPL-2.1-or-later
/* Bare images: the memory alone, byte for byte. */
#include <stdlib.h>
#include <string.h>

#include "dump/internal.h"

int image_read(const uint8_t *data, size_t size, bool any_size,
	       struct libpuk_dump *dump)
{
	int err;

	if (size > MEMORY_MAX)
		return fail(EILSEQ,
			    "this is not a puk, Flipper or Proxmark3 dump, and it is too large for a tag's memory (%zu bytes at most)",
			    MEMORY_MAX);
	err = dump_shape(dump, size, 0);
	for (int i = 1; err && any_size && i <= PUK_BLOCK_SIZE_MAX; i++)
		err = dump_shape(dump, size, i);
	if (err)
		return fail(EILSEQ,
			    "this is not a puk, Flipper or Proxmark3 dump, and %zu bytes are an odd size for a tag's memory; if it is not cut, name the format \"image\"",
			    size);
	memcpy(dump->memory, data, size);
	return 0;
}

int image_write(const struct libpuk_dump *dump, FILE *out)
{
	enum hex_verdict verdict;
	char *text;
	int err;

	if (!dump->blocks)
		return fail(EOPNOTSUPP, "there is no memory to put in an image");
	err = file_to_ascii(dump->memory, dump_size(dump), &text);
	if (err)
		return err;
	verdict = hex_text_detect(text, dump_size(dump));
	free(text);
	if (verdict == HEX_YES)
		return fail(EOPNOTSUPP,
			    "this memory is itself hex text, so an image of it would be misread; use the puk format");
	fwrite(dump->memory, 1, dump_size(dump), out);
	return 0;
}
