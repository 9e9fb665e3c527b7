// SPDX-License-Identifier: GPL-2.0-only
/* A set of tags. A linear search is fast beside the wire time of a scan. */

#include <linux/errno.h>

#include "internal.h"

int puk_tags_find(const struct puk_tags *tags, const struct puk_tag *tag)
{
	unsigned int i;

	for (i = 0; i < tags->count; i++)
		if (tags->tag[i].id == tag->id &&
		    tags->tag[i].family == tag->family)
			return i;
	return -ENOENT;
}

int puk_tags_add(struct puk_tags *tags, const struct puk_tag *tag)
{
	if (puk_tags_find(tags, tag) >= 0)
		return -EEXIST;
	if (tags->count == PUK_TAGS_MAX)
		return -EOVERFLOW;

	tags->tag[tags->count++] = *tag;
	return 0;
}

void puk_tags_remove(struct puk_tags *tags, unsigned int index)
{
	tags->tag[index] = tags->tag[--tags->count];
}
