// SPDX-License-Identifier: GPL-2.0-only
/* What a mistyped verb or option may have been meant to be */
#include <ctype.h>
#include <string.h>

#include "cli/suggest.h"

#define WORD_MAX 32

static size_t smaller(size_t a, size_t b)
{
	return a < b ? a : b;
}

/* The edit distance, in which swapping two neighbours is one edit */
static size_t distance(const char *a, size_t rows, const char *b, size_t columns)
{
	size_t d[WORD_MAX + 1][WORD_MAX + 1];

	for (size_t i = 0; i <= rows; i++) {
		for (size_t j = 0; j <= columns; j++) {
			if (!i || !j) {
				d[i][j] = i + j;
				continue;
			}
			d[i][j] = smaller(smaller(d[i - 1][j], d[i][j - 1]) + 1,
					  d[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
			if (i > 1 && j > 1 && a[i - 1] == b[j - 2] &&
			    a[i - 2] == b[j - 1])
				d[i][j] = smaller(d[i][j], d[i - 2][j - 2] + 1);
		}
	}
	return d[rows][columns];
}

void consider(struct suggestion *best, const char *word, const char *name)
{
	size_t typed_length = strcspn(best->typed, "=");
	size_t length = strcspn(word, " ");
	size_t allowed = typed_length < 6 ? 1 : 2;
	char typed[WORD_MAX];
	size_t edits;

	if (typed_length < 2 || typed_length > WORD_MAX || length > WORD_MAX)
		return;
	for (size_t i = 0; i < typed_length; i++)
		typed[i] = (char)tolower((unsigned char)best->typed[i]);
	edits = distance(typed, typed_length, word, length);
	/* An abbreviation counts as the worst typing mistake that is allowed. */
	if (edits > allowed && typed_length < length &&
	    !strncmp(typed, word, typed_length))
		edits = allowed;
	if (edits > allowed || (*best->name && edits >= best->edits))
		return;
	best->edits = edits;
	snprintf(best->name, sizeof(best->name), "%.*s",
		 (int)((size_t)(word - name) + length), name);
}
