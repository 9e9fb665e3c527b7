/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Commands: an ioctl's struct to a request, and its reply to the struct.
 *
 * Like framing, this layer has no locks, I/O or allocation. An address in a
 * struct is only a number here; the character device does the copying.
 */
#ifndef PUK_CMD_H
#define PUK_CMD_H

#include <linux/bits.h>
#include <linux/puk.h>
#include <linux/stddef.h>
#include <linux/types.h>

#include <puk/frame.h>

/* puk_op.models */
#define PUK_ON_LOADER	BIT(PUK_MODEL_UNKNOWN)
#define PUK_ON_HF	BIT(PUK_MODEL_HF)
#define PUK_ON_TIRIS	BIT(PUK_MODEL_TIRIS)
#define PUK_ON_TRIBAND	BIT(PUK_MODEL_TRIBAND)
#define PUK_ON_MEGA	BIT(PUK_MODEL_MEGA)
#define PUK_ON_PUKS	(PUK_ON_HF | PUK_ON_TIRIS)
#define PUK_ON_TSL_HF	(PUK_ON_HF | PUK_ON_TRIBAND)
#define PUK_ON_TSL_LF	(PUK_ON_TIRIS | PUK_ON_TRIBAND)
#define PUK_ON_TSL	(PUK_ON_PUKS | PUK_ON_TRIBAND)
#define PUK_ON_ALL	(PUK_ON_TSL | PUK_ON_MEGA | PUK_ON_LOADER)

/* puk_op.traits */
#define PUK_OP_ONCE	BIT(0)	/* is never repeated */
#define PUK_OP_WRITE	BIT(1)	/* needs a descriptor open for writing */
#define PUK_OP_RAWIO	BIT(2)	/* needs CAP_SYS_RAWIO */
#define PUK_OP_SILENT	BIT(3)	/* "no tag" is its normal answer */
#define PUK_OP_CHANGE	(PUK_OP_ONCE | PUK_OP_WRITE)
#define PUK_OP_DANGER	(PUK_OP_CHANGE | PUK_OP_RAWIO)

/* puk_op.targets */
#define PUK_TO_UNNAMED	BIT(PUK_TARGET_UNNAMED)
#define PUK_TO_ID	BIT(PUK_TARGET_ID)
#define PUK_TO_SELECTED	BIT(PUK_TARGET_SELECTED)
#define PUK_TO_ANY	BIT(PUK_TARGET_ANY)

/* Parameters that fit in a call: all but runs of blocks, lists and raw */
#define PUK_CALL_REQUEST	PUK_FLASH_BLOCK_SIZE
#define PUK_CALL_REPLY		160

union puk_arg {
	struct puk_header hdr;
	struct puk_tag_command tag;
	struct puk_id id;
	struct puk_block block;
	struct puk_info info;
	struct puk_scan scan;
	struct puk_watch watch;
	struct puk_raw raw;
	struct puk_version version;
	struct puk_serial serial;
	struct puk_carrier carrier;
	struct puk_configure configure;
	struct puk_flash flash;
	struct puk_inventory inventory;
	struct puk_tagit_version tagit_version;
	struct puk_iso15693_blocks blocks;
	struct puk_iso15693_byte byte;
	struct puk_iso15693_info system_info;
	struct puk_tiris tiris;
	struct puk_mega_status status;
	struct puk_mega_baud baud;
	struct puk_mega_clock clock;
	struct puk_mega_address address;
	struct puk_mega_auto_led auto_led;
	struct puk_mega_outputs outputs;
	struct puk_mega_memory memory;
	struct puk_mega_uids uids;
	struct puk_mega_locked_block locked_block;
};

struct puk_call;

/**
 * struct puk_codec - how one protocol says an operation
 * @cmd: its CMD
 * @reply: parameters of its answer; @encode sets them where they vary
 * @encode: check the arguments and make the request; NULL if there are none
 * @decode: take the whole of an answer that is no error, and then judge it;
 *	NULL if it is empty
 */
struct puk_codec {
	u8 cmd;
	u8 reply;
	int (*encode)(struct puk_call *call);
	int (*decode)(struct puk_call *call);
};

/**
 * struct puk_op - one ioctl
 * @ioctl: its number
 * @flags: those that its header takes
 * @models: PUK_ON_*: the readers that have it
 * @traits: PUK_OP_*
 * @targets: PUK_TO_*: what its target may be; 0 if its struct has none
 * @reserved_at: where its struct has a reserved field
 * @reserved_size: how long that is
 * @codec: its command; the Pico Mega has its own for those that it shares
 */
struct puk_op {
	unsigned int ioctl;
	u32 flags;
	u8 models;
	u8 traits;
	u8 targets;
	u8 reserved_at;
	u8 reserved_size;
	struct puk_codec codec;
};

#define PUK_RESERVED(type)					\
	.reserved_at = offsetof(struct type, reserved),		\
	.reserved_size = sizeof_field(struct type, reserved)

/**
 * struct puk_span - an array in the caller's memory
 * @address: where it is
 * @len: its length in bytes; 0 if there is none
 * @bytes: for a result, what to store there; NULL until there is one
 */
struct puk_span {
	u64 address;
	size_t len;
	const void *bytes;
};

/**
 * struct puk_call - one use of an ioctl
 * @op: which ioctl
 * @model: on which reader
 * @codec: in which words
 * @arg: its struct
 * @x: its request and reply
 * @universal: the request goes to the Pico Mega's universal address
 * @work_ms: how much longer than usual the reader may take
 * @in: more parameters, which follow those that the codec made
 * @out: arrays of results
 * @taken: parameters of the reply that were taken; may pass their end
 * @locks: lock status of a run of blocks; this and the rest start out unset
 * @request_buffer: holds the request unless it has @in
 * @reply_buffer: holds the reply unless it needs more room
 */
struct puk_call {
	const struct puk_op *op;
	enum puk_model model;
	const struct puk_codec *codec;
	union puk_arg arg;
	struct puk_exchange x;
	bool universal;
	unsigned int work_ms;
	struct puk_span in;
	struct puk_span out[2];
	size_t taken;
	u8 locks[PUK_BLOCKS_MAX];
	u8 request_buffer[PUK_FRAME_BUFFER(PUK_CALL_REQUEST)];
	u8 reply_buffer[PUK_FRAME_BUFFER(PUK_CALL_REPLY)];
};

/**
 * puk_op_find() - look up an ioctl
 * @nr: the _IOC_NR() of its number
 *
 * Return: its row of the table, or NULL.
 */
const struct puk_op *puk_op_find(u8 nr);

/**
 * puk_model_families() - the kinds of tag that a reader can read
 * @model: the reader
 *
 * Return: a mask of PUK_FAMILY_BIT().
 */
u32 puk_model_families(enum puk_model model);

/**
 * puk_choose_families() - check a caller's set of families
 * @model: the reader
 * @families: a mask of PUK_FAMILY_BIT(), or 0 for all that the reader has
 *
 * Return: the mask, -EINVAL for an unknown family, or -EOPNOTSUPP.
 */
int puk_choose_families(enum puk_model model, u32 families);

/**
 * puk_call_init() - start a call with a zeroed struct
 * @call: the call
 * @model: the reader
 * @ioctl: an ioctl that this reader has
 */
void puk_call_init(struct puk_call *call, enum puk_model model,
		   unsigned int ioctl);

/**
 * puk_call_encode() - check the struct, and make the request if there is one
 * @call: the call
 *
 * Afterwards &puk_call.in and the exchange's room say whether the call's own
 * buffers are enough.
 *
 * Return: 0, -EINVAL, or -EOPNOTSUPP for an option that this reader lacks.
 */
int puk_call_encode(struct puk_call *call);

/**
 * puk_call_decode() - turn the reply into results
 * @call: the call
 *
 * Return: 0, -EBADMSG if it has the wrong shape or answers another request,
 * -ENOMEDIUM, -EREMOTEIO or -EIO.
 */
int puk_call_decode(struct puk_call *call);

/**
 * puk_call_refused() - whether the reply rules out that anything changed
 * @call: the call
 *
 * Return: true if so.
 */
bool puk_call_refused(const struct puk_call *call);

#endif /* PUK_CMD_H */
