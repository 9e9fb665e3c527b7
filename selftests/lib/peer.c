// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>

#include "peer.h"
#include "util.h"

struct step {
	struct step *next;
	unsigned int command;
	struct bytes bytes;
};

static void *allocate(size_t size)
{
	void *memory = malloc(size);

	if (!memory)
		fail("out of memory");
	return memory;
}

/* A write fails only when a test has taken the link away. */
void peer_send(struct peer *peer, struct bytes bytes)
{
	size_t done = 0;

	pthread_mutex_lock(&peer->lock);
	peer->sent_us = now_us();
	while (done < bytes.length) {
		ssize_t count = write(peer->port->far, bytes.data + done,
				      bytes.length - done);

		if (count < 0 && errno != EINTR)
			break;
		if (count > 0)
			done += count;
	}
	pthread_mutex_unlock(&peer->lock);
}

void peer_script(struct peer *peer, unsigned int command, struct bytes bytes)
{
	struct step *step = allocate(sizeof(*step)), **end;

	*step = (struct step){ .command = command, .bytes = bytes };
	pthread_mutex_lock(&peer->lock);
	for (end = &peer->script; *end; end = &(*end)->next)
		;
	*end = step;
	pthread_mutex_unlock(&peer->lock);
}

void peer_expect(struct peer *peer, struct bytes frame)
{
	peer_script(peer, frame_command(frame.data), frame);
}

static struct step *take_step(struct peer *peer, unsigned int command)
{
	struct step *step, **link = &peer->script;

	while ((step = *link) && step->command != command)
		link = &step->next;
	if (step)
		*link = step->next;
	return step;
}

static bool is_fence(const struct peer *peer, const uint8_t *frame)
{
	if (peer->model == PUK_MODEL_MEGA)
		return frame_command(frame) == MEGA_READ_MEMORY &&
		       !frame[MEGA_HEAD] && frame[MEGA_HEAD + 3] == 1;
	return frame[2] >= 0x80;
}

struct bytes fence_answer(const struct request *fence)
{
	struct bytes frame = bytes_of(fence->frame, fence->length);
	unsigned int command = frame_command(fence->frame);

	if (command == MEGA_READ_MEMORY)
		return reframe(frame, join(frame_params(frame), hex("FF")));
	return refusal(command, "02");
}

static bool has_destination(const struct peer *peer, unsigned int destination)
{
	static const char *const destinations[] = {
		[PUK_MODEL_UNKNOWN] = "\1",
		[PUK_MODEL_HF] = "\1\2\4\5",
		[PUK_MODEL_TIRIS] = "\1\3",
		[PUK_MODEL_TRIBAND] = "\1\2\3\4\5\6",
	};

	return strchr(destinations[peer->model], (int)destination);
}

static struct bytes serial_field(const char *serial)
{
	uint8_t field[PUK_SERIAL_MAX] = {};
	size_t length = strlen(serial);

	for (size_t i = 0; i < length; i++)
		field[i] = serial[length - 1 - i];
	return bytes_of(field, sizeof(field));
}

static void identify_tsl(struct peer *peer, unsigned int command)
{
	if (command == TSL_VERSION && peer->in_loader)
		peer_send(peer, reply(command, "010001"));
	else if (command == TSL_VERSION)
		peer_send(peer, reply(command, "000201 010001"));
	else if (peer->in_loader ||
		 (has_destination(peer, command >> 8) &&
		  (command & 0xff) == TSL_UNDEFINED_CMD))
		peer_send(peer, refusal(command, "03"));
	else if (command == TSL_READ_SERIAL)
		peer_send(peer, tsl_frame(command, 0,
					  serial_field(peer->serial)));
	else if (!has_destination(peer, command >> 8))
		peer_send(peer, refusal(command, "02"));
	else if (command == TIRIS_READ || command == ISO_SYSTEM_INFO)
		peer_send(peer, refusal(command, "07"));
}

static bool is_for(const struct peer *peer, const struct request *request)
{
	return peer->model != PUK_MODEL_MEGA || !request->frame[1] ||
	       request->frame[1] == peer->address;
}

static void identify_mega(struct peer *peer, unsigned int command, uint8_t to)
{
	if (to && to != peer->address)
		return;
	if (command == MEGA_GET_ADDRESS)
		peer_send(peer, mega_frame(to, command,
					   hex("%02X", peer->address)));
	else if (command == MEGA_VERSION)
		peer_send(peer, mega_frame(to, command, bytes_of("R4V421", 6)));
}

static void respond(struct peer *peer, const struct request *request)
{
	answer_fn *answer = peer->answer;

	if (request->command == FENCE && !is_for(peer, request))
		return;
	if (request->command == FENCE)
		peer_send(peer, fence_answer(request));
	else if (answer && answer(peer, request))
		return;
	else if (peer->model == PUK_MODEL_MEGA)
		identify_mega(peer, request->command, request->frame[1]);
	else
		identify_tsl(peer, request->command);
}

/* What to do is settled before the log shows a request, to keep tests exact. */
static void handle(struct peer *peer, const uint8_t *frame, size_t length)
{
	size_t size = sizeof(struct request) + length;
	struct request *request = allocate(size);
	bool fence = is_fence(peer, frame);
	bool silent = peer->deaf || (fence && peer->hold_fences);
	struct step *step;

	request->command = fence ? FENCE : frame_command(frame);
	request->length = length;
	memcpy(request->frame, frame, length);

	pthread_mutex_lock(&peer->lock);
	request->silence_us = now_us() - peer->sent_us;
	step = silent ? NULL : take_step(peer, request->command);
	if (peer->logged < PEER_LOG_MAX)
		peer->log[peer->logged++] = memcpy(allocate(size), request,
						   size);
	pthread_mutex_unlock(&peer->lock);

	if (step)
		peer_send(peer, step->bytes);
	else if (!silent)
		respond(peer, request);
	free(step);
	free(request);
}

/* These two give the length of a frame at @at: 0 if unknown yet, -1 if none. */
static ssize_t tsl_length(struct peer *peer, const uint8_t *at, size_t have)
{
	size_t params;

	if (at[0] != 0x02 || (have > 1 && at[1]))
		return -1;
	if (have < TSL_HEAD)
		return 0;
	params = at[5] | at[6] << 8;
	if (peer->length_limit && params > peer->length_limit) {
		peer_send(peer, refusal(frame_command(at), "05"));
		return -1;
	}
	return params > PUK_RAW_MAX ? -1 :
	       (ssize_t)(TSL_HEAD + params + FRAME_TAIL);
}

static ssize_t mega_length(const uint8_t *at, size_t have)
{
	if (at[0] != 0x01)
		return -1;
	if (have < MEGA_HEAD)
		return 0;
	return at[2] > 1 || at[3] < MEGA_HEAD + FRAME_TAIL ? -1 : at[3];
}

static bool is_intact(const uint8_t *at, size_t length)
{
	struct bytes frame = bytes_of(at, length);

	frame = reframe(frame, frame_params(frame));
	return !memcmp(frame.data, at, length);
}

static void parse(struct peer *peer, struct bytes *input)
{
	size_t done = 0;

	while (done < input->length) {
		const uint8_t *at = input->data + done;
		size_t have = input->length - done;
		ssize_t length = peer->model == PUK_MODEL_MEGA ?
			mega_length(at, have) : tsl_length(peer, at, have);

		if (!length || length > (ssize_t)have)
			break;
		if (length > 0 && is_intact(at, length)) {
			handle(peer, at, length);
			done += length;
		} else {
			peer->junk++;
			done++;
		}
	}
	input->length -= done;
	memmove(input->data, input->data + done, input->length);
}

static void *serve(void *argument)
{
	struct peer *peer = argument;
	struct pollfd fds[] = {
		{ .fd = peer->port->far, .events = POLLIN },
		{ .fd = peer->stop, .events = POLLIN },
	};
	struct bytes input = {};
	sigset_t all;

	sigfillset(&all);
	pthread_sigmask(SIG_BLOCK, &all, NULL);
	while (poll(fds, ARRAY_SIZE(fds), -1) > 0 && !fds[1].revents) {
		ssize_t count = read(fds[0].fd, input.data + input.length,
				     sizeof(input.data) - input.length);

		if (count <= 0)
			break;
		if (peer->speed != B0 &&
		    peer->speed != port_speed(peer->port)) {
			peer->junk += count;
			continue;
		}
		input.length += count;
		parse(peer, &input);
	}
	return NULL;
}

void peer_start(struct peer *peer, const struct port *port, unsigned int model)
{
	*peer = (struct peer){
		.model = model,
		.in_loader = model == PUK_MODEL_UNKNOWN,
		.address = 1,
		.serial = "B43210A",
		.port = port,
		.lock = PTHREAD_MUTEX_INITIALIZER,
		.stop = MUST(eventfd(0, EFD_CLOEXEC)),
	};
	if (pthread_create(&peer->thread, NULL, serve, peer))
		fail("cannot start the peer's thread");
}

void peer_stop(struct peer *peer)
{
	MUST(eventfd_write(peer->stop, 1));
	pthread_join(peer->thread, NULL);
	close(peer->stop);
	peer_forget(peer);
}

/* Count the requests for @command, and point *@found at the @nth. */
static unsigned int search(struct peer *peer, unsigned int command,
			   unsigned int nth, const struct request **found)
{
	unsigned int count = 0;

	pthread_mutex_lock(&peer->lock);
	if (peer->logged == PEER_LOG_MAX)
		fail("the peer's log is full");
	for (unsigned int i = 0; i < peer->logged; i++) {
		unsigned int logged = peer->log[i]->command;

		if (command != logged && command != EVERYTHING &&
		    (command != ANY_COMMAND || logged == FENCE))
			continue;
		if (++count == nth && found)
			*found = peer->log[i];
	}
	pthread_mutex_unlock(&peer->lock);
	return count;
}

unsigned int peer_count(struct peer *peer, unsigned int command)
{
	return search(peer, command, 0, NULL);
}

const struct request *peer_await(struct peer *peer, unsigned int command,
				 unsigned int nth)
{
	const struct request *found = NULL;

	if (!AWAIT(search(peer, command, nth, &found) >= nth))
		fail("request %u for command %04X did not come", nth, command);
	return found;
}

void peer_forget(struct peer *peer)
{
	pthread_mutex_lock(&peer->lock);
	while (peer->logged)
		free(peer->log[--peer->logged]);
	while (peer->script) {
		struct step *step = peer->script;

		peer->script = step->next;
		free(step);
	}
	peer->junk = 0;
	pthread_mutex_unlock(&peer->lock);
}
