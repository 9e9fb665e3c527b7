// SPDX-License-Identifier: GPL-2.0-only
/* The control socket: a command a line, answered up to "ok" or "error: ...". */
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "control/control.h"
#include "reader/reader.h"
#include "util/loop.h"

#define MAX_PENDING	(1 << 20)
#define WAIT_POLL_TIME	(10 * MS)
/* How long a client that does not read its answer may hold up the reader. */
#define SEND_TIMEOUT_S	5

struct client {
	struct source source;
	struct client *next;
	struct bytes input;
	struct wait wait;
	FILE *out;
	bool finished;		/* it will send no more */
};

static void check_waits(void);

static struct client *clients;
static struct timer wait_timer = { .expired = check_waits };
static const char *socket_path;

static void drop_client(struct client *client)
{
	struct client **link = &clients;

	while (*link != client)
		link = &(*link)->next;
	*link = client->next;
	source_close(&client->source);
	fclose(client->out);
	free(client->input.data);
	free(client);
}

static void send_status(struct client *client, int ret)
{
	if (ret)
		fprintf(client->out, "error: %s\n", last_error());
	else
		fputs("ok\n", client->out);
	fflush(client->out);
}

static bool still_waiting(struct client *client)
{
	struct wait *wait = &client->wait;

	if (!wait->counter)
		return false;
	reader_expire_field();
	if (*wait->counter >= wait->target) {
		send_status(client, 0);
	} else if (now >= wait->deadline) {
		send_status(client, fail("timed out at %" PRIu64 " of %u",
				      *wait->counter, wait->target));
	} else {
		timer_set(&wait_timer, wait_timer.due ?: now + WAIT_POLL_TIME);
		return true;
	}
	wait->counter = NULL;
	return false;
}

static void run_commands(struct client *client)
{
	struct bytes *input = &client->input;

	while (!still_waiting(client)) {
		char *line = (char *)input->data;
		char *end = input->len ? memchr(line, '\n', input->len) : NULL;
		int ret;

		if (!end || ferror(client->out)) {
			if (client->finished || ferror(client->out))
				drop_client(client);
			return;
		}
		*end = '\0';
		ret = command_run(line, client->out, &client->wait);
		bytes_remove(input, 0, end + 1 - line);
		if (!client->wait.counter)
			send_status(client, ret);
	}
}

static void check_waits(void)
{
	for (struct client *client = clients, *next; client; client = next) {
		next = client->next;
		run_commands(client);
	}
}

static void read_client(struct source *source)
{
	struct client *client = (struct client *)source;
	char data[4096];
	ssize_t len;

	while ((len = recv(source->fd, data, sizeof(data), MSG_DONTWAIT)) > 0) {
		bytes_add(&client->input, data, len);
		if (client->input.len > MAX_PENDING) {
			send_status(client, fail("more than 1 MiB of commands"));
			drop_client(client);
			return;
		}
	}
	client->finished = !len || errno != EAGAIN;
	run_commands(client);
}

static void accept_clients(struct source *source)
{
	const struct timeval limit = { .tv_sec = SEND_TIMEOUT_S };
	int fd;

	while ((fd = accept(source->fd, NULL, NULL)) >= 0) {
		struct client *client = xalloc(calloc(1, sizeof(*client)));

		setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &limit, sizeof(limit));
		client->source.ready = read_client;
		client->out = fdopen(fd, "w");
		if (client->out && !source_open(&client->source, dup(fd))) {
			client->next = clients;
			clients = client;
			continue;
		}
		if (client->out)
			fclose(client->out);
		else
			close(fd);
		free(client);
	}
}

static struct source listener = { .fd = -1, .ready = accept_clients };

int control_address(const char *path, struct sockaddr_un *address)
{
	*address = (struct sockaddr_un){ .sun_family = AF_UNIX };
	if (!*path || strlen(path) >= sizeof(address->sun_path))
		return fail("a socket's path must have 1 to %zu characters",
			    sizeof(address->sun_path) - 1);
	memcpy(address->sun_path, path, strlen(path));
	return 0;
}

/* Whether this is the socket of an emulator that was killed. */
static bool is_stale(const struct sockaddr_un *address)
{
	struct stat status;
	bool stale;
	int fd;

	if (lstat(address->sun_path, &status) || !S_ISSOCK(status.st_mode))
		return false;
	fd = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0);
	stale = connect(fd, (struct sockaddr *)address, sizeof(*address)) &&
		errno == ECONNREFUSED;
	close(fd);
	return stale;
}

int control_open(const char *path)
{
	struct sockaddr_un address;
	int fd;

	if (control_address(path, &address))
		return -1;
	if (is_stale(&address))
		unlink(path);

	fd = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0);
	if (fd < 0 || bind(fd, (struct sockaddr *)&address, sizeof(address)) ||
	    listen(fd, SOMAXCONN))
		return fail("cannot listen on %s: %m", path);
	socket_path = path;
	return source_open(&listener, fd);
}

void control_close(void)
{
	if (socket_path)
		unlink(socket_path);
	socket_path = NULL;
	source_close(&listener);
}
