// SPDX-License-Identifier: GPL-2.0-only
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/un.h>

#include "call.h"
#include "emu.h"
#include "util.h"

#define ARGUMENTS_MAX 64

static pid_t spawn(char *options, char *socket_path, int output)
{
	char *arguments[ARGUMENTS_MAX] = { "pukemu", "--control", socket_path };
	size_t count = 3;
	pid_t pid;

	while ((arguments[count] = strsep(&options, " ")))
		if (++count == ARGUMENTS_MAX)
			fail("too many options for pukemu");

	pid = MUST(fork());
	if (pid)
		return pid;
	prctl(PR_SET_PDEATHSIG, SIGKILL);
	dup2(output, STDOUT_FILENO);
	execvp(arguments[0], arguments);
	_exit(127);
}

void emu_start(struct emu *emu, const char *format, ...)
{
	static atomic_uint started;
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	int output[2], control;
	char *options;
	va_list args;
	FILE *ready;

	va_start(args, format);
	MUST(vasprintf(&options, format, args));
	va_end(args);
	snprintf(address.sun_path, sizeof(address.sun_path),
		 "/tmp/pukemu.%d.%u", getpid(), started++);

	MUST(pipe2(output, O_CLOEXEC));
	*emu = (struct emu){};
	emu->pid = spawn(options, address.sun_path, output[1]);
	free(options);
	close(output[1]);
	ready = fdopen(output[0], "r");
	if (!ready || !fgets(emu->where, sizeof(emu->where), ready))
		fail("pukemu did not start");
	emu->where[strcspn(emu->where, "\n")] = '\0';
	fclose(ready);

	control = MUST(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0));
	MUST(connect(control, (struct sockaddr *)&address, sizeof(address)));
	unlink(address.sun_path);
	emu->control = fdopen(control, "r");
	if (!emu->control)
		fail("fdopen: %m");
}

int emu_attach(struct emu *emu, struct port *port, speed_t speed)
{
	int error;

	port_open(port, emu->where, NULL, speed);
	error = port_attach(port);
	if (error)
		fail("cannot attach %s: %s", port->name, strerror(error));
	return node_open(port, O_RDWR);
}

const char *emu_ask(struct emu *emu, const char *format, ...)
{
	char *command, *line = NULL;
	size_t room = 0, length;
	va_list args;
	FILE *answer;

	va_start(args, format);
	MUST(vasprintf(&command, format, args));
	va_end(args);
	MUST(dprintf(fileno(emu->control), "%s\n", command));

	free(emu->answer);
	answer = open_memstream(&emu->answer, &length);
	for (;;) {
		if (!answer || getline(&line, &room, emu->control) < 0)
			fail("pukemu did not answer \"%s\"", command);
		if (!strncmp(line, "error:", strlen("error:")))
			fail("pukemu refused \"%s\": %s", command, line);
		if (!strcmp(line, "ok\n"))
			break;
		fputs(line, answer);
	}
	fclose(answer);
	free(command);
	free(line);
	if (length)
		emu->answer[length - 1] = '\0';
	return emu->answer;
}

long emu_stat(struct emu *emu, const char *key)
{
	return strtol(emu_ask(emu, "stats %s", key), NULL, 10);
}

void emu_stop(struct emu *emu)
{
	kill_child(emu->pid);
	fclose(emu->control);
	free(emu->answer);
}
