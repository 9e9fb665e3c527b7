// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>

#include <bluetooth/bluetooth.h>
#include <bluetooth/rfcomm.h>

#include "../lib/call.h"
#include "../lib/util.h"
#include "disconnect.h"

static void run(const char *command)
{
	if (system(command))	/* NOLINT(cert-env33-c): fixed commands */
		fail("'%s' failed", command);
}

static void open_pty(struct rig *rig)
{
	const char *path = emu_ask(&rig->emu, "get port");

	port_open(&rig->port, path, NULL, rig->speed);
}

static void detach(struct rig *rig)
{
	int error = port_detach(&rig->port);

	if (error)
		fail("cannot detach: %s", strerror(error));
}

static void close_node(struct rig *rig)
{
	close(rig->node);
}

static void link_down(struct rig *rig)
{
	emu_ask(&rig->emu, "link down");
}

static void link_up(struct rig *rig)
{
	close(rig->node);
	emu_ask(&rig->emu, "link up");
}

static void prepare_usb(struct rig *rig)
{
	run("vm-usb plug >/dev/null");
	rig->option = "--tty=/dev/ttyUSB0-peer";
	if (!realpath("/sys/bus/usb-serial/devices/ttyUSB0/../../authorized",
		      rig->usb_switch))
		fail("cannot find the USB adapter: %m");
}

static bool find_usb_port(char *path, size_t size)
{
	glob_t found;

	if (glob("/dev/ttyUSB*[0-9]", 0, NULL, &found))
		return false;
	snprintf(path, size, "%s", found.gl_pathv[0]);
	globfree(&found);
	return true;
}

static void open_usb(struct rig *rig)
{
	char path[32];

	if (write_text(rig->usb_switch, "1") ||
	    !AWAIT(find_usb_port(path, sizeof(path))))
		fail("the USB adapter did not come back");
	port_open(&rig->port, path, NULL, rig->speed);
}

static void unplug(struct rig *rig)
{
	if (write_text(rig->usb_switch, "0"))
		fail("cannot unplug the USB adapter");
}

static void prepare_bluetooth(struct rig *rig)
{
	run("vm-bluetooth >/dev/null");
	rig->option = "--rfcomm=hci1";
}

static bool connect_rfcomm(const struct sockaddr_rc *remote, int *fd)
{
	*fd = MUST(socket(AF_BLUETOOTH, SOCK_STREAM, BTPROTO_RFCOMM));
	if (!connect(*fd, (const struct sockaddr *)remote, sizeof(*remote)))
		return true;
	close(*fd);
	return false;
}

static void open_rfcomm(struct rig *rig)
{
	struct sockaddr_rc remote = { AF_BLUETOOTH, .rc_channel = 1 };
	struct rfcomm_dev_req request = {
		.dev_id = -1,
		.flags = 1 << RFCOMM_REUSE_DLC | 1 << RFCOMM_RELEASE_ONHUP,
		.channel = 1,
	};
	char path[32];
	int fd;

	str2ba(strtok(rig->emu.where, " "), &remote.rc_bdaddr);
	request.dst = remote.rc_bdaddr;
	if (!AWAIT(connect_rfcomm(&remote, &fd)))
		fail("cannot connect to %s: %m", rig->emu.where);
	snprintf(path, sizeof(path), "/dev/rfcomm%ld",
		 MUST(ioctl(fd, RFCOMMCREATEDEV, &request)));
	port_open(&rig->port, path, NULL, rig->speed);
	close(fd);
}

static void prepare_uart(struct rig *rig)
{
	rig->option = "--tty=/dev/ttyS1-peer";
}

/* A pty would keep its discipline for as long as its other side is open. */
static void open_uart(struct rig *rig)
{
	port_open(&rig->port, "/dev/ttyS1", NULL, rig->speed);
	rig->holder = MUST(fork());
	if (!rig->holder) {
		prctl(PR_SET_PDEATHSIG, SIGKILL);
		pause();
		_exit(1);
	}
}

static void kill_holder(struct rig *rig)
{
	port_close(&rig->port);
	kill_child(rig->holder);
}

/* Loading it directly saves starting a shell and modprobe in each round. */
static void open_module(struct rig *rig)
{
	/* NOLINTNEXTLINE(cert-env33-c): a fixed command */
	FILE *modinfo = popen("modinfo -n puk", "r");
	char path[PATH_MAX];

	if (!modinfo || !fgets(path, sizeof(path), modinfo))
		fail("cannot find the module's file");
	pclose(modinfo);
	path[strcspn(path, "\n")] = '\0';
	rig->module = MUST(open(path, O_RDONLY | O_CLOEXEC));
}

static int rmmod(void)
{
	return syscall(SYS_delete_module, "puk", O_NONBLOCK) ? errno : 0;
}

static void rmmod_then_detach(struct rig *rig)
{
	if (rmmod() != EWOULDBLOCK)
		fail("rmmod was not refused while a port was attached");
	detach(rig);
}

static void reload(struct rig *rig)
{
	if (rig->node >= 0 && rmmod() != EWOULDBLOCK)
		fail("rmmod was not refused while a node was open");
	close_node(rig);
	if (!AWAIT(!rmmod()))
		fail("the unused module cannot be removed");
	MUST(syscall(SYS_finit_module, rig->module, "", 0));
}

const struct disconnect disconnects[DISCONNECTS] = {
	{ "detach", 40, NULL, open_pty, detach, close_node },
	{ "pty close", 40, NULL, open_pty, link_down, link_up },
	{ "USB unplug", 3, prepare_usb, open_usb, unplug, close_node },
	{ "link loss", 4, prepare_bluetooth, open_rfcomm, link_down, link_up },
	{ "SIGKILL", 10, prepare_uart, open_uart, kill_holder, close_node },
	{ "rmmod", 3, open_module, open_pty, rmmod_then_detach, reload },
};
