// SPDX-License-Identifier: GPL-2.0-only
/*
 * Pairing is left to bluetoothd, which gives the kernel its stored link keys.
 * Most readers answer SDP without a key, and refuse only the RFCOMM connection.
 */
#include <bluetooth/bluetooth.h>
#include <bluetooth/hci.h>
#include <bluetooth/hci_lib.h>
#include <bluetooth/rfcomm.h>
#include <bluetooth/sdp.h>
#include <bluetooth/sdp_lib.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <unistd.h>

#include "host/attach-registry.h"
#include "host/bluetooth.h"
#include "host/system.h"

/* Paging gives up after 5 s; the rest is for somebody typing a PIN. */
#define CONNECT_MS	40000

struct attempt {
	const char *address;
	bdaddr_t local, remote;
	int64_t deadline;
	struct problem *problem;
};

static int explain(const struct attempt *attempt, enum bluetooth_step step)
{
	return bluetooth_explain(step, errno, attempt->address,
				 attempt->problem);
}

static int finish_connecting(const struct attempt *attempt,
			     enum bluetooth_step step, int socket)
{
	struct pollfd fd = { .fd = socket, .events = POLLOUT };
	int64_t deadline = MIN(attempt->deadline, now_ms() + CONNECT_MS);
	int error = ETIMEDOUT;
	socklen_t size = sizeof(error);

	if (wait_until(&fd, 1, deadline))
		getsockopt(socket, SOL_SOCKET, SO_ERROR, &error, &size);
	errno = error;
	return error ? explain(attempt, step) : 0;
}

static int record_channel(const sdp_record_t *record)
{
	sdp_list_t *stacks;
	int channel;

	if (sdp_get_access_protos(record, &stacks) < 0)
		return 0;
	channel = sdp_get_proto_port(stacks, RFCOMM_UUID);
	for (sdp_list_t *stack = stacks; stack; stack = stack->next)
		sdp_list_free(stack->data, NULL);
	sdp_list_free(stacks, NULL);
	return channel > 0 && channel <= CHANNEL_MAX ? channel : 0;
}

/* libbluetooth waits up to 20 s for the answer, or until a signal comes. */
static int ask_channel(const struct attempt *attempt, sdp_session_t *session)
{
	uint16_t attribute = SDP_ATTR_PROTO_DESC_LIST;
	sdp_list_t attributes = { .data = &attribute }, *records = NULL;
	uuid_t uuid;
	sdp_list_t search = { .data = &uuid };
	int channel = 0;

	sdp_uuid16_create(&uuid, SERIAL_PORT_SVCLASS_ID);
	if (sdp_service_search_attr_req(session, &search,
					SDP_ATTR_REQ_INDIVIDUAL, &attributes,
					&records) < 0)
		return diagnose(attempt->problem, PROBLEM_NO_SERIAL_SERVICE,
				"%s does not list its services", attempt->address);
	for (sdp_list_t *item = records; item; item = item->next) {
		if (!channel)
			channel = record_channel(item->data);
		sdp_record_free(item->data);
	}
	sdp_list_free(records, NULL);
	if (channel)
		return channel;
	return diagnose(attempt->problem, PROBLEM_NO_SERIAL_SERVICE,
			"%s offers no serial port", attempt->address);
}

static int find_channel(const struct attempt *attempt)
{
	sdp_session_t *session;
	int ret;

	session = sdp_connect(&attempt->local, &attempt->remote, SDP_NON_BLOCKING);
	if (!session)
		return explain(attempt, BLUETOOTH_SDP);
	ret = finish_connecting(attempt, BLUETOOTH_SDP, sdp_get_socket(session));
	if (!ret)
		ret = ask_channel(attempt, session);
	sdp_close(session);
	return ret;
}

static int connect_channel(const struct attempt *attempt, int socket, int channel)
{
	struct sockaddr_rc local = {
		.rc_family = AF_BLUETOOTH,
		.rc_bdaddr = attempt->local,
	};
	struct sockaddr_rc remote = {
		.rc_family = AF_BLUETOOTH,
		.rc_bdaddr = attempt->remote,
		.rc_channel = channel,
	};

	if (bind(socket, (struct sockaddr *)&local, sizeof(local)) < 0 ||
	    (connect(socket, (struct sockaddr *)&remote, sizeof(remote)) < 0 &&
	     errno != EINPROGRESS))
		return explain(attempt, BLUETOOTH_CONNECT);
	return finish_connecting(attempt, BLUETOOTH_CONNECT, socket);
}

/*
 * The number is chosen here and not by the kernel, so that the port is marked
 * before udev tells ModemManager of it.
 */
static int create_device(int socket, struct rfcomm_dev_req *request,
			 char tty[TTY_NAME_SIZE])
{
	char text[8];

	for (; request->dev_id < RFCOMM_MAX_DEV; request->dev_id++) {
		snprintf(tty, TTY_NAME_SIZE, "rfcomm%d", request->dev_id);
		if (read_file(text, sizeof(text), "/sys/class/tty/%s/dev", tty) > 0)
			continue;
		registry_set_tty(tty);
		if (ioctl(socket, RFCOMMCREATEDEV, request) >= 0)
			return 0;
		if (errno != EADDRINUSE)
			break;
	}
	return -1;
}

static int make_tty(const struct attempt *attempt, int socket, int channel,
		    char tty[TTY_NAME_SIZE])
{
	/* With exactly these flags the kernel asks for no CAP_NET_ADMIN. */
	struct rfcomm_dev_req request = {
		.flags = 1 << RFCOMM_REUSE_DLC | 1 << RFCOMM_RELEASE_ONHUP,
		.src = attempt->local,
		.dst = attempt->remote,
		.channel = channel,
	};
	char path[TTY_NAME_SIZE + 8];
	int fd;

	if (create_device(socket, &request, tty) < 0)
		return explain(attempt, BLUETOOTH_TTY);
	snprintf(path, sizeof(path), "/dev/%s", tty);
	fd = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (fd >= 0)
		return fd;
	diagnose(attempt->problem, PROBLEM_LINK_LOST, "cannot open %s: %m", path);
	request.flags = 1 << RFCOMM_HANGUP_NOW;
	ioctl(socket, RFCOMMRELEASEDEV, &request);
	return -1;
}

static int open_channel(const struct attempt *attempt, int channel,
			char tty[TTY_NAME_SIZE])
{
	int fd, link = socket(AF_BLUETOOTH,
			      SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC,
			      BTPROTO_RFCOMM);

	if (link < 0)
		return explain(attempt, BLUETOOTH_SOCKET);
	if (connect_channel(attempt, link, channel)) {
		close(link);
		return -1;
	}
	if (!tty)
		return link;
	fd = make_tty(attempt, link, channel, tty);
	close(link);
	return fd;
}

int bluetooth_open(struct bluetooth *bluetooth, const char *address,
		   int64_t deadline, char tty[TTY_NAME_SIZE],
		   struct problem *problem)
{
	struct attempt attempt = {
		.address = address,
		.deadline = deadline,
		.problem = problem,
	};
	int channel = bluetooth->channel;
	int fd;

	str2ba(address, &attempt.remote);
	if (bluetooth->adapter) {
		int id = hci_devid(bluetooth->adapter);

		if (id < 0 || hci_devba(id, &attempt.local) < 0)
			return diagnose(problem, PROBLEM_NO_BLUETOOTH,
					"Bluetooth adapter %s is missing or off",
					bluetooth->adapter);
	}
	if (!channel)
		channel = bluetooth->found_channel;
	if (!channel)
		channel = find_channel(&attempt);
	if (channel < 0)
		return -1;
	fd = open_channel(&attempt, channel, tty);
	/* A refusal may mean that the service has moved. */
	bluetooth->found_channel =
		fd < 0 && problem->kind == PROBLEM_REFUSED ? 0 : channel;
	return fd;
}
