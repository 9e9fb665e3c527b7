/* SPDX-License-Identifier: GPL-2.0-only */
/* Steps that many tests take, in whichever protocol the rig speaks. */
#ifndef SELFTESTS_HELPERS_H
#define SELFTESTS_HELPERS_H

#include "../../lib/emu.h"
#include "../../lib/rig.h"

/* Of a command that is safe to repeat */
#define ATTEMPTS	3

/* For a call that is meant to time out */
#define BRIEF_MS	50

/* The block that a_write() writes, and what it puts there */
#define WRITTEN_BLOCK	5
#define WRITTEN_DATA	"C1C2C3C4"

#define TAGIT_BIT	PUK_FAMILY_BIT(PUK_FAMILY_TAGIT)
#define TIRIS_BIT	PUK_FAMILY_BIT(PUK_FAMILY_TIRIS)
#define ISO15693_BIT	PUK_FAMILY_BIT(PUK_FAMILY_ISO15693)
#define PICOTAG_BIT	PUK_FAMILY_BIT(PUK_FAMILY_PICOTAG)
#define EM4102_BIT	PUK_FAMILY_BIT(PUK_FAMILY_EM4102)

/* An emulated reader, for tests that need tags with state */
struct emulated {
	struct emu emu;
	struct port port;
	int fd;
};

/** emulated_start() - start and attach an instant pukemu with no tags */
void emulated_start(struct emulated *reader, unsigned int model);

/** emulated_add() - add the tag that @spec describes; returns its id */
__u64 emulated_add(struct emulated *reader, const char *spec);

/** call_tag() - call() an ioctl that takes only the tag with @id */
int call_tag(int fd, unsigned long request, __u64 id);

/** a_read() - the argument that reads @block of whichever tag answers */
struct puk_block a_read(unsigned int block);

/** a_write() - the argument that writes WRITTEN_BLOCK of any tag */
struct puk_block a_write(unsigned int timeout_ms);

/** read_command() - the command that a_read() sends */
unsigned int read_command(const struct rig *rig);

/** write_command() - the command that a_write() sends */
unsigned int write_command(const struct rig *rig);

/** read_answer() - the reply to a_read() of @block, with @data in hex */
struct bytes read_answer(const struct rig *rig, unsigned int block,
			 const char *data);

/** write_answer() - the reply that confirms a_write() */
struct bytes write_answer(const struct rig *rig);

/** no_tag() - the reply to @command from an empty field */
struct bytes no_tag(unsigned int command);

/** data_of() - the data of @block in hex */
const char *data_of(const struct puk_block *block);

/** write_block() - call a_write() on @fd; returns as call() */
int write_block(int fd, unsigned int timeout_ms);

/** write_succeeds() - script the reply to a_write(), and see it succeed */
bool write_succeeds(struct rig *rig);

/** get_in_sync() - make one exchange that succeeds, and empty the log */
void get_in_sync(struct rig *rig);

/** sent_nothing() - whether the log is empty, with nothing on its way there */
bool sent_nothing(struct rig *rig);

/** release_fence() - wait for a held fence; send @first, then its answer */
void release_fence(struct rig *rig, struct bytes first);

/** watch() - set the watch of @fd; returns as call() */
int watch(int fd, __u32 flags, __u32 families, __u32 interval_ms);

/** next_event() - wait for an event, and read it */
struct puk_event next_event(int fd);

/** poll_now() - what poll() says of @fd at this moment */
int poll_now(int fd);

/** text_line() - @text and CR LF, as the button sends it */
struct bytes text_line(const char *text);

/** interrupt() - signal a started call's thread; the handler does nothing */
void interrupt(struct pending *pending, int sa_flags);

#endif
