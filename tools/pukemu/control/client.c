// SPDX-License-Identifier: GPL-2.0-only
/* Sends one command to a running emulator. */
#include <err.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "control/control.h"
#include "tag/tag.h"

#define ERROR_PREFIX "error: "

static void join_words(char **words, struct bytes *line)
{
	for (int i = 0; words[i]; i++) {
		char here[PATH_MAX];

		if (strchr(words[i], '\n'))
			errx(EXIT_USAGE, "a command is one line; write \\x0A");
		/* The emulator may have been started somewhere else. */
		if (i == 1 && !strcmp(words[0], "add") && words[i][0] != '/' &&
		    spec_names_file(words[i]) && getcwd(here, sizeof(here))) {
			bytes_add(line, here, strlen(here));
			bytes_add_byte(line, '/');
		}
		bytes_add(line, words[i], strlen(words[i]));
		bytes_add_byte(line, words[i + 1] ? ' ' : '\n');
	}
}

/* Only the last line is the status: a serial number could read "ok". */
static int show_answer(struct bytes *answer)
{
	char *text, *status;

	if (!answer->len || answer->data[answer->len - 1] != '\n') {
		warnx("the emulator ended without an answer");
		return EXIT_NO_EMULATOR;
	}
	text = (char *)answer->data;
	text[answer->len - 1] = '\0';
	status = strrchr(text, '\n');
	status = status ? status + 1 : text;
	fwrite(text, 1, status - text, stdout);
	if (!strcmp(status, "ok"))
		return fflush(stdout) ? EXIT_FAILURE : EXIT_SUCCESS;

	if (!strncmp(status, ERROR_PREFIX, strlen(ERROR_PREFIX)))
		status += strlen(ERROR_PREFIX);
	warnx("%s", status);
	return EXIT_FAILURE;
}

int client_run(const char *path, char **words)
{
	static struct bytes line, answer;
	struct sockaddr_un address;
	char data[4096];
	ssize_t len;
	int fd;

	join_words(words, &line);
	if (control_address(path, &address))
		errx(EXIT_USAGE, "%s", last_error());
	fd = socket(AF_UNIX, SOCK_STREAM, 0);
	if (fd < 0 || connect(fd, (struct sockaddr *)&address, sizeof(address)))
		err(EXIT_NO_EMULATOR, "no emulator is listening on %s", path);

	if (send(fd, line.data, line.len, MSG_NOSIGNAL) < 0)
		err(EXIT_NO_EMULATOR, "cannot send to %s", path);
	shutdown(fd, SHUT_WR);
	while ((len = read(fd, data, sizeof(data))) > 0)
		bytes_add(&answer, data, len);
	close(fd);
	return show_answer(&answer);
}
