// SPDX-License-Identifier: GPL-2.0-only
/* The functions of link/io.c, on a line where anything may be lost or late. */

#include "model.h"

static const char *const kind_names[] = {
	"read", "write", "version", "second fence", "unknown command", "list",
	"stay quiet", "nonce fence",
};

static const char *const fate_names[] = {
	"intact", "request lost", "request damaged", "reply lost",
	"reply damaged", "no tag", "start damaged", "the rest",
};

static void on_frame(struct puk_parser *parser, const u8 *bytes, size_t len)
{
	(void)parser, (void)bytes, (void)len;
	world.link.noise_since_frame = false;
}

static void on_line(struct puk_parser *parser, const char *text, size_t len,
		    bool cut)
{
	(void)parser, (void)text, (void)len, (void)cut;
	violated("tag memory was taken for a button line");
}

static void on_line_lost(struct puk_parser *parser)
{
	(void)parser;
}

static void on_drop(struct puk_parser *parser, const u8 *bytes, size_t len)
{
	(void)parser, (void)bytes;
	world.link.counters[PUK_DROPPED_BYTES] += len;
	world.link.noise_since_frame = true;
}

void line_init(const struct puk_proto *proto, enum puk_fence_mode mode)
{
	static const struct puk_parser_ops ops = {
		on_frame, on_line, on_line_lost, on_drop
	};

	memset(&world, 0, sizeof(world));
	world.link.proto = proto;
	world.link.address = 1;
	world.link.fence.mode = mode;
	world.link.fence.next = PUK_FENCE_VERSION;
	world.link.fence.stride = 1;
	puk_parser_init(&world.link.parser, proto, &ops);
}

static struct chunk deliver_next(void)
{
	struct chunk chunk = world.pending[0];

	memmove(world.pending, world.pending + 1,
		--world.count * sizeof(chunk));
	note("  arrives: %s, %s", kind_names[chunk.kind],
	     fate_names[chunk.fate]);
	puk_parser_feed(&world.link.parser, chunk.bytes, chunk.len);
	return chunk;
}

/* Any number of the pending chunks arrive, but no more than @left stay. */
static void deliver_some(unsigned int left)
{
	while (world.count > left || (world.count && choose(2)))
		deliver_next();
}

static enum request_kind kind_of(const struct puk_xfer *xfer)
{
	switch (xfer->fence) {
	case PUK_FENCE_NONCE:
		return NONCE;
	case PUK_FENCE_VERSION:
		return VERSION;
	case PUK_FENCE_SECOND:
		return SECOND;
	default:
		return world.command;
	}
}

static void send_request(struct puk_xfer *xfer)
{
	enum request_kind kind = kind_of(xfer);
	enum fate fates[FATES], fate;
	unsigned int count = 0;

	for (fate = INTACT; fate < FATES; fate++)
		if (fate_is_possible(kind, fate) &&
		    (fate != START_DAMAGED || world.count + 2 <= PENDING_MAX))
			fates[count++] = fate;
	fate = fates[choose(count)];

	for (unsigned int i = 0; i < world.count; i++)
		world.pending[i].for_this_request = false;
	note("sent: %s, %s", kind_names[kind], fate_names[fate]);
	xfer->sent++;
	if (kind == WRITE && ++world.writes > 1)
		violated("a change was sent twice");
	reader_answer(&xfer->request, kind, fate);
}

static int record(int result)
{
	world.results = world.results * 131 + (1 - result);
	return result;
}

int puk_io_transfer(struct puk_link *link, struct puk_xfer *xfer)
{
	struct puk_parser *parser = &link->parser;
	struct chunk last = { 0 };
	int result;

	visit();
	deliver_some(PENDING_MAX - 1);
	puk_parser_expect(parser, xfer);
	send_request(xfer);

	/*
	 * The wait may time out at any point, which a killed caller does too.
	 */
	while (puk_parser_is_waiting(parser) && world.count && !choose(2))
		last = deliver_next();
	if (puk_parser_is_waiting(parser))
		puk_parser_pause(parser, PUK_PAUSE_MS);

	result = puk_parser_finish(parser);
	note("  result %d", result);
	if (!xfer->fence)
		world.own_reply = last.for_this_request &&
				  (last.fate == INTACT || last.fate == NO_TAG);
	return record(result);
}

int puk_io_send(struct puk_link *link, struct puk_xfer *xfer)
{
	visit();
	deliver_some(PENDING_MAX - 1);
	puk_io_lose_sync(link, false);
	send_request(xfer);
	world.own_reply = true;
	return record(0);
}

/*
 * The two assumptions about time are here: the rest of a frame comes within the
 * short silence, and with only one kind of fence every reply within the long.
 */
int puk_io_regain_sync(struct puk_link *link, unsigned int quiet_ms)
{
	visit();
	if (quiet_ms >= puk_timing_reply_ms(&link->timing))
		deliver_some(0);
	if (quiet_ms && world.count && world.pending[0].fate == REST)
		deliver_next();
	deliver_some(PENDING_MAX);

	if (link->noise_since_frame) {
		link->parser.in_sync = false;
		return record(-EBADMSG);
	}
	note("  in sync");
	puk_parser_regain_sync(&link->parser);
	return record(0);
}

void puk_io_lose_sync(struct puk_link *link, bool data_outstanding)
{
	link->parser.data_outstanding |= data_outstanding;
	link->parser.in_sync = false;
	if (data_outstanding)
		puk_parser_lose_sync(&link->parser);
}

bool puk_io_in_sync(struct puk_link *link)
{
	return link->parser.in_sync;
}

bool puk_io_data_outstanding(struct puk_link *link)
{
	return link->parser.data_outstanding;
}

unsigned int puk_io_idle_ms(struct puk_link *link)
{
	(void)link;
	return 0;
}

void puk_io_count(struct puk_link *link, enum puk_counter counter)
{
	link->counters[counter]++;
	if (counter == PUK_RETRIES)
		world.results = 0;
}

/* Only a list reads a counter: to see whether bytes were dropped since. */
u64 puk_io_counter(struct puk_link *link, enum puk_counter counter)
{
	world.dropped_before = link->counters[counter];
	return link->counters[counter];
}
