// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <libevdev/libevdev-uinput.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "wedge/keyboard.h"

struct keyboard {
	struct libevdev_uinput *device;
	struct keymap *keymap;
	unsigned int delay_ms;
	bool caps_lock;
	int fd;
};

static int create_device(struct keyboard *keyboard)
{
	struct libevdev *model = libevdev_new();
	int err;

	if (!model)
		return -ENOMEM;
	libevdev_set_name(model, KEYBOARD_NAME);
	libevdev_set_id_bustype(model, BUS_VIRTUAL);
	/* udev calls it a keyboard only if it has every key from Esc to S. */
	for (unsigned int key = KEY_ESC; key <= KEY_YEN; key++)
		if (key == KEY_ESC || key == KEY_RIGHTALT || keymap_has_key(key))
			libevdev_enable_event_code(model, EV_KEY, key, NULL);
	/* The console and the desktop then tell us the state of Caps Lock. */
	libevdev_enable_event_code(model, EV_LED, LED_CAPSL, NULL);
	err = libevdev_uinput_create_from_device(model, keyboard->fd,
						 &keyboard->device);
	libevdev_free(model);
	return err;
}

struct keyboard *keyboard_new(struct keymap *keymap, unsigned int delay_ms,
			      struct problem *problem)
{
	struct keyboard *keyboard = calloc(1, sizeof(*keyboard));
	int err = -ENOMEM;

	if (keyboard) {
		keyboard->keymap = keymap;
		keyboard->delay_ms = delay_ms;
		keyboard->fd = open("/dev/uinput", O_RDWR | O_NONBLOCK | O_CLOEXEC);
		err = keyboard->fd < 0 ? -errno : create_device(keyboard);
	}
	if (!err)
		return keyboard;
	diagnose(problem, err == -EACCES ? PROBLEM_NO_PERMISSION : PROBLEM_OTHER,
		 "cannot make a keyboard with /dev/uinput: %s", strerror(-err));
	if (err == -ENOENT || err == -ENODEV)
		advise(problem, "run 'sudo modprobe uinput'");
	keyboard_free(keyboard);
	return NULL;
}

const char *keyboard_node(const struct keyboard *keyboard)
{
	const char *node = libevdev_uinput_get_devnode(keyboard->device);

	return node ? node : "a new keyboard";
}

static void follow_caps_lock(struct keyboard *keyboard)
{
	struct input_event event;

	while (read(keyboard->fd, &event, sizeof(event)) == sizeof(event))
		if (event.type == EV_LED && event.code == LED_CAPSL)
			keyboard->caps_lock = event.value;
}

static int send_key(struct keyboard *keyboard, unsigned int key, int down)
{
	int err;

	err = libevdev_uinput_write_event(keyboard->device, EV_KEY, key, down);
	if (err)
		return err;
	return libevdev_uinput_write_event(keyboard->device, EV_SYN, SYN_REPORT, 0);
}

static int press_stroke(struct keyboard *keyboard, const struct stroke *stroke)
{
	unsigned int keys[3];
	int count = 0, err = 0;

	/* Pressed after Shift, AltGr is the Compose key in some layouts. */
	if (stroke->altgr)
		keys[count++] = KEY_RIGHTALT;
	if (stroke->shift)
		keys[count++] = KEY_LEFTSHIFT;
	keys[count++] = stroke->key;

	for (int i = 0; i < count && !err; i++)
		err = send_key(keyboard, keys[i], 1);
	/* Release every key even after a failure, so that none stays down. */
	while (count--) {
		int release_err = send_key(keyboard, keys[count], 0);

		if (release_err)
			err = release_err;
	}
	/* A program that reads the device has room for a few dozen events. */
	usleep(keyboard->delay_ms * 1000);
	return err;
}

int keyboard_type(struct keyboard *keyboard, const char *text,
		  unsigned int last, struct problem *problem)
{
	struct stroke *strokes = calloc(strlen(text) + 1, sizeof(*strokes));
	int count, err = 0;

	if (!strokes)
		return diagnose(problem, PROBLEM_OTHER, "out of memory");
	follow_caps_lock(keyboard);
	count = keymap_find_strokes(keyboard->keymap, text, keyboard->caps_lock,
				    strokes, problem);
	if (count >= 0 && last)
		strokes[count++].key = last;
	for (int i = 0; i < count && !err; i++)
		err = press_stroke(keyboard, &strokes[i]);
	free(strokes);
	if (err)
		return diagnose(problem, PROBLEM_OTHER, "cannot press a key: %s",
				strerror(-err));
	return count < 0 ? -1 : 0;
}

void keyboard_free(struct keyboard *keyboard)
{
	if (!keyboard)
		return;
	libevdev_uinput_destroy(keyboard->device);
	if (keyboard->fd >= 0)
		close(keyboard->fd);
	free(keyboard);
}
