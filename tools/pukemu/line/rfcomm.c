// SPDX-License-Identifier: GPL-2.0-only
/* The reader as a Bluetooth serial port. */
#include <sys/socket.h>
#include <unistd.h>

#include "line/port.h"
#include "line/sdp.h"
#include "util/loop.h"

#include <bluetooth/hci.h>
#include <bluetooth/hci_lib.h>
#include <bluetooth/rfcomm.h>

static void accept_hosts(struct source *source)
{
	int fd;

	while ((fd = accept4(source->fd, NULL, NULL, SOCK_NONBLOCK)) >= 0)
		port_connect(fd);
}

static struct source listener = { .fd = -1, .ready = accept_hosts };

static int find_adapter(const char *adapter, bdaddr_t *address)
{
	int id;

	if (!bachk(adapter))
		return str2ba(adapter, address);
	id = hci_devid(adapter);
	if (id < 0 || hci_devba(id, address))
		return fail("no Bluetooth adapter '%s' is up; see hciconfig",
			    adapter);
	return 0;
}

int rfcomm_listen(char *name, size_t size)
{
	struct sockaddr_rc local = {
		.rc_family = AF_BLUETOOTH,
		.rc_channel = port_options.channel,
	};
	char address[18];
	int fd;

	if (find_adapter(port_options.adapter, &local.rc_bdaddr))
		return -1;
	ba2str(&local.rc_bdaddr, address);
	snprintf(name, size, "%s %u", address, port_options.channel);

	fd = socket(AF_BLUETOOTH, SOCK_STREAM | SOCK_NONBLOCK, BTPROTO_RFCOMM);
	if (fd < 0)
		return fail("cannot make an RFCOMM socket: %m");
	if (bind(fd, (struct sockaddr *)&local, sizeof(local)) ||
	    listen(fd, 1)) {
		fail("cannot listen on channel %u of %s: %m",
		     port_options.channel, address);
		close(fd);
		return -1;
	}
	if (source_open(&listener, fd) ||
	    (port_options.sdp &&
	     sdp_publish(&local.rc_bdaddr, local.rc_channel))) {
		rfcomm_close();
		return -1;
	}
	return 0;
}

void rfcomm_close(void)
{
	source_close(&listener);
	sdp_withdraw();
}
