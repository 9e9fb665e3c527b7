/* SPDX-License-Identifier: GPL-2.0-only */
/* What the files of cmd/ share. */
#ifndef PUK_CODEC_H
#define PUK_CODEC_H

#include <puk/cmd.h>

/* The ioctls of each destination; a row of zeroes ends a table. */
extern const struct puk_op puk_general_ops[];
extern const struct puk_op puk_reader_ops[];
extern const struct puk_op puk_tagit_ops[];
extern const struct puk_op puk_tiris_ops[];
extern const struct puk_op puk_iso15693_ops[];
extern const struct puk_op puk_picotag_ops[];
extern const struct puk_op puk_em4102_ops[];
extern const struct puk_op puk_mega_ops[];

#define PUK_RESERVED(type)					\
	.reserved_at = offsetof(struct type, reserved),		\
	.reserved_size = sizeof_field(struct type, reserved)

#define PUK_FAMILIES_HF		(PUK_FAMILY_BIT(PUK_FAMILY_TAGIT) | \
				 PUK_FAMILY_BIT(PUK_FAMILY_ISO15693) | \
				 PUK_FAMILY_BIT(PUK_FAMILY_PICOTAG))
#define PUK_FAMILIES_ALL	(PUK_FAMILIES_HF | \
				 PUK_FAMILY_BIT(PUK_FAMILY_TIRIS) | \
				 PUK_FAMILY_BIT(PUK_FAMILY_EM4102))

/* codec.c: add to the request. Numbers go low byte first. */
void puk_put(struct puk_cmd *cmd, u64 value, size_t len);
void puk_put_bytes(struct puk_cmd *cmd, const void *bytes, size_t len);

/* Set the number of parameters in a complete reply. */
void puk_expect(struct puk_cmd *cmd, size_t len);

/*
 * Read from the reply; @bytes may overlap it. Reading past its end gives
 * zeroes, and makes puk_cmd_decode() fail.
 */
u64 puk_get(struct puk_cmd *cmd, size_t len);
void puk_get_bytes(struct puk_cmd *cmd, void *bytes, size_t len);
size_t puk_remaining(const struct puk_cmd *cmd);

/* Read @len bytes; true if they repeat the request's from offset @from on. */
bool puk_get_echo(struct puk_cmd *cmd, size_t from, size_t len);

/* For struct puk_carrier: 0, -EINVAL, or -EOPNOTSUPP for a missing band */
int puk_check_carrier(const struct puk_cmd *cmd);

/* For struct puk_block. The block follows @before parameters in the reply. */
int puk_check_block(const struct puk_cmd *cmd, bool has_data);
void puk_expect_block(struct puk_cmd *cmd, size_t before);
int puk_get_block(struct puk_cmd *cmd);

/* For struct puk_inventory. @get_tag reads the contents of a full slot. */
int puk_put_mask(struct puk_cmd *cmd, unsigned int id_bits);
int puk_get_slots(struct puk_cmd *cmd,
		  void (*get_tag)(struct puk_cmd *cmd, struct puk_slot *slot));

/* mega_shared.c */
const struct puk_codec *puk_mega_codec(unsigned int ioctl);
int puk_mega_decode_echo(struct puk_cmd *cmd);
int puk_mega_encode_locked_block(struct puk_cmd *cmd);
int puk_mega_decode_write(struct puk_cmd *cmd);

#endif /* PUK_CODEC_H */
