/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A scripted reader: a thread at the far end of a port. It logs each request
 * and answers with the first of these that applies:
 *
 *  1. the oldest peer_script() for that command;
 *  2. the published answer to a fence;
 *  3. the test's own function;
 *  4. what the model says to identification, with no tag in the field;
 *  5. nothing, which leaves the answer to peer_send().
 */
#ifndef SELFTESTS_PEER_H
#define SELFTESTS_PEER_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

#include "port.h"
#include "wire.h"

#define PEER_LOG_MAX	4096
/* For the log: every request but fences, the fences alone, and both */
#define ANY_COMMAND	0x10000
#define FENCE		0x10001
#define EVERYTHING	0x10002

/**
 * struct request - a frame from the driver
 * @command: as in wire.h, or FENCE
 * @silence_us: since just before the peer last sent anything
 * @length: bytes in @frame
 * @frame: all of it
 */
struct request {
	unsigned int command;
	int64_t silence_us;
	size_t length;
	uint8_t frame[];
};

struct peer;
typedef bool answer_fn(struct peer *peer, const struct request *request);

/**
 * struct peer - a scripted reader; a test may set the fields up to @context
 * @model: &enum puk_model
 * @in_loader: a TSL reader's firmware is not running; PUK_MODEL_UNKNOWN sets it
 * @deaf: it logs requests but answers none
 * @hold_fences: fences wait for the test to send fence_answer()
 * @address: a Pico Mega's address
 * @speed: unless B0, it hears nothing while the tty has another speed
 * @length_limit: unless 0, a TSL request that announces more parameters gets
 *	error 05 at once, and what follows is junk
 * @serial: a TSL reader's serial number
 * @answer: called in the peer's thread; returns whether it dealt with a request
 * @context: for @answer
 * @junk: counts the bytes that were not part of a well-formed request
 */
struct peer {
	unsigned int model;
	atomic_bool in_loader;
	atomic_bool deaf;
	atomic_bool hold_fences;
	atomic_uchar address;
	atomic_uint speed;
	atomic_uint length_limit;
	const char *_Atomic serial;
	answer_fn *_Atomic answer;
	void *context;
	atomic_uint junk;

	/* private: */
	const struct port *port;
	pthread_t thread;
	pthread_mutex_t lock;
	int stop;
	int64_t sent_us;
	struct step *script;
	unsigned int logged;
	struct request *log[PEER_LOG_MAX];
};

/** peer_start() - play a reader of @model at the far end of @port */
void peer_start(struct peer *peer, const struct port *port, unsigned int model);

/** peer_stop() - end the thread, and free the log and the script */
void peer_stop(struct peer *peer);

/** peer_send() - send @bytes now */
void peer_send(struct peer *peer, struct bytes bytes);

/** peer_script() - answer one future request for @command with @bytes */
void peer_script(struct peer *peer, unsigned int command, struct bytes bytes);

/** peer_expect() - peer_script() for the command that @frame names */
void peer_expect(struct peer *peer, struct bytes frame);

/** fence_answer() - the published answer to the request @fence */
struct bytes fence_answer(const struct request *fence);

/** peer_count() - logged requests for @command, or for one of the sets above */
unsigned int peer_count(struct peer *peer, unsigned int command);

/** peer_await() - wait for the request that peer_count() counts as @nth */
const struct request *peer_await(struct peer *peer, unsigned int command,
				 unsigned int nth);

/** peer_forget() - empty the log and the script, while the link is idle */
void peer_forget(struct peer *peer);

#endif
