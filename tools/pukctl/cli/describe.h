/* SPDX-License-Identifier: GPL-2.0-only */
/* The fields that describe a reader, a tag and a block, the same in each verb */
#ifndef PUKCTL_DESCRIBE_H
#define PUKCTL_DESCRIBE_H

#include "pukctl.h"

/* device, model, serial and port */
void add_reader(struct json_object *record, const struct libpuk_reader *reader);
void add_revision(struct json_object *record, const char *key,
		  const struct puk_revision *revision);

/* The id in @form, under that form's name, if the tag has such a form */
void add_form(struct json_object *record, const struct puk_tag *tag,
	      enum libpuk_id_form form);
void add_tiris_type(struct json_object *record, enum puk_tiris_type type);

/* family, id, the id's printed forms, maker, chip, and what a scan tells */
void describe_tag(struct json_object *record, const struct puk_tag *tag,
		  const struct libpuk_chip *chip);

/* One block of call->tag as a row. @data may be NULL; @lock is PUK_LOCK_*. */
void print_block(const struct call *call, unsigned int block,
		 const uint8_t *data, size_t size, unsigned int lock);
/* Likewise for a block that was written or locked, with report_change() */
void print_changed_block(const struct call *call, unsigned int block,
			 const uint8_t *data, size_t size, unsigned int lock,
			 bool confirmed);

#endif
