// SPDX-License-Identifier: GPL-2.0-only
/* Bluetooth failures that the virtual adapters cannot produce get the right advice. */
#include <errno.h>
#include <string.h>

#include "host/bluetooth.h"
#include "kselftest.h"

static const struct {
	const char *name;
	enum bluetooth_step step;
	int error;
	const char *says, *does_not_say;
} cases[] = {
	{ "a PIN is wanted before SDP", BLUETOOTH_SDP, EACCES, "pair",
	  "--channel" },
	{ "a link key is missing before SDP", BLUETOOTH_SDP, EBADE, "pair",
	  "--channel" },
	{ "SDP is refused", BLUETOOTH_SDP, ECONNREFUSED, "pair it", "modprobe" },
	{ "the adapter has only Low Energy", BLUETOOTH_SDP, EOPNOTSUPP, "BR/EDR",
	  "modprobe" },
	{ "likewise with --channel", BLUETOOTH_CONNECT, EOPNOTSUPP, "BR/EDR",
	  "modprobe" },
	{ "the reader lacks a feature", BLUETOOTH_CONNECT, EPROTONOSUPPORT,
	  "address", "modprobe" },
	{ "the rfcomm module is missing", BLUETOOTH_SOCKET, EPROTONOSUPPORT,
	  "modprobe rfcomm", "BR/EDR" },
	{ "the kernel has no RFCOMM ttys", BLUETOOTH_TTY, EOPNOTSUPP,
	  "CONFIG_BT_RFCOMM_TTY", "BR/EDR" },
};

int main(void)
{
	ksft_print_header();
	ksft_set_plan(ARRAY_SIZE(cases));
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct problem problem;

		bluetooth_explain(cases[i].step, cases[i].error,
				  "00:11:22:33:44:55", &problem);
		ksft_test_result(strstr(problem.remedy, cases[i].says) &&
				 !strstr(problem.remedy, cases[i].does_not_say),
				 "%s\n", cases[i].name);
	}
	ksft_finished();
}
