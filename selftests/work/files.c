// SPDX-License-Identifier: GPL-2.0-only
#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../lib/util.h"
#include "files.h"

static char scratch[] = "/tmp/puk-work-XXXXXX";

void enter_scratch(void)
{
	if (!mkdtemp(scratch))
		fail("cannot make %s", scratch);
	MUST(chdir(scratch));
}

void leave_scratch(void)
{
	DIR *dir = opendir(scratch);

	if (!dir)
		return;
	for (struct dirent *entry; (entry = readdir(dir));)
		unlinkat(dirfd(dir), entry->d_name, 0);
	closedir(dir);
	rmdir(scratch);
}

void put_data(const char *path, const void *data, size_t size)
{
	FILE *file = fopen(path, "we");

	if (!file || fwrite(data, 1, size, file) != size || fclose(file))
		fail("cannot write %s", path);
}

void put_file(const char *path, const char *text)
{
	put_data(path, text, strlen(text));
}

const char *get_file(const char *path)
{
	static char text[65536];
	FILE *file = fopen(path, "re");

	text[file ? fread(text, 1, sizeof(text) - 1, file) : 0] = '\0';
	if (file)
		fclose(file);
	return text;
}
