// SPDX-License-Identifier: GPL-2.0-only
/*
 * pukemu: an RFID reader and its tags, in software.
 *
 * It shares nothing with the driver or libpuk, so that a misreading of a
 * protocol cannot agree with itself.
 */
#include <err.h>
#include <getopt.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "control/control.h"
#include "firmware/firmware.h"
#include "line/port.h"
#include "reader/reader.h"
#include "util/loop.h"

enum { OPT_TTY = 256, OPT_RFCOMM, OPT_CHANNEL, OPT_SDP, OPT_STRICT, OPT_SEED,
       OPT_SERIAL, OPT_FIRMWARE, OPT_LIKE };

#define SHORT_OPTIONS "+m:l:c:bp:t:nis:e:vhV"

static const struct option long_options[] = {
	{ "model", required_argument, NULL, 'm' },
	{ "firmware", required_argument, NULL, OPT_FIRMWARE },
	{ "like", required_argument, NULL, OPT_LIKE },
	{ "link", required_argument, NULL, 'l' },
	{ "tty", required_argument, NULL, OPT_TTY },
	{ "rfcomm", required_argument, NULL, OPT_RFCOMM },
	{ "channel", required_argument, NULL, OPT_CHANNEL },
	{ "sdp", no_argument, NULL, OPT_SDP },
	{ "control", required_argument, NULL, 'c' },
	{ "background", no_argument, NULL, 'b' },
	{ "pidfile", required_argument, NULL, 'p' },
	{ "tag", required_argument, NULL, 't' },
	{ "no-tags", no_argument, NULL, 'n' },
	{ "instant", no_argument, NULL, 'i' },
	{ "baud", required_argument, NULL, 's' },
	{ "strict-speed", no_argument, NULL, OPT_STRICT },
	{ "seed", required_argument, NULL, OPT_SEED },
	{ "serial", required_argument, NULL, OPT_SERIAL },
	{ "exec", required_argument, NULL, 'e' },
	{ "verbose", no_argument, NULL, 'v' },
	{ "help", no_argument, NULL, 'h' },
	{ "version", no_argument, NULL, 'V' },
	{}
};

static const char usage[] =
"usage: pukemu [OPTION...]                 emulate a reader; prints its port\n"
"       pukemu -c SOCKET COMMAND [ARG...]  control a running one\n"
"\n"
"  -m, --model MODEL     hf (the default), tiris, triband, mega, mega-family\n"
"      --firmware KEYS   behave otherwise: KEY=VALUE,... or random\n"
"      --like REPORT     behave as in a report from pukctl doctor --report\n"
"  -t, --tag SPEC        a tag: CHIP or FILE.json, then [,KEY=VALUE]...\n"
"  -n, --no-tags         start with an empty field, not with one tag\n"
"  -l, --link PATH       keep a symbolic link to the pty\n"
"      --tty PATH        serve on this tty, not on a pty\n"
"      --rfcomm ADAPTER  serve on Bluetooth: hciN or its address\n"
"      --channel N       the RFCOMM channel (1)\n"
"      --sdp             publish an SDP record for it\n"
"  -c, --control SOCKET  take commands on this socket\n"
"  -e, --exec COMMAND    run a command before starting\n"
"  -b, --background      return once the reader is ready\n"
"  -p, --pidfile FILE    write the process id there\n"
"  -s, --baud RATE       the reader's rate (57600; 19200 for mega)\n"
"      --strict-speed    hear nothing unless the pty is set to that rate\n"
"  -i, --instant         answer at once, not at the pace of the wire\n"
"      --serial TEXT     the serial number (B43210A)\n"
"      --seed N          for random tags, faults and firmware (0)\n"
"  -v, --verbose         show the traffic on standard error\n"
"  -h, --help, -V, --version\n";

static struct {
	const char *model, *control, *pidfile, *baud, *seed, *serial;
	bool background, own_tags;
	char **tags, **commands;
	size_t tag_count, command_count;
	struct bytes firmware;	/* every list of keys, each ending in a comma */
} options;

static void help(void)
{
	printf("%s\nChips:\n", usage);
	chip_list(stdout);
	puts("\nCommands:");
	command_list(stdout);
	puts("\npukemu(1) has the keys of tags and firmware, the settings and faults.");
}

static void take_port_option(int option)
{
	switch (option) {
	case 'l':
		port_options.link = optarg;
		break;
	case OPT_TTY:
		port_options.tty = optarg;
		break;
	case OPT_RFCOMM:
		port_options.adapter = optarg;
		break;
	case OPT_CHANNEL:
		if (parse_uint("--channel", optarg, 1, 30,
			       &port_options.channel))
			errx(EXIT_USAGE, "%s", last_error());
		break;
	case OPT_SDP:
		port_options.sdp = true;
		break;
	default:
		errx(EXIT_USAGE, "try 'pukemu --help'");
	}
}

static void add_firmware_keys(const char *list)
{
	bytes_add(&options.firmware, list, strlen(list));
	bytes_add_byte(&options.firmware, ',');
}

static void add_report(const char *path)
{
	char *list = firmware_from_report(path);

	if (!list)
		errx(EXIT_USAGE, "%s", last_error());
	add_firmware_keys(list);
	free(list);
}

static bool take_reader_option(int option)
{
	switch (option) {
	case 'm':
		options.model = optarg;
		break;
	case OPT_FIRMWARE:
		add_firmware_keys(optarg);
		break;
	case OPT_LIKE:
		add_report(optarg);
		break;
	case 't':
		options.tags[options.tag_count++] = optarg;
		options.own_tags = true;
		break;
	case 'n':
		options.own_tags = true;
		break;
	case 'i':
		reader.instant = true;
		break;
	case 's':
		options.baud = optarg;
		break;
	case OPT_STRICT:
		reader.strict_speed = true;
		break;
	case OPT_SEED:
		options.seed = optarg;
		break;
	case OPT_SERIAL:
		options.serial = optarg;
		break;
	default:
		return false;
	}
	return true;
}

static void take_option(int option)
{
	switch (option) {
	case 'c':
		options.control = optarg;
		break;
	case 'b':
		options.background = true;
		break;
	case 'p':
		options.pidfile = optarg;
		break;
	case 'e':
		options.commands[options.command_count++] = optarg;
		break;
	case 'v':
		reader.verbose = true;
		break;
	case 'h':
		help();
		exit(EXIT_SUCCESS);
	case 'V':
		puts("pukemu " PUK_VERSION);
		exit(EXIT_SUCCESS);
	default:
		if (!take_reader_option(option))
			take_port_option(option);
	}
}

static int check_port_options(void)
{
	const struct port_options *port = &port_options;

	if (!!port->link + !!port->tty + !!port->adapter > 1)
		return fail("give only one of --link, --tty and --rfcomm");
	if (!port->adapter && (port->sdp || port->channel != 1))
		return fail("--sdp and --channel need --rfcomm");
	return 0;
}

/* Without --model, the firmware keys may name the model or have it drawn. */
static int choose_model(const char *keys)
{
	char *copy = xalloc(strdup(keys)), *rest = copy, *key;
	const char *model = options.model;
	bool draw = false;
	int ret;

	while (!model && (key = strsep(&rest, ","))) {
		if (!strncmp(key, "model=", strlen("model=")))
			model = key + strlen("model=");
		draw |= !strcmp(key, "random");
	}
	if (!model)
		model = draw ? firmware_draw_model() : "hf";
	ret = reader_init(model);
	free(copy);
	return ret;
}

static int set_up_firmware(void)
{
	struct bytes *list = &options.firmware;
	const char *keys = list->len ? (char *)list->data : "";

	if (list->len)
		list->data[list->len - 1] = '\0';
	if (options.seed &&
	    parse_uint("seed", options.seed, 0, ~0U, &reader.seed))
		return -1;
	random_seed(reader.seed);
	if (choose_model(keys))
		return -1;
	firmware_init();
	if (list->len && firmware_set(keys))
		return -1;
	/* So that a mix and its printed keys give the same tags and faults. */
	random_seed(reader.seed);
	return 0;
}

static int set_up_reader(FILE *quiet)
{
	if (check_port_options() || set_up_firmware() ||
	    (options.baud && setting_set("baud", options.baud)) ||
	    (options.serial && setting_set("serial", options.serial)))
		return -1;
	reader.reset_drops_link = !!port_options.adapter;

	if (!options.own_tags)
		return spec_add(reader.default_tag, quiet);
	for (size_t i = 0; i < options.tag_count; i++)
		if (spec_add(options.tags[i], quiet))
			return -1;
	return 0;
}

static void clean_up(void)
{
	port_down();
	control_close();
}

static int write_pidfile(pid_t pid)
{
	FILE *file;

	if (!options.pidfile)
		return 0;
	file = fopen(options.pidfile, "w");
	if (file)
		fprintf(file, "%d\n", pid);
	if (!file || fclose(file))
		return fail("cannot write %s: %m", options.pidfile);
	return 0;
}

/* The parent exits once it has written the pid file and printed the port. */
static int announce(FILE *null)
{
	pid_t pid = options.background ? fork() : getpid();

	if (pid < 0)
		return fail("cannot go to the background: %m");
	if (!pid) {
		setsid();
		dup2(fileno(null), STDIN_FILENO);
		dup2(fileno(null), STDOUT_FILENO);
		if (!reader.verbose)
			dup2(fileno(null), STDERR_FILENO);
		return 0;
	}
	if (write_pidfile(pid)) {
		if (options.background)
			kill(pid, SIGKILL);
		return -1;
	}
	puts(port_name());
	fflush(stdout);
	if (options.background)
		_exit(EXIT_SUCCESS);
	return 0;
}

static int emulate(void)
{
	FILE *null = fopen("/dev/null", "r+");

	if (!null)
		err(EXIT_FAILURE, "/dev/null");
	setvbuf(stderr, NULL, _IOLBF, 0);
	if (loop_init())
		errx(EXIT_FAILURE, "%s", last_error());
	if (set_up_reader(null))
		errx(EXIT_USAGE, "%s", last_error());

	atexit(clean_up);
	if ((options.control && control_open(options.control)) || port_up())
		errx(EXIT_FAILURE, "%s", last_error());
	for (size_t i = 0; i < options.command_count; i++)
		if (command_run(options.commands[i], null, NULL))
			errx(EXIT_USAGE, "--exec: %s", last_error());
	if (announce(null))
		errx(EXIT_FAILURE, "%s", last_error());
	fclose(null);

	loop_run();
	if (options.pidfile)
		unlink(options.pidfile);
	return EXIT_SUCCESS;
}

int main(int argc, char **argv)
{
	int option;

	options.tags = xalloc(calloc(argc, sizeof(*options.tags)));
	options.commands = xalloc(calloc(argc, sizeof(*options.commands)));
	while ((option = getopt_long(argc, argv, SHORT_OPTIONS, long_options,
				     NULL)) != -1)
		take_option(option);

	if (optind == argc)
		return emulate();
	if (!options.control)
		errx(EXIT_USAGE, "'%s' needs -c SOCKET; try 'pukemu --help'",
		     argv[optind]);
	return client_run(options.control, argv + optind);
}
