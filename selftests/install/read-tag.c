// SPDX-License-Identifier: GPL-2.0-only
/* Print the first block of the tag in the field, using only installed files. */
#include <stdio.h>

#include <libpuk.h>

int main(void)
{
	uint8_t data[PUK_BLOCK_SIZE_MAX];
	struct libpuk_reader *reader = NULL;
	struct libpuk_tag *tag = NULL;
	int ret;

	ret = libpuk_reader_open(NULL, LIBPUK_OPEN_READ_ONLY, &reader);
	if (ret >= 0)
		ret = libpuk_tag_find(reader, 0, NULL, &tag);
	if (ret >= 0)
		ret = libpuk_tag_read(tag, 0, data, NULL);
	if (ret < 0)
		fprintf(stderr, "read-tag: %s\n", libpuk_error_message());
	for (int i = 0; i < ret; i++)
		printf("%02X", data[i]);

	libpuk_tag_free(tag);
	libpuk_reader_close(reader);
	return ret < 0;
}
