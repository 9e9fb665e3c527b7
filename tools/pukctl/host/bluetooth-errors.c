// SPDX-License-Identifier: GPL-2.0-only
/* What each errno of a Bluetooth connection means; see bt_to_errno() in Linux. */
#include <errno.h>
#include <string.h>

#include "host/bluetooth.h"

static int no_rfcomm(int error, struct problem *problem)
{
	diagnose(problem, PROBLEM_OTHER,
		 "Bluetooth serial ports are not available here: %s",
		 strerror(error));
	return advise(problem, "run 'sudo modprobe rfcomm', outside any container; the kernel needs CONFIG_BT_RFCOMM_TTY");
}

static int unsupported(int error, const char *address, struct problem *problem)
{
	if (error == EPROTONOSUPPORT) {
		diagnose(problem, PROBLEM_OTHER,
			 "%s lacks a Bluetooth feature that the adapter asked for",
			 address);
		return advise(problem, "check that this is the reader's address, or try another adapter with --adapter");
	}
	diagnose(problem, PROBLEM_OTHER,
		 "the adapter cannot make a classic Bluetooth (BR/EDR) connection to %s; it may have only Low Energy",
		 address);
	return advise(problem, "use an adapter that has BR/EDR, and choose it with --adapter");
}

static int refused(enum bluetooth_step step, int error, const char *address,
		   struct problem *problem)
{
	diagnose(problem, PROBLEM_REFUSED, "%s refuses the connection", address);
	/* A reader in security mode 3 wants its PIN even before SDP. */
	if (step == BLUETOOTH_SDP && error == ECONNREFUSED)
		advise(problem, "pair it with bluetoothctl and disconnect it from other hosts; if it is paired, skip the search of its services with --channel");
	return -1;
}

int bluetooth_explain(enum bluetooth_step step, int error, const char *address,
		      struct problem *problem)
{
	switch (error) {
	case EAFNOSUPPORT:
		return no_rfcomm(error, problem);
	case EPROTONOSUPPORT:
	case EOPNOTSUPP:
		if (step == BLUETOOTH_SOCKET || step == BLUETOOTH_TTY)
			return no_rfcomm(error, problem);
		return unsupported(error, address, problem);
	case EHOSTUNREACH:
	case ENETDOWN:
	case ENODEV:
		return diagnose(problem, PROBLEM_NO_BLUETOOTH,
				"no usable Bluetooth adapter is switched on");
	case ECONNREFUSED:
	case EACCES:
	case EBADE:
		return refused(step, error, address, problem);
	case EHOSTDOWN:
	case ETIMEDOUT:
		diagnose(problem, PROBLEM_SILENT, "%s does not answer", address);
		return advise(problem, "switch the reader on and bring it into range; it switches itself off after a minute without a connection");
	case EBUSY:
		diagnose(problem, PROBLEM_REFUSED,
			 "this host has another connection to %s", address);
		return advise(problem, "stop the program that has it");
	default:
		return diagnose(problem, PROBLEM_LINK_LOST,
				"cannot connect to %s: %s", address,
				strerror(error));
	}
}
