/* SPDX-License-Identifier: GPL-2.0-only */
/* Finding every tag of a family, with as many commands as that takes. */
#ifndef PUK_SCAN_H
#define PUK_SCAN_H

#include <puk/cmd.h>
#include <puk/tags.h>

struct puk_reader;

/**
 * struct puk_scanner - a scan in progress; large
 * @reader: the reader, on which it must be the caller's turn
 * @timeout_ms: for each command, as in &struct puk_header
 * @has_afi: only ISO 15693 tags with @afi are wanted
 * @afi: that AFI
 * @yield: if set, lets others have a turn between commands that do not depend
 *	on each other. An error ends the scan
 * @rounds: of anticollision so far
 * @twins: collisions that no mask could resolve
 * @call: the last command, whose header says why a scan failed
 * @found: the tags so far
 */
struct puk_scanner {
	struct puk_reader *reader;
	u32 timeout_ms;
	bool has_afi;
	u8 afi;
	int (*yield)(struct puk_scanner *scanner);
	unsigned int rounds;
	unsigned int twins;
	struct puk_call call;
	struct puk_tags found;
};

/**
 * puk_scanner_new() - make a scanner that has found nothing
 * @reader: the reader
 *
 * Return: the scanner, for kvfree(), or NULL.
 */
struct puk_scanner *puk_scanner_new(struct puk_reader *reader);

/**
 * puk_scan_family() - add one family's tags to those that were found
 * @scanner: the scanner
 * @family: a family that the reader has
 *
 * Return: 0, also for no tags; -ENOTUNIQ if all were found but some that have
 * the same id; -EOVERFLOW; -ENOMEM; or the failure of a command.
 */
int puk_scan_family(struct puk_scanner *scanner, enum puk_family family);

/**
 * puk_scan_probe() - ask for one tag by its id, which even a quiet one answers
 * @scanner: the scanner
 * @tag: the tag
 *
 * Return: 0 if it is there; -ENOMEDIUM if it is not, or its family cannot be
 * asked; otherwise the failure of the command.
 */
int puk_scan_probe(struct puk_scanner *scanner, const struct puk_tag *tag);

#endif /* PUK_SCAN_H */
