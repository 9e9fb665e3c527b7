// SPDX-License-Identifier: GPL-2.0-only
/*
 * This runs modprobe rather than linking libkmod, which would bring OpenSSL and
 * two decompressors into every start of pukctl.
 */
#include <errno.h>
#include <glob.h>
#include <linux/capability.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "host/module.h"
#include "host/system.h"

#define DEFAULT_NUMBER	29
#define NAME_SIZE	32
#define OUTPUT_SIZE	2048

#define KMOD(command) \
	"PATH=$PATH:/usr/sbin:/sbin LC_ALL=C " command " 2>&1 </dev/null"

/* Find @name, or if that is empty fill it in for @number. */
static int find_discipline(char name[NAME_SIZE], int number)
{
	char table[2048], *rest = table, *line;

	read_file(table, sizeof(table), "/proc/tty/ldiscs");
	while ((line = strsep(&rest, "\n"))) {
		const char *word = strsep(&line, " ");
		int found;

		if (!line)
			continue;
		found = (int)strtol(line, NULL, 10);
		if (name[0] ? strcmp(word, name) == 0 : found == number) {
			snprintf(name, NAME_SIZE, "%s", word);
			return found;
		}
	}
	return -1;
}

int discipline_number(void)
{
	char name[NAME_SIZE] = "puk";

	return find_discipline(name, -1);
}

static int check_number(int number, struct problem *problem)
{
	char owner[NAME_SIZE] = "";

	if (find_discipline(owner, number) < 0 || strcmp(owner, "puk") == 0)
		return 0;
	return diagnose(problem, PROBLEM_NUMBER_TAKEN,
			"line discipline number %d belongs to %s", number,
			owner);
}

static bool run(const char *command, char output[OUTPUT_SIZE])
{
	/* NOLINTNEXTLINE(cert-env33-c): the commands are constants */
	FILE *pipe = popen(command, "re");
	size_t length;

	if (!pipe) {
		snprintf(output, OUTPUT_SIZE, "%m");
		return false;
	}
	length = fread(output, 1, OUTPUT_SIZE - 1, pipe);
	if (length && output[length - 1] == '\n')
		length--;
	output[length] = '\0';
	return pclose(pipe) == 0;
}

static bool installed_elsewhere(void)
{
	glob_t found;
	bool any;

	any = glob("{/lib/modules/*/{.,extra,updates,updates/dkms}/puk.ko*,/var/lib/dkms/puk}",
		   GLOB_BRACE, NULL, &found) == 0;
	globfree(&found);
	return any;
}

static int other_kernel(struct problem *problem)
{
	struct utsname system;

	uname(&system);
	return diagnose(problem, PROBLEM_MODULE_OTHER_KERNEL,
			"the puk module is installed, but not built for kernel %s",
			system.release);
}

static bool signatures_enforced(void)
{
	char text[128];

	read_file(text, sizeof(text),
		  "/sys/module/module/parameters/sig_enforce");
	if (text[0] == 'Y')
		return true;
	return read_file(text, sizeof(text), "/sys/kernel/security/lockdown") > 0 &&
	       !strstr(text, "[none]");
}

static int not_trusted(struct problem *problem)
{
	/* Ubuntu's DKMS signs with the first, and Debian's with the second. */
	const char *key = "/var/lib/shim-signed/mok/MOK.der";

	if (access(key, F_OK) < 0)
		key = "/var/lib/dkms/mok.pub";
	diagnose(problem, PROBLEM_MODULE_UNSIGNED,
		 "the kernel refuses the puk module, which is not signed with a key that it trusts (Secure Boot)");
	return advise(problem, "enrol the DKMS key with 'sudo mokutil --import %s' and reboot",
		      key);
}

static int host_must_load(struct problem *problem)
{
	diagnose(problem, PROBLEM_NO_PERMISSION,
		 "the puk module is not loaded, and cannot be loaded from a container or sandbox");
	return advise(problem, "the host must load the module: run 'sudo modprobe puk' there");
}

/* Fails where not even root can load a module. */
static int check_loading_allowed(struct problem *problem)
{
	char text[8];

	read_file(text, sizeof(text), "/proc/sys/kernel/modules_disabled");
	if (text[0] == '1') {
		diagnose(problem, PROBLEM_NO_PERMISSION,
			 "the puk module is not loaded, and kernel.modules_disabled forbids loading it");
		return advise(problem, "the host must load the module at boot: put 'puk' in /etc/modules-load.d/puk.conf and reboot");
	}
	if (!has_capability(CAP_SYS_MODULE) &&
	    (access("/.dockerenv", F_OK) == 0 ||
	     access("/run/.containerenv", F_OK) == 0 ||
	     access("/run/systemd/container", F_OK) == 0))
		return host_must_load(problem);
	return 0;
}

static int explain_modprobe(const char *output, struct problem *problem)
{
	if (strstr(output, "Module puk not found"))
		return installed_elsewhere() ? other_kernel(problem) :
		       diagnose(problem, PROBLEM_MODULE_MISSING,
				"the puk module is not installed");
	if (strstr(output, "Exec format error") ||
	    strstr(output, "Unknown symbol"))
		return other_kernel(problem);
	if (strstr(output, "Key was rejected") ||
	    strstr(output, "Required key not available"))
		return not_trusted(problem);
	if (strstr(output, "Operation not permitted")) {
		if (geteuid() == 0)
			return host_must_load(problem);
		diagnose(problem, PROBLEM_NO_PERMISSION,
			 "the puk module is not loaded, and this process may not load it");
		return advise(problem, "run 'sudo pukctl doctor', which loads it or says why it cannot");
	}
	return diagnose(problem, PROBLEM_OTHER,
			"cannot load the puk module: %.300s", output);
}

/* The kernel silently lets a later discipline take over a number. */
static int check_displaced(struct problem *problem)
{
	char number[16];

	if (discipline_number() >= 0)
		return 0;
	read_file(number, sizeof(number), "/sys/module/puk/parameters/ldisc");
	if (check_number((int)strtol(number, NULL, 10), problem))
		return -1;
	return diagnose(problem, PROBLEM_NUMBER_TAKEN,
			"another module has displaced puk from line discipline number %s",
			number);
}

int module_check(struct problem *problem)
{
	char output[OUTPUT_SIZE];
	const char *option = output;
	int number = DEFAULT_NUMBER;

	read_file(output, sizeof(output), "/sys/module/puk/initstate");
	if (strcmp(output, "live") == 0 || discipline_number() >= 0)
		return check_displaced(problem);

	if (check_loading_allowed(problem))
		return -1;
	if (!run(KMOD("modprobe --show-depends puk"), output))
		return explain_modprobe(output, problem);
	while ((option = strstr(option, " ldisc="))) {
		option += strlen(" ldisc=");
		number = (int)strtol(option, NULL, 0);
	}
	if (check_number(number, problem))
		return -1;
	if (signatures_enforced() &&
	    run(KMOD("modinfo -F sig_id puk"), output) && !output[0])
		return not_trusted(problem);
	return 0;
}

int module_load(struct problem *problem)
{
	char output[OUTPUT_SIZE];
	int number = discipline_number();

	if (number >= 0)
		return number;
	if (module_check(problem))
		return -1;
	if (!run(KMOD("modprobe puk"), output))
		return explain_modprobe(output, problem);
	number = discipline_number();
	if (number >= 0)
		return number;
	diagnose(problem, PROBLEM_OTHER,
		 "modprobe succeeded, but /proc/tty/ldiscs does not list puk");
	return advise(problem, "look for puk in /etc/modprobe.d/");
}
