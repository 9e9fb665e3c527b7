/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The names of tag families, and ids as people read and type them. */
#ifndef LIBPUK_ID_H
#define LIBPUK_ID_H

#include <stdbool.h>
#include <stdint.h>

#include <linux/puk.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Room for an id in any form, with its NUL */
#define LIBPUK_ID_SIZE	32

/**
 * enum libpuk_id_form - the ways to write an id
 * @LIBPUK_ID_HEX: "hex": upper case, high byte first; 8 digits for Tag-it, 10
 *	for EM4102 and 16 for the rest
 * @LIBPUK_ID_REVERSED: "reversed": low byte first, as phones show ISO 15693
 *	UIDs
 * @LIBPUK_ID_DECIMAL: "decimal": 10 digits for Tag-it and for the low 32 bits
 *	of an EM4102, and 20 for the rest
 * @LIBPUK_ID_WIEGAND: "wiegand": EM4102 only, such as 176,42493
 * @LIBPUK_ID_ANIMAL: "animal": TIRIS with bit 63 set, such as 999 123456789012
 * @LIBPUK_ID_INDUSTRIAL: "industrial": other TIRIS ids, such as
 *	0006 0000000018514348
 * @LIBPUK_ID_PRINTED: "printed": what the tag or its paperwork shows: decimal
 *	for EM4102, animal or industrial for TIRIS, and hex for the rest
 * @LIBPUK_ID_DECIMAL8: "decimal8": the low 24 bits of an EM4102, such as
 *	01193046
 * @LIBPUK_ID_DECIMAL8_PADDED: "decimal8-padded": the same number in 10 digits
 * @LIBPUK_ID_DECIMAL13: "decimal13": all 40 bits of an EM4102, such as
 *	0004413600854
 * @LIBPUK_ID_WIEGAND34: "wiegand34": bits 31-16 and 15-0 of an EM4102, such as
 *	01810.13398
 * @LIBPUK_ID_ANIMAL15: "animal15": an animal id without the space
 * @LIBPUK_ID_DOTTED: "dotted": an animal id in hex, such as 3E7.1CBE991A14
 */
enum libpuk_id_form {
	LIBPUK_ID_HEX,
	LIBPUK_ID_REVERSED,
	LIBPUK_ID_DECIMAL,
	LIBPUK_ID_WIEGAND,
	LIBPUK_ID_ANIMAL,
	LIBPUK_ID_INDUSTRIAL,
	LIBPUK_ID_PRINTED,
	LIBPUK_ID_DECIMAL8,
	LIBPUK_ID_DECIMAL8_PADDED,
	LIBPUK_ID_DECIMAL13,
	LIBPUK_ID_WIEGAND34,
	LIBPUK_ID_ANIMAL15,
	LIBPUK_ID_DOTTED,
};

/**
 * libpuk_family_name() - a family's name in arguments and JSON, such as
 *	"iso15693"
 * @family: one of &enum puk_family
 *
 * Return: the name, or NULL if there is no such family.
 */
const char *libpuk_family_name(enum puk_family family);

/**
 * libpuk_family_title() - a family's name in a sentence, such as "ISO 15693"
 * @family: one of &enum puk_family
 *
 * Return: the name, or NULL if there is no such family.
 */
const char *libpuk_family_title(enum puk_family family);

/**
 * libpuk_family_from_name() - find a family by its name or title
 * @name: in either case; spaces, dashes and underscores do not count
 *
 * Return: &enum puk_family, or -EINVAL.
 */
int libpuk_family_from_name(const char *name);

/**
 * libpuk_tiris_type_name() - the name of a kind of TIRIS tag, such as
 *	"multipage"
 * @type: one of &enum puk_tiris_type
 *
 * Return: the name, or NULL if there is no such kind.
 */
const char *libpuk_tiris_type_name(enum puk_tiris_type type);

/**
 * libpuk_id_form_name() - the name of a form, such as "wiegand"
 * @form: one of &enum libpuk_id_form
 *
 * Return: the name, or NULL past the last form.
 */
const char *libpuk_id_form_name(enum libpuk_id_form form);

/**
 * libpuk_id_form_from_name() - find a form by its name
 * @name: in either case
 *
 * Return: &enum libpuk_id_form, or -EINVAL.
 */
int libpuk_id_form_from_name(const char *name);

/**
 * libpuk_id_format() - write an id as text
 * @family: the tag's family
 * @id: its id
 * @form: how to write it
 * @text: room for LIBPUK_ID_SIZE bytes
 *
 * Return: @text, or NULL if this id has no such form.
 */
const char *libpuk_id_format(enum puk_family family, uint64_t id,
			     enum libpuk_id_form form, char *text);

/* From libpuk_id_parse(): the text is valid, but fits more than one id */
#define LIBPUK_ID_AMBIGUOUS	1

/**
 * libpuk_id_parse() - read an id as somebody typed or pasted it
 * @text: hex in either case, with or without 0x, spaces, colons and dashes; an
 *	ISO 15693 UID in either byte order; or any of the printed forms
 * @families: PUK_FAMILY_BIT() of each family that it may belong to; 0 is all
 * @tag: gets the family and the id, and is otherwise zeroed
 *
 * Some printed forms leave bits out, and some texts fit several families. Then
 * @tag is only the likeliest reading: scan, and ask libpuk_id_matches().
 *
 * Return: 0 if @text names one whole id, LIBPUK_ID_AMBIGUOUS, or -EINVAL if it
 * is no id of these families.
 */
int libpuk_id_parse(const char *text, uint32_t families, struct puk_tag *tag);

/**
 * libpuk_id_matches() - whether a text is a way to write a tag's id
 * @text: as for libpuk_id_parse()
 * @tag: only its family and id are compared
 *
 * Two tags can match one text, so check all that are present.
 *
 * Return: true if it is.
 */
bool libpuk_id_matches(const char *text, const struct puk_tag *tag);

/**
 * struct libpuk_id_candidate - one thing that a typed id can mean
 * @id: the bits that the text gives; the others are zero
 * @mask: which bits those are; all ones for a whole id of any family
 * @family: &enum puk_family
 *
 * A tag fits if it has this family, and its id under @mask equals @id.
 */
struct libpuk_id_candidate {
	uint64_t id;
	uint64_t mask;
	uint32_t family;
};

#define LIBPUK_ID_CANDIDATES_MAX	16

/**
 * libpuk_id_candidates() - list everything that a typed id can mean
 * @text: as for libpuk_id_parse()
 * @families: as for libpuk_id_parse()
 * @candidates: room for LIBPUK_ID_CANDIDATES_MAX, which are stored with the
 *	likeliest first
 *
 * Only a few different masks occur. To match tags against a long list, index
 * the list's candidates, and look up each tag once for each mask.
 *
 * Return: how many there are; 0 if @text is no id of these families.
 */
int libpuk_id_candidates(const char *text, uint32_t families,
			 struct libpuk_id_candidate *candidates);

/**
 * libpuk_tiris_value_parse() - read a value that is to be written to a TIRIS tag
 * @text: 16 hex digits, an animal id in 15 digits or in dotted hex, or an
 *	industrial id with the space after its application code
 * @value: gets all 64 bits. An animal id has the animal flag set, and the
 *	reserved bits clear
 *
 * This is stricter than libpuk_id_parse(), since no tag can confirm a guess.
 *
 * Return: 0, or -EINVAL.
 */
int libpuk_tiris_value_parse(const char *text, uint64_t *value);

#ifdef __cplusplus
}
#endif

#endif /* LIBPUK_ID_H */
