/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * cmd/: an ioctl's struct to a request, and the reply to the struct.
 *
 * Like proto/, this layer has no locks, I/O or allocation. An address in a
 * struct is only a number here; dev/ioctl.c does the copying.
 */
#ifndef PUK_CMD_H
#define PUK_CMD_H

#include <linux/bits.h>
#include <linux/puk.h>
#include <linux/stddef.h>
#include <linux/types.h>

#include <puk/arg.h>
#include <puk/proto.h>

struct puk_cmd;

/**
 * struct puk_codec - the encoder and decoder of one command in one protocol
 * @opcode: its CMD byte
 * @reply_len: parameters of its reply; @encode sets them where they vary
 * @encode: checks the arguments and makes the request; NULL if there are none
 * @decode: consumes the whole of a reply that is not an error, and then
 *	validates it; NULL if the reply is empty
 */
struct puk_codec {
	u8 opcode;
	u8 reply_len;
	int (*encode)(struct puk_cmd *cmd);
	int (*decode)(struct puk_cmd *cmd);
};

/* models.c */

/* puk_model_info.features */
#define PUK_HAS_BUTTON		BIT(0)
#define PUK_HAS_AFI_FILTER	BIT(1)	/* in an inventory */
#define PUK_HAS_MODULATION_10	BIT(2)
#define PUK_HAS_POWER_DOWN	BIT(3)	/* a delay that can be configured */
#define PUK_HAS_FIELD_TIMEOUT	BIT(4)	/* so a claim needs a keep-alive */
#define PUK_HAS_REVERSED_BLOCKS	BIT(5)	/* only by an override */

/**
 * struct puk_model_info - everything that differs between the readers
 * @id: its number in the ABI
 * @name: its name in sysfs, in uevents and in the log
 * @proto: the protocol that it speaks
 * @op_mask: it has the ioctls whose &puk_op.models has one of these bits
 * @families: PUK_FAMILY_BIT() of the tags that it reads
 * @carriers: the PUK_CARRIER_F_* that it accepts
 * @features: PUK_HAS_*
 * @power_save_ms: how long power save can delay a reply
 * @codec: if set, returns its own codec for an ioctl, or NULL for the usual one
 */
struct puk_model_info {
	enum puk_model id;
	const char *name;
	const struct puk_proto *proto;
	u8 op_mask;
	u32 families;
	u32 carriers;
	u32 features;
	unsigned int power_save_ms;
	const struct puk_codec *(*codec)(unsigned int ioctl);
};

#define PUK_MODELS	(PUK_MODEL_MEGA + 1)

/* Indexed by enum puk_model */
extern const struct puk_model_info puk_models[PUK_MODELS];

/* core.c */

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
#define PUK_OP_ONCE		BIT(0)	/* is never repeated */
#define PUK_OP_WRITE		BIT(1)	/* needs a writable descriptor */
#define PUK_OP_RAWIO		BIT(2)	/* needs CAP_SYS_RAWIO */
#define PUK_OP_NO_TAG_OK	BIT(3)	/* "no tag" is its normal reply */
#define PUK_OP_CHANGE		(PUK_OP_ONCE | PUK_OP_WRITE)
#define PUK_OP_PRIVILEGED	(PUK_OP_CHANGE | PUK_OP_RAWIO)

/* puk_op.targets */
#define PUK_TO_UNNAMED	BIT(PUK_TARGET_UNNAMED)
#define PUK_TO_ID	BIT(PUK_TARGET_ID)
#define PUK_TO_SELECTED	BIT(PUK_TARGET_SELECTED)
#define PUK_TO_ANY	BIT(PUK_TARGET_ANY)

/**
 * struct puk_op - one row of the table of ioctls
 * @ioctl: the whole request number, with its size
 * @flags: those that its header accepts
 * @models: PUK_ON_*: the readers that have it
 * @traits: PUK_OP_*
 * @targets: PUK_TO_*: what its target may be; 0 if its struct has none
 * @reserved_at: the offset of its struct's reserved field
 * @reserved_size: the size of that field
 * @codec: the usual one; &puk_model_info.codec can override it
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

/* An array in the caller's memory */
struct puk_user_array {
	u64 address;
	size_t len;		/* in bytes; 0 if there is no array */
	const void *bytes;	/* the results to store there, or NULL */
};

/* A command's own buffers suffice for all but block ranges, lists and raw. */
#define PUK_CMD_REQUEST_MAX	PUK_FLASH_BLOCK_SIZE
#define PUK_CMD_REPLY_MAX	160

/**
 * struct puk_cmd - one use of an ioctl
 * @op: its row in the table
 * @model: the reader that it is for
 * @codec: the encoder and decoder for this model
 * @arg: the kernel's copy of its struct
 * @xfer: its request and reply
 * @encoded: the request has been made
 * @polling: the polling loop sends it, not a program
 * @no_tag: out: an inventory was answered, but every slot was empty
 * @broadcast: the request goes to PUK_ADDRESS_BROADCAST
 * @in: more parameters, which follow those that the codec made
 * @out: arrays of results
 * @consumed: parameters that the decoder has read; may pass their end
 * @locks: lock status of a range of blocks. This and the rest are not zeroed
 * @request_buffer: holds the request unless it has @in
 * @reply_buffer: holds the reply unless it needs more room
 */
struct puk_cmd {
	const struct puk_op *op;
	const struct puk_model_info *model;
	const struct puk_codec *codec;
	union puk_arg arg;
	struct puk_xfer xfer;
	bool encoded;
	bool polling;
	bool no_tag;
	bool broadcast;
	struct puk_user_array in;
	struct puk_user_array out[2];
	size_t consumed;
	u8 locks[PUK_BLOCKS_MAX];
	u8 request_buffer[PUK_FRAME_BUFFER(PUK_CMD_REQUEST_MAX)];
	u8 reply_buffer[PUK_FRAME_BUFFER(PUK_CMD_REPLY_MAX)];
};

/* Look up an _IOC_NR(); NULL if there is no such ioctl. */
const struct puk_op *puk_op_find(u8 nr);

static inline bool puk_model_has(const struct puk_model_info *model,
				 const struct puk_op *op)
{
	return op->models & model->op_mask;
}

/* Start a command with a zeroed struct. @ioctl must be in the table. */
void puk_cmd_init(struct puk_cmd *cmd, const struct puk_model_info *model,
		  unsigned int ioctl);

/*
 * Check the struct, and make the request unless that has been done. Returns 0,
 * -EINVAL, or -EOPNOTSUPP for an option that this reader lacks.
 */
int puk_cmd_encode(struct puk_cmd *cmd);

/*
 * Turn the reply into results. Returns 0, -ENOMEDIUM, -EREMOTEIO, -EIO, or
 * -EBADMSG if it has the wrong shape or answers another request.
 */
int puk_cmd_decode(struct puk_cmd *cmd);

/* Whether the reply rules out that anything was changed */
bool puk_cmd_was_refused(const struct puk_cmd *cmd);

/* PUK_REQ_* of an encoded command */
static inline u32 puk_cmd_classify(const struct puk_cmd *cmd)
{
	return cmd->model->proto->classify(&cmd->xfer.request);
}

/* reader.c */

/* Whether it is a carrier request whose tuning byte may have to be left out */
bool puk_carrier_format_is_open(const struct puk_cmd *cmd);
/* Make that request again, with or without the byte. */
void puk_carrier_set_format(struct puk_cmd *cmd, bool with_tuning);

/* codec.c */

/*
 * Check a caller's mask of families, in which 0 means all that the reader has.
 * Returns the mask, -EINVAL for an unknown family, or -EOPNOTSUPP.
 */
int puk_choose_families(const struct puk_model_info *model, u32 families);

#endif /* PUK_CMD_H */
