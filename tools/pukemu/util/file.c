// SPDX-License-Identifier: GPL-2.0-only
/* Reading a small text file. */
#include <stdlib.h>
#include <string.h>

#include "util/util.h"

#define MAX_FILE_SIZE	(1 << 20)
#define UTF8_BOM	"\xef\xbb\xbf"
#define BOM_SIZE	3

char *read_text_file(const char *path)
{
	char *buffer = xalloc(calloc(1, MAX_FILE_SIZE + 2)), *text = NULL;
	FILE *file = fopen(path, "r");
	size_t len = file ? fread(buffer, 1, MAX_FILE_SIZE + 1, file) : 0;
	size_t skip = strncmp(buffer, UTF8_BOM, BOM_SIZE) ? 0 : BOM_SIZE;

	if (!file || ferror(file))
		fail("%m");
	else if (len > MAX_FILE_SIZE)
		fail("larger than 1 MiB");
	else
		text = xalloc(strdup(buffer + skip));
	if (file)
		fclose(file);
	free(buffer);
	return text;
}
