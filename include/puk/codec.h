/* SPDX-License-Identifier: GPL-2.0-only */
/* What the files of the commands layer share. */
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

#define PUK_ISO15693_F_RADIO \
	(PUK_ISO15693_F_SLOW | PUK_ISO15693_F_ONE_SUBCARRIER | \
	 PUK_ISO15693_F_MODULATION_10 | PUK_ISO15693_F_CODING_256)

/**
 * puk_mega_stand_in() - the Pico Mega's words for an ioctl of the TSL readers
 * @ioctl: the ioctl
 *
 * Return: the codec, or NULL if the ioctl's own serves.
 */
const struct puk_codec *puk_mega_stand_in(unsigned int ioctl);

/**
 * puk_mega_decode_echo() - decode a reply that repeats its request
 * @call: the call
 *
 * Return: 0 or -EBADMSG.
 */
int puk_mega_decode_echo(struct puk_call *call);

/**
 * puk_mega_encode_locked_block() - encode the write of a locked block
 * @call: the call
 *
 * Return: 0 or -EINVAL.
 */
int puk_mega_encode_locked_block(struct puk_call *call);

/**
 * puk_mega_decode_write() - decode the answer to a write of a tag's block
 * @call: the call
 *
 * Return: 0, -EBADMSG for another UID or block, or -EIO for other data.
 */
int puk_mega_decode_write(struct puk_call *call);

/**
 * puk_put() - add a number to the request, low byte first
 * @call: the call
 * @value: the number
 * @len: its length in bytes
 */
void puk_put(struct puk_call *call, u64 value, size_t len);

/**
 * puk_put_bytes() - add bytes to the request
 * @call: the call
 * @bytes: the bytes
 * @len: how many
 */
void puk_put_bytes(struct puk_call *call, const void *bytes, size_t len);

/**
 * puk_expect() - say how many parameters a complete answer has
 * @call: the call
 * @size: that many
 */
void puk_expect(struct puk_call *call, size_t size);

/**
 * puk_take() - take a number from the reply, low byte first
 * @call: the call
 * @len: its length in bytes
 *
 * Taking more than there is gives zeroes, and makes the reply misshapen.
 *
 * Return: the number.
 */
u64 puk_take(struct puk_call *call, size_t len);

/**
 * puk_take_bytes() - take bytes from the reply, as puk_take() does
 * @call: the call
 * @bytes: where they go; may overlap the reply
 * @len: how many
 */
void puk_take_bytes(struct puk_call *call, void *bytes, size_t len);

/**
 * puk_take_echo() - take bytes from the reply that should repeat the request's
 * @call: the call
 * @from: where in the request's parameters they start
 * @len: how many
 *
 * Return: true if they do.
 */
bool puk_take_echo(struct puk_call *call, size_t from, size_t len);

/**
 * puk_left() - what has not been taken from the reply
 * @call: the call
 *
 * Return: the number of bytes.
 */
size_t puk_left(const struct puk_call *call);

/**
 * puk_check_carrier() - check a &struct puk_carrier
 * @call: the call
 *
 * Return: 0, -EINVAL, or -EOPNOTSUPP for a band that the reader lacks.
 */
int puk_check_carrier(const struct puk_call *call);

/**
 * puk_check_block() - check a &struct puk_block
 * @call: the call
 * @writes: whether it must have data
 *
 * Return: 0 or -EINVAL.
 */
int puk_check_block(const struct puk_call *call, bool writes);

/**
 * puk_expect_block() - say that the answer ends with a block
 * @call: a call with a &struct puk_block
 * @before: parameters that come before the block
 */
void puk_expect_block(struct puk_call *call, size_t before);

/**
 * puk_take_block() - take the rest of the reply as a block
 * @call: a call with a &struct puk_block
 *
 * Return: 0, or -EBADMSG if it has not the expected size.
 */
int puk_take_block(struct puk_call *call);

/**
 * puk_put_mask() - check and add the mask of an anticollision round
 * @call: a call with a &struct puk_inventory
 * @id_bits: the length of this family's ids
 *
 * Return: 0 or -EINVAL.
 */
int puk_put_mask(struct puk_call *call, unsigned int id_bits);

/**
 * puk_take_slots() - take the 16 slots of an anticollision round
 * @call: a call with a &struct puk_inventory
 * @take_tag: takes what follows the marker of a slot with one tag
 *
 * Return: 0, or -EBADMSG if a tag does not belong in its slot.
 */
int puk_take_slots(struct puk_call *call,
		   void (*take_tag)(struct puk_call *call,
				    struct puk_slot *slot));

#endif /* PUK_CODEC_H */
