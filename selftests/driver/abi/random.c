// SPDX-License-Identifier: GPL-2.0-only
/*
 * Seeded random arguments and replies. A crash is the kernel's to report. For
 * leaks, a marker byte is passed through the driver's buffers between calls and
 * kept out of all else: neither it nor a kernel address may come back.
 * PUK_CALLS and PUK_SEED in the environment give another run.
 */
#include "../common/harness.h"

#define CALLS		120
#define MARKER		0xd5
#define ARENA_SIZE	(4 * 4096)

static uint8_t *arena;

static uint8_t random_byte(uint64_t *seed)
{
	static const uint8_t edges[] = { 0, 1, 2, 3, 4, 8, 16, 17, 32, 33,
					 0xfe };
	uint64_t value = next_random(seed);

	return value & 1 ? edges[(value >> 8) % ARRAY_SIZE(edges)] :
			   value >> 8 & 0x7f;
}

/* Mostly usable, and never at memory that the test needs */
static __u64 random_address(uint64_t *seed)
{
	const __u64 addresses[] = {
		(uintptr_t)arena, (uintptr_t)arena, (uintptr_t)arena + 1,
		(uintptr_t)arena + ARENA_SIZE - 3, 0, 0xfff0000000000000,
	};

	return addresses[next_random(seed) % ARRAY_SIZE(addresses)];
}

static void scramble(unsigned long ioctl, struct argument *a, uint64_t *seed)
{
	struct puk_scan *scan = (void *)a->bytes;
	struct puk_raw *raw = (void *)a->bytes;
	size_t start = sizeof(a->hdr), size = _IOC_SIZE(ioctl);

	if (next_random(seed) % 4 == 0)
		a->hdr.flags ^= 1U << next_random(seed) % 7;
	for (int n = next_random(seed) % 4; n && size > start; n--)
		a->bytes[start + next_random(seed) % (size - start)] =
			random_byte(seed);
	a->hdr.timeout_ms = BRIEF_MS;

	switch (ioctl) {
	case PUK_ISO15693_READ_BLOCKS:
	case PUK_ISO15693_WRITE_BLOCKS:
	case PUK_ISO15693_GET_LOCK_STATUS:
		a->blocks.data = a->blocks.data ? random_address(seed) : 0;
		a->blocks.locks = a->blocks.locks ? random_address(seed) : 0;
		break;
	case PUK_MEGA_READ_UIDS:
		a->uids.ids = random_address(seed);
		break;
	case PUK_SCAN:
		scan->tags = random_address(seed);
		break;
	case PUK_RAW:
		raw->request = random_address(seed);
		raw->reply = random_address(seed);
		raw->reply_capacity |= 64;
		break;
	}
}

/* The row's reply, often with a byte changed, added or taken away */
static struct bytes random_reply(const struct row *row, uint64_t *seed)
{
	struct bytes frame = hex("%s", row->reply), params;

	if (!frame.length || next_random(seed) % 2)
		return frame;
	params = join(frame_params(frame), hex("%02X", random_byte(seed)));
	params.data[next_random(seed) % params.length] = random_byte(seed);
	params.length -= next_random(seed) % 3 % (params.length + 1);
	return reframe(frame, params);
}

static bool answer_no_tag(struct peer *peer, const struct request *request)
{
	peer_send(peer, no_tag(request->command));
	return true;
}

static void spread_marker(struct rig *rig, uint64_t *seed)
{
	bool mega = rig->peer.model == PUK_MODEL_MEGA;
	struct bytes marks = { .length = 1 + next_random(seed) % 200 };
	struct puk_raw raw = {
		.request = (uintptr_t)marks.data,
		.request_length = marks.length,
		.reply = (uintptr_t)marks.data,
		.reply_capacity = marks.length,
		.destination = mega ? 0 : 0x01,
		.command = mega ? 0xce : 0x7e,
	};

	memset(marks.data, MARKER, marks.length);
	peer_expect(&rig->peer, mega ? mega_frame(1, 0xce, marks) :
				       tsl_frame(0x017e, 0, marks));
	if (call(rig->fd, PUK_RAW, &raw))
		fail("the link no longer works: %m");
	peer_forget(&rig->peer);
}

static bool has_leak(const uint8_t *bytes, size_t size)
{
	static const uint8_t signs[][3] = {
		{ MARKER, MARKER, MARKER },
		{ 0x88, 0xff, 0xff },	/* the direct map */
		{ 0xc9, 0xff, 0xff },	/* stacks */
	};

	for (size_t i = 0; i < ARRAY_SIZE(signs); i++)
		if (memmem(bytes, size, signs[i], sizeof(signs[i])))
			return true;
	/* With a randomised layout, only the top of an address is certain. */
	for (size_t i = 0; i + 8 <= size; i += 8)
		if (bytes[i + 7] == 0xff && bytes[i + 6] == 0xff &&
		    bytes[i] != 0xff &&
		    bytes[i + 5] >= 0x80 && bytes[i + 1] != 0xff)
			return true;
	return false;
}

/* These would have the test wait for a reader that has gone. */
static bool is_usable(const struct row *row, unsigned int model)
{
	return row_works(row, model) && !row_restarts(row) &&
	       row->ioctl != PUK_MEGA_SET_BAUD &&
	       row->ioctl != PUK_MEGA_SET_ADDRESS;
}

/* Script a reply, fill in a valid argument and return the ioctl. */
static unsigned long choose(struct rig *rig, struct argument *a, uint64_t *seed)
{
	const struct row *row;

	if (next_random(seed) % 4 == 0) {
		memset(a, 0, sizeof(*a));
		return general[next_random(seed) % ARRAY_SIZE(general)];
	}
	do
		row = &rows()[next_random(seed) % ROWS];
	while (!is_usable(row, rig->peer.model));
	peer_script(&rig->peer, row_command(row), random_reply(row, seed));
	row_argument(row, a);
	return row->ioctl;
}

RIG_FIXTURE(random);
BOTH_PROTOCOLS(random);

TEST_F_TIMEOUT(random, calls_crash_nothing_and_leak_nothing, 3600)
{
	const char *calls = getenv("PUK_CALLS"), *given = getenv("PUK_SEED");
	uint64_t seed = given ? strtoull(given, NULL, 0) : sizeof(long);
	long count = calls ? strtol(calls, NULL, 0) : CALLS;
	unsigned int served = 0, refused = 0;
	struct rig *rig = &self->rig;

	arena = mmap(NULL, ARENA_SIZE + 4096, PROT_READ | PROT_WRITE,
		     MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	MUST(mprotect(arena + ARENA_SIZE, 4096, PROT_NONE));
	rig->peer.answer = answer_no_tag;

	for (long i = 0; i < count; i++) {
		unsigned long ioctl;
		struct argument a;
		int error;

		if (i % 4 == 0)
			spread_marker(rig, &seed);
		ioctl = choose(rig, &a, &seed);
		scramble(ioctl, &a, &seed);
		error = call(rig->fd, ioctl, &a);
		served += !error;
		refused += error == EINVAL;
		ASSERT_FALSE(has_leak(a.bytes, sizeof(a.bytes)) ||
			     has_leak(arena, ARENA_SIZE))
			TH_LOG("call %ld, %#lx: %s", i, ioctl,
			       to_hex(a.bytes, _IOC_SIZE(ioctl)));
		/* From 512 up an errno is the kernel's own. */
		ASSERT_LT(error, 512);
		ASSERT_EQ(0, watch(rig->fd, 0, 0, 0));
	}
	/* The scrambling must neither spare nor spoil every call. */
	EXPECT_GT(served, count / 10);
	EXPECT_GT(refused, count / 10);
}

TEST_HARNESS_MAIN
