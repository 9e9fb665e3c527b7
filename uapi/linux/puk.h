/* SPDX-License-Identifier: GPL-2.0-only WITH Linux-syscall-note */
/*
 * The interface of /dev/pukN: RFID readers behind the puk line discipline.
 *
 * Zero a struct before filling it in. Reserved fields and unknown flags must
 * be zero. Fields marked "out" are ignored on the way in, and hold an answer
 * only when the call returns 0, unless their description says otherwise.
 *
 * Ids and TIRIS values are numbers in host order. Block data is a byte string
 * in the order it has on the wire. Every struct has one layout for 32 and 64
 * bits. Those that start with a header may grow at their end; the others grow
 * only into their reserved fields.
 */
#ifndef _UAPI_LINUX_PUK_H
#define _UAPI_LINUX_PUK_H

#include <linux/ioctl.h>
#include <linux/types.h>

/* Limits */
#define PUK_TIMEOUT_MAX_MS	60000	/* one attempt */
#define PUK_CLAIM_IDLE_MS	30000	/* an unused claim expires after this */
#define PUK_BLOCK_SIZE_MAX	32
#define PUK_BLOCKS_MAX		256
#define PUK_TAGS_MAX		1024	/* in the field at once */
#define PUK_RAW_MAX		8448	/* parameter bytes, either way */
#define PUK_SERIAL_MAX		64
#define PUK_TEXT_MAX		256	/* of a button line */
#define PUK_EVENTS_MAX		256	/* waiting to be read, per descriptor */
#define PUK_GAP_MAX_MS		1000	/* of an override */
#define PUK_SLOTS		16
#define PUK_FLASH_BLOCK_SIZE	72
#define PUK_TIRIS_PAGES		17
#define PUK_PICOTAG_BLOCK_SIZE	8
#define PUK_MEGA_BLOCK_SIZE	4
#define PUK_MEGA_MEMORY_MAX	16	/* bytes in one access */
#define PUK_MEGA_PAGE_SIZE	256
#define PUK_MEGA_PAGES		255	/* in each of the four banks */

/**
 * enum puk_model - the kinds of reader
 * @PUK_MODEL_UNKNOWN: a TSL reader that is in its loader, or none of these
 * @PUK_MODEL_HF: TSL HF Bluetooth PUK
 * @PUK_MODEL_TIRIS: TSL TIRIS Bluetooth PUK
 * @PUK_MODEL_TRIBAND: TSL PPT8800 Triband
 * @PUK_MODEL_MEGA: Pico Mega HF 1 W
 */
enum puk_model {
	PUK_MODEL_UNKNOWN	= 0,
	PUK_MODEL_HF		= 1,
	PUK_MODEL_TIRIS		= 2,
	PUK_MODEL_TRIBAND	= 3,
	PUK_MODEL_MEGA		= 4,
};

/**
 * enum puk_protocol - the framings
 * @PUK_PROTOCOL_TSL: the three TSL readers
 * @PUK_PROTOCOL_MEGA: the Pico Mega
 */
enum puk_protocol {
	PUK_PROTOCOL_TSL	= 1,
	PUK_PROTOCOL_MEGA	= 2,
};

/**
 * enum puk_family - the kinds of tag
 * @PUK_FAMILY_TAGIT: Tag-it HF; 32-bit ids
 * @PUK_FAMILY_TIRIS: TIRIS, 134.2 kHz; 64-bit values
 * @PUK_FAMILY_ISO15693: ISO 15693; 64-bit ids
 * @PUK_FAMILY_PICOTAG: Inside PicoTag; 64-bit ids
 * @PUK_FAMILY_EM4102: EM4102, 125 kHz; 40-bit ids
 *
 * A family's number is the high nibble of its ioctl numbers. A set of families
 * is a mask of PUK_FAMILY_BIT().
 */
enum puk_family {
	PUK_FAMILY_TAGIT	= 2,
	PUK_FAMILY_TIRIS	= 3,
	PUK_FAMILY_ISO15693	= 4,
	PUK_FAMILY_PICOTAG	= 5,
	PUK_FAMILY_EM4102	= 6,
};

#define PUK_FAMILY_BIT(family)	(1U << (family))

/* puk_header.status: the change failed, but may have happened all the same */
#define PUK_STATUS_MAYBE_CHANGED	(1U << 0)
/* puk_header.status: the tag's memory ends before what was asked for */
#define PUK_STATUS_PAST_END		(1U << 1)
/* puk_header.status: a scan left out a family that this firmware refuses */
#define PUK_STATUS_FAMILY_SKIPPED	(1U << 2)
/* puk_header.status: PUK_CHECK_SYNC may have missed a surplus reply */
#define PUK_STATUS_LINE_FAULT		(1U << 3)

/* puk_header.reader_error, from the TSL readers; E0 to EF are the loader's */
#define PUK_READER_ERR_TAG		0x01	/* see tag_error */
#define PUK_READER_ERR_DESTINATION	0x02
#define PUK_READER_ERR_COMMAND		0x03
#define PUK_READER_ERR_OPTIONS		0x04
#define PUK_READER_ERR_LENGTH		0x05
#define PUK_READER_ERR_CHECKSUM		0x06
#define PUK_READER_ERR_NO_TAG		0x07
#define PUK_READER_ERR_PARAMETERS	0x08
#define PUK_READER_ERR_NOT_VERIFIED	0x09
#define PUK_READER_ERR_SERIAL		0x20
#define PUK_READER_ERR_OTHER		0xff

/* puk_header.tag_error, from ISO 15693 tags */
#define PUK_ISO15693_ERR_UNSUPPORTED	0x01
#define PUK_ISO15693_ERR_NOT_RECOGNISED	0x02
#define PUK_ISO15693_ERR_OPTION		0x03
#define PUK_ISO15693_ERR_UNSPECIFIED	0x0f
#define PUK_ISO15693_ERR_NO_BLOCK	0x10
#define PUK_ISO15693_ERR_ALREADY_LOCKED	0x11
#define PUK_ISO15693_ERR_LOCKED		0x12
#define PUK_ISO15693_ERR_NOT_PROGRAMMED	0x13
#define PUK_ISO15693_ERR_NOT_LOCKED	0x14

/* puk_header.tag_error, from Tag-it tags */
#define PUK_TAGIT_ERR_NO_BLOCK		0x10
#define PUK_TAGIT_ERR_LOCKED		0x12
#define PUK_TAGIT_ERR_NOT_PROGRAMMED	0x16
#define PUK_TAGIT_ERR_NOT_LOCKED	0x18

/**
 * struct puk_header - the start of every ioctl's argument
 * @flags: in: options; each struct lists the ones that it takes
 * @timeout_ms: in: how long the reader may take over one request; 0 picks a
 *	limit that suits the command, the baud rate and power save. The queue
 *	does not count, and a fence is a request of its own
 * @status: out, on failure too: PUK_STATUS_*
 * @reader_error: out, on failure too: the reader's code, or 0
 * @tag_error: out, on failure too: the tag's code, or 0
 * @reserved: must be zero
 */
struct puk_header {
	__u32 flags;
	__u32 timeout_ms;
	__u16 status;
	__u8 reader_error;
	__u8 tag_error;
	__u32 reserved;
};

/**
 * enum puk_target_mode - how a command picks its tag
 * @PUK_TARGET_UNNAMED: a read goes to whichever tag answers, and on PicoTag to
 *	the selected one; a change is refused
 * @PUK_TARGET_ID: the tag with the given id
 * @PUK_TARGET_SELECTED: the selected tag; changing its memory needs a claim
 * @PUK_TARGET_ANY: every tag that hears the command
 */
enum puk_target_mode {
	PUK_TARGET_UNNAMED	= 0,
	PUK_TARGET_ID		= 1,
	PUK_TARGET_SELECTED	= 2,
	PUK_TARGET_ANY		= 3,
};

/**
 * struct puk_target - the tag that a command is for
 * @id: in: with PUK_TARGET_ID the tag's id, otherwise zero
 * @mode: in: &enum puk_target_mode
 * @reserved: must be zero
 */
struct puk_target {
	__aligned_u64 id;
	__u32 mode;
	__u32 reserved;
};

/* puk_tag.valid */
#define PUK_TAG_HAS_DSFID	(1U << 0)
#define PUK_TAG_HAS_TIRIS_TYPE	(1U << 1)
/* It answered with PUK_ISO15693_F_ONE_SUBCARRIER, so address it that way. */
#define PUK_TAG_ONE_SUBCARRIER	(1U << 2)

/**
 * struct puk_tag - a tag in the field
 * @id: its id; for TIRIS the value of a charge-only read
 * @family: &enum puk_family
 * @valid: PUK_TAG_HAS_*: which of the next fields are known; also
 *	PUK_TAG_ONE_SUBCARRIER
 * @dsfid: its data storage format identifier
 * @tiris_type: &enum puk_tiris_type
 * @reserved: zero
 */
struct puk_tag {
	__aligned_u64 id;
	__u8 family;
	__u8 valid;
	__u8 dsfid;
	__u8 tiris_type;
	__u32 reserved[3];
};

/**
 * struct puk_command - a command without arguments or results
 * @hdr: takes no flags
 *
 * From PUK_CLAIM to PUK_RELEASE or close, only this descriptor is served. After
 * PUK_CLAIM_IDLE_MS without a command the claim expires, and commands fail with
 * ECANCELED until the next PUK_CLAIM, or PUK_RELEASE, which fails likewise.
 *
 * PUK_CHECK_SYNC needs a claim. It sends a fence, and fails with EBADMSG if a
 * surplus reply has come since the claim or the last check. The reader may then
 * have sent a reply twice, and later commands may have had the wrong ones. It
 * sets PUK_STATUS_LINE_FAULT if there was a timeout, damage or noise in that
 * time, because the recovery from those can discard a surplus reply unnoticed.
 */
struct puk_command {
	struct puk_header hdr;
};

/**
 * struct puk_tag_command - a command that only names a tag
 * @hdr: on ISO 15693 takes the radio flags, and PUK_ISO15693_F_OPTION to lock
 * @target: in: the tag
 */
struct puk_tag_command {
	struct puk_header hdr;
	struct puk_target target;
};

/**
 * struct puk_id - a command that is answered with one tag's id
 * @hdr: takes no flags
 * @id: out: the id
 */
struct puk_id {
	struct puk_header hdr;
	__aligned_u64 id;
};

/* A block's lock status */
#define PUK_LOCK_KNOWN		(1U << 0)	/* the other bits are valid */
#define PUK_LOCK_LOCKED		(1U << 1)
#define PUK_LOCK_NOT_BY_USER	(1U << 2)	/* Tag-it: not the user lock */

/**
 * struct puk_block - read, write or lock one block
 * @hdr: on ISO 15693 takes PUK_ISO15693_F_OPTION and the radio flags
 * @target: in: the tag
 * @block: in: the block's number, below PUK_BLOCKS_MAX
 * @size: bytes in @data. A write gives it. A read gives the size that it
 *	expects, or 0 for any, and gets the size back. A lock ignores it
 * @lock: out, from a read: PUK_LOCK_*. ISO 15693 tags tell it only with
 *	PUK_ISO15693_F_OPTION, and PicoTags never
 * @reserved: must be zero
 * @data: in for a write, out from a read
 */
struct puk_block {
	struct puk_header hdr;
	struct puk_target target;
	__u32 block;
	__u8 size;
	__u8 lock;
	__u8 reserved[2];
	__u8 data[PUK_BLOCK_SIZE_MAX];
};

/**
 * struct puk_revision - a revision of firmware, such as 1.2.0
 * @major: the first number
 * @minor: the second
 * @patch: the third
 * @known: 1 if the reader told it, 0 if not
 */
struct puk_revision {
	__u8 major;
	__u8 minor;
	__u8 patch;
	__u8 known;
};

/* General ioctls */

/* puk_info.features */
#define PUK_FEATURE_BUTTON	(1U << 0)	/* sends button lines */
#define PUK_FEATURE_IN_LOADER	(1U << 1)	/* no firmware is running */

/**
 * struct puk_info - what the driver knows of the reader; sends nothing
 * @hdr: takes no flags
 * @model: out: &enum puk_model
 * @protocol: out: &enum puk_protocol
 * @families: out: PUK_FAMILY_BIT() of each family that it reads
 * @features: out: PUK_FEATURE_*
 * @firmware: out: its firmware
 * @loader: out: its boot loader
 * @ioctls: out: the ioctls that work here; see PUK_INFO_HAS_IOCTL()
 * @port: out: the tty's name below /dev, ending in NUL
 * @serial_length: out: bytes in @serial; 0 if it has no serial number
 * @serial: out: the reader's own, unescaped text, followed by NUL
 */
struct puk_info {
	struct puk_header hdr;
	__u32 model;
	__u32 protocol;
	__u32 families;
	__u32 features;
	struct puk_revision firmware;
	struct puk_revision loader;
	__u8 ioctls[32];
	char port[64];
	__u32 serial_length;
	char serial[PUK_SERIAL_MAX + 4];
};

#define PUK_INFO_HAS_IOCTL(info, request) \
	(((info)->ioctls[_IOC_NR(request) / 8] >> (_IOC_NR(request) % 8)) & 1)

/* Only ISO 15693 tags with the given AFI; other families are not affected */
#define PUK_SCAN_F_AFI		(1U << 0)
/* Search for ISO 15693 tags with one subcarrier only; not on the Pico Mega */
#define PUK_SCAN_F_ONE_SUBCARRIER	(1U << 1)

/**
 * struct puk_scan - find every tag in the field, with collisions resolved
 * @hdr: takes PUK_SCAN_F_*
 * @tags: in: address of an array of &struct puk_tag
 * @capacity: in: its number of elements; may be 0
 * @total: out: tags found; those past @capacity are not stored
 * @families: in: PUK_FAMILY_BIT() of each family wanted; 0 is all that the
 *	reader has
 * @afi: in: with PUK_SCAN_F_AFI the AFI, otherwise zero
 * @reserved: must be zero
 *
 * Fails with ENOTUNIQ if a collision remains when every bit of the id is
 * masked, and with EOVERFLOW past PUK_TAGS_MAX tags. A scan of PicoTags selects
 * each in turn, so select yours again afterwards.
 *
 * A search that finds no ISO 15693 tag is repeated with one subcarrier. If the
 * reader refuses some of the families but not all, the scan succeeds with
 * PUK_STATUS_FAMILY_SKIPPED.
 */
struct puk_scan {
	struct puk_header hdr;
	__aligned_u64 tags;
	__u32 capacity;
	__u32 total;
	__u32 families;
	__u8 afi;
	__u8 reserved[3];
};

#define PUK_WATCH_F_TAGS	(1U << 0)
#define PUK_WATCH_F_BUTTON	(1U << 1)

#define PUK_WATCH_INTERVAL_MS		250
#define PUK_WATCH_INTERVAL_MIN_MS	10
#define PUK_WATCH_INTERVAL_MAX_MS	3600000

/**
 * struct puk_watch - choose the events that read() gives on this descriptor
 * @hdr: takes PUK_WATCH_F_*; with neither flag the watch ends
 * @families: in, with PUK_WATCH_F_TAGS: PUK_FAMILY_BIT() of each family wanted;
 *	0 is all that the reader has
 * @interval_ms: in, with PUK_WATCH_F_TAGS: the longest pause between two polls;
 *	0 is PUK_WATCH_INTERVAL_MS
 *
 * A call that changes more than the interval starts afresh: unread events are
 * discarded, and the tags in the field are reported again.
 */
struct puk_watch {
	struct puk_header hdr;
	__u32 families;
	__u32 interval_ms;
};

/**
 * enum puk_event_type - what happened; skip the types that you do not know
 * @PUK_EVENT_ARRIVED: a tag is in the field
 * @PUK_EVENT_LEFT: it has gone
 * @PUK_EVENT_BUTTON: the reader sent a line of text
 * @PUK_EVENT_LOST: the oldest events were discarded, or a button line that came
 *	with damage. Forget which tags are there: the next events list them
 *again
 */
enum puk_event_type {
	PUK_EVENT_ARRIVED	= 1,
	PUK_EVENT_LEFT		= 2,
	PUK_EVENT_BUTTON	= 3,
	PUK_EVENT_LOST		= 4,
};

/* The tag was present before the watch began, or before it lost events. */
#define PUK_EVENT_F_ALREADY	(1U << 0)
/* Part of the line is missing: what is past PUK_TEXT_MAX, or its start. */
#define PUK_EVENT_F_CUT		(1U << 1)

/**
 * struct puk_event - what read() gives, a whole number at a time
 * @time_ns: when it was noticed, by CLOCK_MONOTONIC
 * @sequence: counts this watch's events from 1, lost ones included
 * @type: &enum puk_event_type
 * @flags: PUK_EVENT_F_*
 * @lost: with PUK_EVENT_LOST, how many
 * @text_length: with PUK_EVENT_BUTTON, bytes in @text
 * @tag: with PUK_EVENT_ARRIVED and PUK_EVENT_LEFT, the tag
 * @reserved: zero
 * @text: the line without its CR LF: unescaped ASCII, which may hold control
 *	characters and does not end in NUL when it fills the array
 */
struct puk_event {
	__aligned_u64 time_ns;
	__aligned_u64 sequence;
	__u32 type;
	__u32 flags;
	__u32 lost;
	__u32 text_length;
	struct puk_tag tag;
	__u32 reserved[2];
	char text[PUK_TEXT_MAX];
};

/**
 * struct puk_raw - send any command once; the driver adds the framing
 * @hdr: takes no flags
 * @request: in: address of the parameters
 * @reply: in: address of room for the reply's parameters, which are stored
 *	after an error reply too
 * @request_length: in: bytes at @request; at most PUK_RAW_MAX, and 248 on the
 *	Pico Mega
 * @reply_capacity: in: bytes at @reply; may be 0
 * @reply_length: out, after an error reply too: the reply's parameter bytes;
 *	those past @reply_capacity are not stored
 * @destination: in: DST on a TSL reader; zero on the Pico Mega
 * @command: in: CMD
 * @options: in: OPT on a TSL reader; zero on the Pico Mega
 * @reply_command: out, after an error reply too: the reply's CMD
 * @reply_options: out, after an error reply too: the reply's OPT
 * @reserved: must be zero
 *
 * The tty does not follow a baud rate that is set this way.
 */
struct puk_raw {
	struct puk_header hdr;
	__aligned_u64 request;
	__aligned_u64 reply;
	__u32 request_length;
	__u32 reply_capacity;
	__u32 reply_length;
	__u8 destination;
	__u8 command;
	__u8 options;
	__u8 reply_command;
	__u8 reply_options;
	__u8 reserved[7];
};

/* Ioctls on the tty itself, once it has the discipline */

#define PUK_OVERRIDE_F_MODEL		(1U << 0)	/* model is given */
#define PUK_OVERRIDE_F_GAP		(1U << 1)	/* gap_ms is given */
#define PUK_OVERRIDE_F_ADDRESS		(1U << 2)	/* address is given */
/* A Pico Mega sends and takes the bytes of a block in reverse order. */
#define PUK_OVERRIDE_F_REVERSE_BLOCKS	(1U << 3)

/**
 * struct puk_overrides - tell the driver what it cannot learn about a reader
 * @hdr: takes PUK_OVERRIDE_F_*; a field without its flag must be zero
 * @model: in: &enum puk_model, other than PUK_MODEL_UNKNOWN
 * @gap_ms: in: the least silence before a request, up to PUK_GAP_MAX_MS
 * @address: in: a Pico Mega's address
 * @reserved: must be zero
 *
 * Needs CAP_SYS_ADMIN. It replaces the port's overrides until the discipline is
 * closed. If they differ from the old ones the reader is identified anew, and
 * a node that it already had goes away, so call it straight after TIOCSETD.
 */
struct puk_overrides {
	struct puk_header hdr;
	__u32 model;
	__u32 gap_ms;
	__u8 address;
	__u8 reserved[7];
};

/**
 * enum puk_port_state - how far the driver has come with a port
 * @PUK_PORT_PROBING: no reader has been identified
 * @PUK_PORT_READY: the reader has a node
 * @PUK_PORT_STALE: that node is about to go, and probing to start again
 * @PUK_PORT_DEAD: the tty has hung up
 */
enum puk_port_state {
	PUK_PORT_PROBING	= 0,
	PUK_PORT_READY		= 1,
	PUK_PORT_STALE		= 2,
	PUK_PORT_DEAD		= 3,
};

/**
 * struct puk_port_status - what the driver has heard on a port; sends nothing
 * @hdr: takes no flags
 * @rx_bytes: out: bytes received since the discipline was set
 * @rx_frames: out: replies with a good checksum among them
 * @state: out: &enum puk_port_state
 * @probes: out: whole rounds of identification that have failed since the
 *	tty's settings or the overrides last changed
 */
struct puk_port_status {
	struct puk_header hdr;
	__aligned_u64 rx_bytes;
	__aligned_u64 rx_frames;
	__u32 state;
	__u32 probes;
};

/* The reader */

/**
 * struct puk_version - ask the reader for its versions
 * @hdr: takes no flags
 * @firmware: out: not known while a TSL reader is in its loader
 * @loader: out: not known on the Pico Mega
 * @maker_ref: out: the Pico Mega's two-character reference, followed by NUL
 */
struct puk_version {
	struct puk_header hdr;
	struct puk_revision firmware;
	struct puk_revision loader;
	char maker_ref[8];
};

/**
 * struct puk_serial - read or write the serial number
 * @hdr: takes no flags
 * @length: bytes in @text; a write needs 1 to PUK_SERIAL_MAX
 * @text: first character first. A write takes printable ASCII. A read gives the
 *	reader's own, unescaped text, followed by NUL
 */
struct puk_serial {
	struct puk_header hdr;
	__u32 length;
	char text[PUK_SERIAL_MAX + 4];
};

#define PUK_CARRIER_F_HF	(1U << 0)	/* 13.56 MHz on */
#define PUK_CARRIER_F_LF	(1U << 1)	/* 125 or 134.2 kHz on */
#define PUK_CARRIER_F_TUNING	(1U << 2)	/* lf_tuning is given */

#define PUK_CARRIER_TUNING_MAX	15

/**
 * struct puk_carrier - switch the RF field
 * @hdr: takes PUK_CARRIER_F_*; a band that is not named goes off, and only one
 *	may be named
 * @lf_tuning: in, Triband only: with PUK_CARRIER_F_TUNING 0 (lowest) to
 *	PUK_CARRIER_TUNING_MAX, otherwise zero; if not given, LF is tuned to 8
 * @reserved: must be zero
 */
struct puk_carrier {
	struct puk_header hdr;
	__u8 lf_tuning;
	__u8 reserved[7];
};

#define PUK_CONFIGURE_F_ENDLESS		(1U << 0)	/* cycle without end */
#define PUK_CONFIGURE_F_STOP_AT_FIRST	(1U << 1)	/* after one tag */
#define PUK_CONFIGURE_F_POWER_SAVE_OFF	(1U << 2)	/* start without it */
#define PUK_CONFIGURE_F_POWER_SAVE_AUTO	(1U << 3)	/* wins over _OFF */
#define PUK_CONFIGURE_F_POWER_DOWN	(1U << 4)	/* it is given */
#define PUK_CONFIGURE_F_NO_TAGS		(1U << 5)	/* on the button */

/**
 * struct puk_configure - set a PUK's button and power behaviour, all at once
 * @hdr: takes PUK_CONFIGURE_F_*
 * @families: in: PUK_FAMILY_BIT() of each family that the button reads; 0 is
 *	all that the reader has, and is required with PUK_CONFIGURE_F_NO_TAGS
 * @cycles: in: read cycles per press, 1 to 255; zero with
 *	PUK_CONFIGURE_F_ENDLESS
 * @power_down_s: in, TIRIS PUK only: with PUK_CONFIGURE_F_POWER_DOWN the delay
 *	before it switches off, in steps of 10 up to 2550, otherwise zero; if
 *	not given, the delay is 60 s
 * @reserved: must be zero
 */
struct puk_configure {
	struct puk_header hdr;
	__u32 families;
	__u32 cycles;
	__u32 power_down_s;
	__u32 reserved;
};

/**
 * struct puk_flash - send the next block of a firmware file to the loader
 * @hdr: takes no flags
 * @size: in: PUK_FLASH_BLOCK_SIZE
 * @reserved: must be zero
 * @data: in: the block
 */
struct puk_flash {
	struct puk_header hdr;
	__u32 size;
	__u32 reserved;
	__u8 data[PUK_FLASH_BLOCK_SIZE];
};

/* Tag-it and ISO 15693 */

/**
 * enum puk_slot_state - what was heard in a slot
 * @PUK_SLOT_EMPTY: nothing
 * @PUK_SLOT_COLLISION: several tags
 * @PUK_SLOT_TAG: one tag
 */
enum puk_slot_state {
	PUK_SLOT_EMPTY		= 0,
	PUK_SLOT_COLLISION	= 1,
	PUK_SLOT_TAG		= 2,
};

/**
 * struct puk_slot - one of the 16 slots of an anticollision round
 * @id: with PUK_SLOT_TAG, the id
 * @state: &enum puk_slot_state
 * @dsfid: ISO 15693: its DSFID
 * @version: Tag-it with PUK_TAGIT_F_INFO: as in &struct puk_tagit_version
 * @manufacturer: likewise
 * @blocks: likewise
 * @block_size: likewise
 * @reserved: zero
 */
struct puk_slot {
	__aligned_u64 id;
	__u8 state;
	__u8 dsfid;
	__u16 version;
	__u8 manufacturer;
	__u8 blocks;
	__u8 block_size;
	__u8 reserved;
};

/**
 * struct puk_inventory - one round of anticollision
 * @hdr: on Tag-it takes PUK_TAGIT_F_INFO; on ISO 15693 takes
 *	PUK_ISO15693_F_AFI and the radio flags
 * @mask: in: tags take part if the low @mask_bits of their id equal this
 * @mask_bits: in: at most 28 on Tag-it, and 60 on ISO 15693
 * @afi: in: with PUK_ISO15693_F_AFI the AFI, otherwise zero
 * @reserved: must be zero
 * @slots: out: a tag is in the slot that its next four bits name
 */
struct puk_inventory {
	struct puk_header hdr;
	__aligned_u64 mask;
	__u32 mask_bits;
	__u8 afi;
	__u8 reserved[3];
	struct puk_slot slots[PUK_SLOTS];
};

/* The SID poll gives each tag's version too */
#define PUK_TAGIT_F_INFO	(1U << 0)

/**
 * struct puk_tagit_version - a Tag-it tag's description of itself
 * @hdr: takes no flags
 * @target: in: the tag
 * @id: out: its id
 * @version: out: the chip's version
 * @manufacturer: out: the maker's code
 * @blocks: out: its number of blocks
 * @block_size: out: bytes in each
 * @reserved: must be zero
 */
struct puk_tagit_version {
	struct puk_header hdr;
	struct puk_target target;
	__aligned_u64 id;
	__u16 version;
	__u8 manufacturer;
	__u8 blocks;
	__u8 block_size;
	__u8 reserved[3];
};

/*
 * The ISO option flag: reads include lock status, and a TSL reader verifies
 * changes. Without it, a TSL reader answers every change with
 * PUK_READER_ERR_NOT_VERIFIED, which is EIO.
 */
#define PUK_ISO15693_F_OPTION		(1U << 0)
/* Inventory only: afi is given */
#define PUK_ISO15693_F_AFI		(1U << 1)
/*
 * The radio flags, for the TSL readers. With none of them the radio uses the
 * fast data rate, two subcarriers, 100 % modulation and 1-of-4 coding.
 */
#define PUK_ISO15693_F_SLOW		(1U << 2)
#define PUK_ISO15693_F_ONE_SUBCARRIER	(1U << 3)
#define PUK_ISO15693_F_MODULATION_10	(1U << 4)	/* Triband only */
#define PUK_ISO15693_F_CODING_256	(1U << 5)

/**
 * struct puk_iso15693_blocks - read, write or ask about a run of blocks
 * @hdr: takes PUK_ISO15693_F_OPTION and the radio flags
 * @target: in: the tag
 * @data: in: address of @count * @block_size bytes; zero for lock status
 * @locks: in: address of room for @count bytes of PUK_LOCK_*; zero for a write,
 *	and for a read that does not want them
 * @block: in: the first block
 * @count: in: how many, at least 1; the run ends by PUK_BLOCKS_MAX
 * @block_size: in: bytes in each, 1 to PUK_BLOCK_SIZE_MAX; zero for lock status
 * @total: out: blocks done, which is @count. Some tags answer a read past their
 *	end with fewer: that is EREMOTEIO with PUK_STATUS_PAST_END, and this
 *	many blocks are stored
 */
struct puk_iso15693_blocks {
	struct puk_header hdr;
	struct puk_target target;
	__aligned_u64 data;
	__aligned_u64 locks;
	__u32 block;
	__u32 count;
	__u32 block_size;
	__u32 total;
};

/**
 * struct puk_iso15693_byte - write the AFI or the DSFID
 * @hdr: takes PUK_ISO15693_F_OPTION and the radio flags
 * @target: in: the tag
 * @value: in: the new value
 * @reserved: must be zero
 */
struct puk_iso15693_byte {
	struct puk_header hdr;
	struct puk_target target;
	__u8 value;
	__u8 reserved[7];
};

/* puk_iso15693_info.valid */
#define PUK_ISO15693_HAS_DSFID	(1U << 0)
#define PUK_ISO15693_HAS_AFI	(1U << 1)
#define PUK_ISO15693_HAS_SIZE	(1U << 2)
#define PUK_ISO15693_HAS_IC	(1U << 3)

/**
 * struct puk_iso15693_info - a tag's system information
 * @hdr: takes the radio flags
 * @target: in: the tag
 * @id: out: its UID
 * @blocks: out: its number of blocks
 * @block_size: out: bytes in each
 * @valid: out: PUK_ISO15693_HAS_*: which fields the tag told
 * @dsfid: out: its data storage format identifier
 * @afi: out: its application family identifier
 * @ic: out: its IC reference
 * @reserved: must be zero
 */
struct puk_iso15693_info {
	struct puk_header hdr;
	struct puk_target target;
	__aligned_u64 id;
	__u32 blocks;
	__u32 block_size;
	__u8 valid;
	__u8 dsfid;
	__u8 afi;
	__u8 ic;
	__u32 reserved;
};

/* TIRIS */

/**
 * enum puk_tiris_type - the kinds of TIRIS tag
 * @PUK_TIRIS_TYPE_READ_ONLY: one fixed value
 * @PUK_TIRIS_TYPE_READ_WRITE: one value that can be written
 * @PUK_TIRIS_TYPE_MULTIPAGE: up to PUK_TIRIS_PAGES values
 * @PUK_TIRIS_TYPE_DST: digital signature; raw commands only
 * @PUK_TIRIS_TYPE_SELECTIVE: selectively addressable; raw commands only
 */
enum puk_tiris_type {
	PUK_TIRIS_TYPE_READ_ONLY	= 0,
	PUK_TIRIS_TYPE_READ_WRITE	= 1,
	PUK_TIRIS_TYPE_MULTIPAGE	= 2,
	PUK_TIRIS_TYPE_DST		= 3,
	PUK_TIRIS_TYPE_SELECTIVE	= 4,
};

/**
 * enum puk_tiris_status - what a multi-page tag says of a page
 * @PUK_TIRIS_STATUS_UNLOCKED: read, and not locked
 * @PUK_TIRIS_STATUS_PROGRAMMED: just written
 * @PUK_TIRIS_STATUS_LOCKED: read, and locked
 */
enum puk_tiris_status {
	PUK_TIRIS_STATUS_UNLOCKED	= 0,
	PUK_TIRIS_STATUS_PROGRAMMED	= 1,
	PUK_TIRIS_STATUS_LOCKED		= 2,
};

/**
 * struct puk_tiris - any TIRIS command
 * @hdr: takes no flags
 * @target: in: these commands carry no address, so a change needs
 *	PUK_TARGET_ANY
 * @value: in for a write; out from the others
 * @page: in: 1 to PUK_TIRIS_PAGES for the page commands, otherwise zero
 * @type: out: &enum puk_tiris_type
 * @reply_page: out, from a multi-page tag: the page in its answer
 * @reply_status: out, from a multi-page tag: &enum puk_tiris_status
 * @reserved: must be zero
 *
 * A tag can answer with the wrong type, page or status. That is EIO for a
 * change and EREMOTEIO for a read, with reader_error 0, and then too @type,
 * @reply_page and @reply_status say what it answered. A read past the end gets
 * the highest page, and PUK_STATUS_PAST_END.
 */
struct puk_tiris {
	struct puk_header hdr;
	struct puk_target target;
	__aligned_u64 value;
	__u32 page;
	__u8 type;
	__u8 reply_page;
	__u8 reply_status;
	__u8 reserved;
};

/* The Pico Mega */

/**
 * enum puk_mega_health - the Pico Mega's opinion of itself
 * @PUK_MEGA_HEALTH_GOOD: no fault
 * @PUK_MEGA_HEALTH_RF_FAULT: the radio
 * @PUK_MEGA_HEALTH_MEMORY_FAULT: the memory
 * @PUK_MEGA_HEALTH_CLOCK_FAULT: the clock
 */
enum puk_mega_health {
	PUK_MEGA_HEALTH_GOOD		= 0,
	PUK_MEGA_HEALTH_RF_FAULT	= 1,
	PUK_MEGA_HEALTH_MEMORY_FAULT	= 2,
	PUK_MEGA_HEALTH_CLOCK_FAULT	= 3,
};

/**
 * struct puk_mega_status - the result of the reader's self-test
 * @hdr: takes no flags
 * @health: out: &enum puk_mega_health
 * @reserved: must be zero
 */
struct puk_mega_status {
	struct puk_header hdr;
	__u32 health;
	__u32 reserved;
};

/**
 * struct puk_mega_baud - change the baud rate of the reader and of its tty
 * @hdr: takes no flags
 * @baud: in: 600, 1200, 2400, 4800, 9600, 19200 or 57600
 * @reserved: must be zero
 *
 * Succeeds when the reader answers at the new rate. Otherwise the tty goes back
 * to the old one, unless the caller is killed before that is known.
 */
struct puk_mega_baud {
	struct puk_header hdr;
	__u32 baud;
	__u32 reserved;
};

/**
 * struct puk_mega_clock - set or get the reader's clock, which has no time zone
 * @hdr: takes no flags
 * @year: 2000 to 2255
 * @month: 1 to 12
 * @day: 1 to 31
 * @hour: 0 to 23
 * @minute: 0 to 59
 * @second: 0 to 59
 * @weekday: 0 (Sunday) to 6
 *
 * A date that does not exist cannot be set. What is read is passed on
 * unchecked, since a clock that was never set can hold anything.
 */
struct puk_mega_clock {
	struct puk_header hdr;
	__u16 year;
	__u8 month;
	__u8 day;
	__u8 hour;
	__u8 minute;
	__u8 second;
	__u8 weekday;
};

/* Setting only: address is given, which is required */
#define PUK_MEGA_ADDRESS_F_GIVEN	(1U << 0)
/* Setting only: send to the broadcast address, not to the present one */
#define PUK_MEGA_ADDRESS_F_BROADCAST	(1U << 1)

/**
 * struct puk_mega_address - set or get the reader's address
 * @hdr: takes PUK_MEGA_ADDRESS_F_*
 * @address: the address
 * @reserved: must be zero
 *
 * The driver then uses the address at which the reader answers. A reader whose
 * address is fixed gives EIO.
 */
struct puk_mega_address {
	struct puk_header hdr;
	__u8 address;
	__u8 reserved[7];
};

/**
 * struct puk_mega_auto_led - whether the LED blinks on each tag operation
 * @hdr: takes no flags
 * @on: in: 0 or 1
 * @reserved: must be zero
 */
struct puk_mega_auto_led {
	struct puk_header hdr;
	__u32 on;
	__u32 reserved;
};

#define PUK_MEGA_OUTPUT_LED1	(1U << 0)
#define PUK_MEGA_OUTPUT_LED2	(1U << 1)
#define PUK_MEGA_OUTPUT_BUZZER	(1U << 2)
#define PUK_MEGA_OUTPUT_RELAY1	(1U << 3)
#define PUK_MEGA_OUTPUT_RELAY2	(1U << 4)

/**
 * struct puk_mega_outputs - switch the LEDs, the buzzer and the relays
 * @hdr: takes no flags
 * @outputs: in: PUK_MEGA_OUTPUT_* of those that go on; the rest go off
 * @refused: out, with EREMOTEIO: those that the reader does not have
 */
struct puk_mega_outputs {
	struct puk_header hdr;
	__u32 outputs;
	__u32 refused;
};

/**
 * struct puk_mega_memory - read or write the reader's own memory
 * @hdr: takes no flags
 * @bank: in: 0x00, 0x01, 0x10 or 0x11
 * @page: in: below PUK_MEGA_PAGES
 * @offset: in: within the page
 * @count: in: 1 to PUK_MEGA_MEMORY_MAX bytes, which may not cross the page
 * @data: in for a write, out from a read
 */
struct puk_mega_memory {
	struct puk_header hdr;
	__u32 bank;
	__u32 page;
	__u32 offset;
	__u32 count;
	__u8 data[PUK_MEGA_MEMORY_MAX];
};

/**
 * struct puk_mega_uids - list the tags in the field
 * @hdr: takes no flags
 * @ids: in: address of an array of __u64
 * @capacity: in: its number of elements; may be 0
 * @total: out: tags found; those past @capacity are not stored
 */
struct puk_mega_uids {
	struct puk_header hdr;
	__aligned_u64 ids;
	__u32 capacity;
	__u32 total;
};

/**
 * struct puk_mega_locked_block - write a locked block of a TI HF-I Pro tag
 * @hdr: takes no flags
 * @target: in: the tag, by PUK_TARGET_ID
 * @block: in: the block's number, below PUK_BLOCKS_MAX
 * @password: in: what was written and locked in block 11
 * @data: in: the new contents
 * @reserved: must be zero
 */
struct puk_mega_locked_block {
	struct puk_header hdr;
	struct puk_target target;
	__u32 block;
	__u8 password[PUK_MEGA_BLOCK_SIZE];
	__u8 data[PUK_MEGA_BLOCK_SIZE];
	__u32 reserved;
};

#define PUK_IOC_MAGIC		0xE7
#define PUK_IOC(nr, type)	_IOWR(PUK_IOC_MAGIC, nr, struct type)

#define PUK_GET_INFO			PUK_IOC(0x00, puk_info)
#define PUK_CLAIM			PUK_IOC(0x01, puk_command)
#define PUK_RELEASE			PUK_IOC(0x02, puk_command)
#define PUK_SCAN			PUK_IOC(0x03, puk_scan)
#define PUK_WATCH			PUK_IOC(0x04, puk_watch)
#define PUK_RAW				PUK_IOC(0x05, puk_raw)
#define PUK_CHECK_SYNC			PUK_IOC(0x06, puk_command)

/* These two are for the tty, not for the node. */
#define PUK_SET_OVERRIDES \
	_IOW(PUK_IOC_MAGIC, 0x0e, struct puk_overrides)
#define PUK_GET_PORT_STATUS \
	_IOR(PUK_IOC_MAGIC, 0x0f, struct puk_port_status)

#define PUK_READER_GET_VERSION		PUK_IOC(0x10, puk_version)
#define PUK_READER_READ_SERIAL		PUK_IOC(0x11, puk_serial)
#define PUK_READER_SET_CARRIER		PUK_IOC(0x12, puk_carrier)
#define PUK_READER_CONFIGURE		PUK_IOC(0x13, puk_configure)
#define PUK_READER_POWER_SAVE_ON	PUK_IOC(0x14, puk_command)
#define PUK_READER_POWER_SAVE_OFF	PUK_IOC(0x15, puk_command)
#define PUK_READER_WRITE_SERIAL		PUK_IOC(0x16, puk_serial)
#define PUK_READER_RESET		PUK_IOC(0x17, puk_command)
#define PUK_READER_WRITE_FLASH		PUK_IOC(0x18, puk_flash)
#define PUK_READER_ENTER_LOADER		PUK_IOC(0x19, puk_command)

#define PUK_TAGIT_READ_BLOCK		PUK_IOC(0x20, puk_block)
#define PUK_TAGIT_GET_VERSION		PUK_IOC(0x21, puk_tagit_version)
#define PUK_TAGIT_WRITE_BLOCK		PUK_IOC(0x22, puk_block)
#define PUK_TAGIT_WRITE_LOCK_BLOCK	PUK_IOC(0x23, puk_block)
#define PUK_TAGIT_LOCK_BLOCK		PUK_IOC(0x24, puk_block)
#define PUK_TAGIT_SID_POLL		PUK_IOC(0x25, puk_inventory)
#define PUK_TAGIT_STAY_QUIET		PUK_IOC(0x26, puk_tag_command)

#define PUK_TIRIS_READ			PUK_IOC(0x30, puk_tiris)
#define PUK_TIRIS_WRITE			PUK_IOC(0x31, puk_tiris)
#define PUK_TIRIS_READ_PAGE		PUK_IOC(0x32, puk_tiris)
#define PUK_TIRIS_WRITE_PAGE		PUK_IOC(0x33, puk_tiris)
#define PUK_TIRIS_LOCK_PAGE		PUK_IOC(0x34, puk_tiris)

#define PUK_ISO15693_INVENTORY		PUK_IOC(0x40, puk_inventory)
#define PUK_ISO15693_STAY_QUIET		PUK_IOC(0x41, puk_tag_command)
#define PUK_ISO15693_READ_BLOCK		PUK_IOC(0x42, puk_block)
#define PUK_ISO15693_WRITE_BLOCK	PUK_IOC(0x43, puk_block)
#define PUK_ISO15693_LOCK_BLOCK		PUK_IOC(0x44, puk_block)
#define PUK_ISO15693_READ_BLOCKS	PUK_IOC(0x45, puk_iso15693_blocks)
#define PUK_ISO15693_WRITE_BLOCKS	PUK_IOC(0x46, puk_iso15693_blocks)
#define PUK_ISO15693_SELECT		PUK_IOC(0x47, puk_tag_command)
#define PUK_ISO15693_RESET_TO_READY	PUK_IOC(0x48, puk_tag_command)
#define PUK_ISO15693_WRITE_AFI		PUK_IOC(0x49, puk_iso15693_byte)
#define PUK_ISO15693_LOCK_AFI		PUK_IOC(0x4a, puk_tag_command)
#define PUK_ISO15693_WRITE_DSFID	PUK_IOC(0x4b, puk_iso15693_byte)
#define PUK_ISO15693_LOCK_DSFID		PUK_IOC(0x4c, puk_tag_command)
#define PUK_ISO15693_GET_SYSTEM_INFO	PUK_IOC(0x4d, puk_iso15693_info)
#define PUK_ISO15693_GET_LOCK_STATUS	PUK_IOC(0x4e, puk_iso15693_blocks)

#define PUK_PICOTAG_ANTICOLLISION	PUK_IOC(0x50, puk_id)
#define PUK_PICOTAG_SELECT		PUK_IOC(0x51, puk_tag_command)
#define PUK_PICOTAG_HALT		PUK_IOC(0x52, puk_tag_command)
#define PUK_PICOTAG_READ_BLOCK		PUK_IOC(0x53, puk_block)
#define PUK_PICOTAG_WRITE_BLOCK		PUK_IOC(0x54, puk_block)

#define PUK_EM4102_READ			PUK_IOC(0x60, puk_id)

#define PUK_MEGA_GET_STATUS		PUK_IOC(0x70, puk_mega_status)
#define PUK_MEGA_SET_BAUD		PUK_IOC(0x71, puk_mega_baud)
#define PUK_MEGA_SET_CLOCK		PUK_IOC(0x72, puk_mega_clock)
#define PUK_MEGA_GET_CLOCK		PUK_IOC(0x73, puk_mega_clock)
#define PUK_MEGA_SET_ADDRESS		PUK_IOC(0x74, puk_mega_address)
#define PUK_MEGA_GET_ADDRESS		PUK_IOC(0x75, puk_mega_address)
#define PUK_MEGA_SET_AUTO_LED		PUK_IOC(0x76, puk_mega_auto_led)
#define PUK_MEGA_SET_OUTPUTS		PUK_IOC(0x77, puk_mega_outputs)
#define PUK_MEGA_WRITE_MEMORY		PUK_IOC(0x78, puk_mega_memory)
#define PUK_MEGA_READ_MEMORY		PUK_IOC(0x79, puk_mega_memory)
#define PUK_MEGA_READ_UID		PUK_IOC(0x7a, puk_id)
#define PUK_MEGA_READ_UIDS		PUK_IOC(0x7b, puk_mega_uids)
#define PUK_MEGA_WRITE_LOCKED_BLOCK	PUK_IOC(0x7c, puk_mega_locked_block)

#endif /* _UAPI_LINUX_PUK_H */
