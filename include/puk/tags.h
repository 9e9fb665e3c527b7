/* SPDX-License-Identifier: GPL-2.0-only */
/* A set of tags. */
#ifndef PUK_TAGS_H
#define PUK_TAGS_H

#include <linux/puk.h>

/**
 * struct puk_tags - tags that differ in family or id
 * @count: how many
 * @tag: the tags
 */
struct puk_tags {
	unsigned int count;
	struct puk_tag tag[PUK_TAGS_MAX];
};

/**
 * puk_tags_find() - look for a tag
 * @tags: the set
 * @tag: one with the same family and id
 *
 * Return: its index, or -ENOENT.
 */
int puk_tags_find(const struct puk_tags *tags, const struct puk_tag *tag);

/**
 * puk_tags_add() - put a tag at the end
 * @tags: the set
 * @tag: the tag
 *
 * Return: 0, -EEXIST or -EOVERFLOW.
 */
int puk_tags_add(struct puk_tags *tags, const struct puk_tag *tag);

/**
 * puk_tags_remove() - take a tag out; the last one takes its place
 * @tags: the set
 * @index: which
 */
void puk_tags_remove(struct puk_tags *tags, unsigned int index);

#endif /* PUK_TAGS_H */
