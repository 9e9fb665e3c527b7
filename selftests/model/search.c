// SPDX-License-Identifier: GPL-2.0-only
/*
 * The search itself. A run starts from a saved state between two commands, and
 * follows a recorded list of choices; the next run changes the last choice that
 * has alternatives left. A run ends early in a state that has been seen.
 */

#include <search.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "model.h"

#define CHOICES_MAX	256
#define WHOLE_LIST	16

struct world world;

static struct {
	unsigned int taken, options;
} choices[CHOICES_MAX];
static unsigned int depth, recorded;

/* While this is set, the line has no faults and nothing is late. */
static bool line_is_good;
static bool tracing;
static jmp_buf end_of_run;
static const char *violation;

/* Everything on which the future depends; nonces only have to differ. */
struct key {
	u32 results;
	u16 text_used;
	u8 command, retries, sent, own_reply, dropped;
	u8 in_sync, data_outstanding, at_boundary, noise_since_frame;
	u8 next_fence, repeated, count;
	u8 pending[PENDING_MAX + 1];
};

static void *seen;
static struct world *saved;
static size_t saved_count, state_count;

unsigned int choose(unsigned int options)
{
	if (line_is_good)
		return 0;
	if (depth == recorded) {
		if (recorded++ == CHOICES_MAX)
			abort();
		choices[depth].taken = 0;
		choices[depth].options = options;
	}
	return choices[depth++].taken;
}

static bool next_run(void)
{
	while (recorded &&
	       ++choices[recorded - 1].taken == choices[recorded - 1].options)
		recorded--;
	return recorded;
}

void note(const char *format, ...)
{
	va_list args;

	if (!tracing)
		return;
	va_start(args, format);
	printf("# ");
	vprintf(format, args);
	putchar('\n');
	va_end(args);
}

_Noreturn void violated(const char *promise)
{
	violation = promise;
	longjmp(end_of_run, 1);
}

static void describe(struct key *key)
{
	const struct puk_link *link = &world.link;

	memset(key, 0, sizeof(*key));
	if (world.xfer) {
		key->command = world.command + 1;
		key->results = world.results;
		key->retries = link->counters[PUK_RETRIES];
		key->sent = !!world.xfer->sent;
		key->own_reply = world.own_reply;
		key->dropped = world.command == LIST &&
			       world.dropped_before !=
			       link->counters[PUK_DROPPED_BYTES];
	}
	key->text_used = link->parser.text.used;
	key->in_sync = link->parser.in_sync;
	key->data_outstanding = link->parser.data_outstanding;
	key->at_boundary = link->parser.at_boundary;
	key->noise_since_frame = link->noise_since_frame;
	key->next_fence = link->fence.next;
	key->repeated = link->fence.repeated;
	key->count = world.count;
	for (unsigned int i = 0; i < world.count; i++)
		key->pending[i] = world.pending[i].kind * FATES +
				  world.pending[i].fate;
}

static int compare_keys(const void *a, const void *b)
{
	return memcmp(a, b, sizeof(struct key));
}

static bool state_is_new(void)
{
	struct key *key = malloc(sizeof(*key)), **found;

	if (!key)
		abort();
	describe(key);
	found = tsearch(key, &seen, compare_keys);
	if (!found)
		abort();
	if (*found == key) {
		state_count++;
		return true;
	}
	free(key);
	return false;
}

void visit(void)
{
	/*
	 * States on the recorded part of the path were entered by this search.
	 */
	if (depth == recorded && !line_is_good && !tracing && !state_is_new())
		longjmp(end_of_run, 1);
}

static int accept_reply(struct puk_xfer *xfer)
{
	(void)xfer;
	return 0;
}

static int run_command(enum request_kind kind)
{
	static u8 request[PUK_FRAME_BUFFER(0)], reply[PUK_FRAME_BUFFER(64)];
	static struct puk_xfer xfer;
	int err;

	xfer = (struct puk_xfer){
		.request.params = request + PUK_FRAME_HEAD,
		.reply.params = reply + PUK_FRAME_HEAD,
		.attempts = PUK_ATTEMPTS,
		.check = accept_reply,
	};
	make_request(&xfer, kind);
	if (!xfer.request.cmd)
		longjmp(end_of_run, 1);

	world.command = kind;
	world.xfer = &xfer;
	world.writes = 0;
	world.results = 0;
	world.own_reply = false;
	world.link.counters[PUK_RETRIES] = 0;
	err = puk_link_xfer(&world.link, &xfer);
	world.xfer = NULL;

	if (!err && kind == LIST && xfer.reply.len % WHOLE_LIST)
		violated("part of a list passed for the whole");
	if (!err && !world.own_reply)
		violated("a command got another request's reply");
	return err;
}

static void save_state(void)
{
	if (!(saved_count & (saved_count - 1)))
		saved = reallocarray(saved, 2 * saved_count + 1,
				     sizeof(*saved));
	if (!saved)
		abort();
	saved[saved_count++] = world;
}

/* Late replies may cost the attempts of one command, but not of the next. */
static void check_recovery(void)
{
	line_is_good = true;
	for (int commands = 0; commands < 2; commands++)
		if (!run_command(READ))
			return;
	violated("the link did not recover on a good line");
}

static void run_once(size_t from)
{
	world = saved[from];
	depth = 0;
	line_is_good = false;
	if (setjmp(end_of_run))
		return;

	run_command(choose(NONCE));
	if (tracing || state_is_new()) {
		save_state();
		check_recovery();
	}
}

/* Returns the promise that was broken, or NULL. */
static const char *search(const struct puk_proto *proto,
			  enum puk_fence_mode mode)
{
	tdestroy(seen, free);
	seen = NULL;
	saved_count = 0;
	state_count = 0;
	violation = NULL;
	line_init(proto, mode);
	save_state();

	for (size_t from = 0; from < saved_count; from++) {
		recorded = 0;
		do {
			run_once(from);
		} while (!violation && next_run());

		if (violation) {
			tracing = true;
			note("the last command, with %u replies pending:",
			     saved[from].count);
			run_once(from);
			tracing = false;
			break;
		}
	}
	return violation;
}

/* An argument selects one of the readers by its name. */
int main(int argc, char **argv)
{
	static const struct {
		const char *name;
		const struct puk_proto *proto;
		enum puk_fence_mode mode;
	} readers[] = {
		{ "TSL, nonce fence", &puk_tsl_proto, PUK_FENCES_NONCE },
		{ "TSL, published fence", &puk_tsl_proto,
		  PUK_FENCES_PUBLISHED },
		{ "TSL, version fence", &puk_tsl_proto,
		  PUK_FENCES_VERSION_ONLY },
		{ "Pico Mega, nonce fence", &puk_mega_proto, PUK_FENCES_NONCE },
		{ "Pico Mega, published fence", &puk_mega_proto,
		  PUK_FENCES_PUBLISHED },
	};
	int status = 0, count = 0;
	const char *broken;

	for (size_t i = 0; i < ARRAY_SIZE(readers); i++) {
		if (argc > 1 && strcmp(argv[1], readers[i].name))
			continue;

		broken = search(readers[i].proto, readers[i].mode);
		printf("%sok %d %s: %s in %zu states\n", broken ? "not " : "",
		       ++count, readers[i].name,
		       broken ? broken : "every promise holds", state_count);
		status |= !!broken;
	}
	printf("1..%d\n", count);
	return status;
}
