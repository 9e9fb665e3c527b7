// SPDX-License-Identifier: GPL-2.0-only
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "helpers.h"

void emulated_start(struct emulated *reader, unsigned int model)
{
	emu_start(&reader->emu, "--instant --no-tags --model %s",
		  model_name(model));
	if (model != PUK_MODEL_MEGA)
		emu_ask(&reader->emu, "set field-timeout 0");
	reader->fd =
		emu_attach(&reader->emu, &reader->port, model_speed(model));
}

__u64 emulated_add(struct emulated *reader, const char *spec)
{
	return strtoull(emu_ask(&reader->emu, "add %s", spec), NULL, 16);
}

int call_tag(int fd, unsigned long request, __u64 id)
{
	struct puk_tag_command command = {
		.target = { .mode = PUK_TARGET_ID, .id = id },
	};

	return call(fd, request, &command);
}

static bool is_mega(const struct rig *rig)
{
	return rig->peer.model == PUK_MODEL_MEGA;
}

struct puk_block a_read(unsigned int block)
{
	return (struct puk_block){ .block = block };
}

struct puk_block a_write(unsigned int timeout_ms)
{
	struct bytes data = hex(WRITTEN_DATA);
	struct puk_block block = {
		.hdr.flags = PUK_ISO15693_F_OPTION,
		.hdr.timeout_ms = timeout_ms,
		.target.mode = PUK_TARGET_ANY,
		.block = WRITTEN_BLOCK,
		.size = data.length,
	};

	memcpy(block.data, data.data, data.length);
	return block;
}

unsigned int read_command(const struct rig *rig)
{
	return is_mega(rig) ? MEGA_READ : ISO_READ;
}

unsigned int write_command(const struct rig *rig)
{
	return is_mega(rig) ? MEGA_WRITE : ISO_WRITE;
}

struct bytes read_answer(const struct rig *rig, unsigned int block,
			 const char *data)
{
	if (is_mega(rig))
		return reply(MEGA_READ, "%02X %s", block, data);
	return reply(ISO_READ, "%s", data);
}

struct bytes write_answer(const struct rig *rig)
{
	if (is_mega(rig))
		return read_answer(rig, WRITTEN_BLOCK, WRITTEN_DATA);
	return reply(ISO_WRITE);
}

struct bytes no_tag(unsigned int command)
{
	return command >> 8 ? refusal(command, "07") : reply(MEGA_NO_TAG);
}

const char *data_of(const struct puk_block *block)
{
	return to_hex(block->data, block->size);
}

int write_block(int fd, unsigned int timeout_ms)
{
	struct puk_block block = a_write(timeout_ms);

	return call(fd, PUK_ISO15693_WRITE_BLOCK, &block);
}

bool write_succeeds(struct rig *rig)
{
	peer_script(&rig->peer, write_command(rig), write_answer(rig));
	return !write_block(rig->fd, 0);
}

static void ask_version(struct rig *rig)
{
	struct puk_version version = {};
	int error = call(rig->fd, PUK_READER_GET_VERSION, &version);

	if (error)
		fail("the link does not work: %s", strerror(error));
}

void get_in_sync(struct rig *rig)
{
	ask_version(rig);
	peer_forget(&rig->peer);
}

/* Whatever was sent before the version request has arrived before it. */
bool sent_nothing(struct rig *rig)
{
	bool nothing;

	ask_version(rig);
	nothing = peer_count(&rig->peer, EVERYTHING) == 1 && !rig->peer.junk;
	peer_forget(&rig->peer);
	return nothing;
}

void release_fence(struct rig *rig, struct bytes first)
{
	const struct request *fence = peer_await(&rig->peer, FENCE, 1);

	rig->peer.hold_fences = false;
	peer_send(&rig->peer, join(first, fence_answer(fence)));
}

int watch(int fd, __u32 flags, __u32 families, __u32 interval_ms)
{
	struct puk_watch watch = {
		.hdr.flags = flags,
		.families = families,
		.interval_ms = interval_ms,
	};

	return call(fd, PUK_WATCH, &watch);
}

struct puk_event next_event(int fd)
{
	struct pollfd ready = { .fd = fd, .events = POLLIN };
	struct puk_event event;

	if (!MUST(poll(&ready, 1, PATIENCE_MS)))
		fail("no event came");
	if (MUST(read(fd, &event, sizeof(event))) != sizeof(event))
		fail("read() gave part of an event");
	return event;
}

int poll_now(int fd)
{
	struct pollfd ready = { .fd = fd, .events = POLLIN };

	MUST(poll(&ready, 1, 0));
	return ready.revents;
}

struct bytes text_line(const char *text)
{
	return join(bytes_of(text, strlen(text)), hex("0D0A"));
}

static void ignore(int signal __attribute__((unused)))
{
}

void interrupt(struct pending *pending, int sa_flags)
{
	struct sigaction action = { .sa_handler = ignore,
				    .sa_flags = sa_flags };

	MUST(sigaction(SIGUSR1, &action, NULL));
	pthread_kill(pending->thread, SIGUSR1);
}
