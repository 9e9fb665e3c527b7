// SPDX-License-Identifier: GPL-2.0-only
#include <stdarg.h>
#include <stdio.h>

#include "host/problem.h"

static const struct {
	const char *name;
	bool absence;
	const char *remedy;
} kinds[PROBLEM_KINDS] = {
	[PROBLEM_NONE] = { "none", false, "" },
	[PROBLEM_OTHER] = { "other", false, "look for the reason in dmesg" },
	[PROBLEM_MODULE_MISSING] = { "module-missing", false,
		"install the puk-dkms package, or run 'sudo make install' in the source tree" },
	[PROBLEM_MODULE_OTHER_KERNEL] = { "module-other-kernel", false,
		"install this kernel's headers and run 'sudo dkms autoinstall'" },
	[PROBLEM_MODULE_UNSIGNED] = { "module-unsigned", false, "" },
	[PROBLEM_NUMBER_TAKEN] = { "number-taken", false,
		"put 'options puk ldisc=N' in /etc/modprobe.d/puk.conf, with an N up to 30 that /proc/tty/ldiscs does not list, and reload the module" },
	[PROBLEM_NO_PERMISSION] = { "no-permission", false,
		"run this as root, with sudo" },
	[PROBLEM_NO_PORT] = { "no-port", true,
		"plug the adapter in, or look in /dev/serial/by-id/ for its name" },
	[PROBLEM_NOT_A_PORT] = { "not-a-port", false,
		"give a port such as /dev/ttyUSB0, or an address such as 00:11:22:33:44:55" },
	[PROBLEM_PORT_BUSY] = { "port-busy", false,
		"stop the program that uses it" },
	[PROBLEM_STALE_LDATTACH] = { "stale-ldattach", false, "" },
	[PROBLEM_NO_BLUETOOTH] = { "no-bluetooth", true,
		"plug an adapter in, then try 'rfkill unblock bluetooth' and 'bluetoothctl power on'" },
	[PROBLEM_REFUSED] = { "refused", true,
		"pair the reader with bluetoothctl, and disconnect it from other hosts" },
	[PROBLEM_NO_SERIAL_SERVICE] = { "no-serial-service", true,
		"check the address, or give the channel with --channel" },
	[PROBLEM_WRONG_BAUD] = { "wrong-baud", true, "" },
	[PROBLEM_SILENT] = { "silent", true,
		"switch the reader on, and check its cable and the Triband's slide switch" },
	[PROBLEM_LINK_LOST] = { "link-lost", true,
		"switch the reader on, plug it in or bring it into range" },
	[PROBLEM_IN_LOADER] = { "in-loader", false,
		"run 'pukctl reader reset'; if it stays there, load firmware with 'sudo pukctl reader firmware FILE'" },
	[PROBLEM_NO_READER] = { "no-reader", true,
		"run 'sudo pukctl attach PORT', or give a Bluetooth address for PORT" },
	[PROBLEM_PORT_PROBED] = { "port-busy", false,
		"wait for it to let go, or keep ModemManager off the port with a udev rule that sets ID_MM_DEVICE_IGNORE=1" },
	[PROBLEM_UNRECOGNISED] = { "unrecognised", true,
		"detach it and run 'pukctl doctor --report PORT', which finds out what it is and which options it needs" },
	[PROBLEM_MODULE_OLD] = { "module-old", false,
		"detach every reader and run 'sudo rmmod puk', or reboot, so that the new module is loaded" },
};

int diagnose(struct problem *problem, enum problem_kind kind,
	     const char *format, ...)
{
	va_list args;

	problem->kind = kind;
	va_start(args, format);
	vsnprintf(problem->cause, sizeof(problem->cause), format, args);
	va_end(args);
	return advise(problem, "%s", kinds[kind].remedy);
}

int advise(struct problem *problem, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(problem->remedy, sizeof(problem->remedy), format, args);
	va_end(args);
	return -1;
}

const char *problem_name(enum problem_kind kind)
{
	return kinds[kind].name;
}

bool problem_is_absence(const struct problem *problem)
{
	return kinds[problem->kind].absence;
}

bool problem_may_pass(const struct problem *problem)
{
	return problem_is_absence(problem) ||
	       problem->kind == PROBLEM_PORT_PROBED;
}
