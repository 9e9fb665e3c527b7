// SPDX-License-Identifier: GPL-2.0-only
/* Wait for a tag, and add 1 to the first byte of its block 7. */
#include <stdio.h>

#include <libpuk.h>

#define BLOCK 7

/* The claim keeps other programs from coming between the read and the write. */
static int count_visit(struct libpuk_reader *reader, struct libpuk_tag *tag)
{
	uint8_t data[PUK_BLOCK_SIZE_MAX];
	int ret = libpuk_reader_claim(reader);

	if (ret < 0)
		return ret;
	ret = libpuk_tag_read(tag, BLOCK, data, NULL);
	if (ret >= 0) {
		data[0]++;
		ret = libpuk_tag_write(tag, BLOCK, data, ret, 0);
	}
	libpuk_reader_release(reader);
	if (ret >= 0)
		printf("visit %d\n", data[0]);
	return ret;
}

int main(void)
{
	const struct libpuk_event *event = NULL;
	struct libpuk_reader *reader = NULL;
	struct libpuk_watch *watch = NULL;
	struct libpuk_tag *tag = NULL;
	int ret;

	ret = libpuk_reader_open(NULL, 0, &reader);
	if (ret >= 0)
		ret = libpuk_watch_new(reader, PUK_WATCH_F_TAGS, 0, 0, &watch);
	while (ret >= 0 && !(event && event->type == LIBPUK_EVENT_ARRIVED))
		ret = libpuk_watch_next(watch, -1, &event);
	if (ret >= 0)
		ret = libpuk_tag_new(reader, &event->tag, &tag);
	if (ret >= 0)
		ret = count_visit(reader, tag);
	if (ret < 0)
		fprintf(stderr, "%s%s\n",
			libpuk_error_unconfirmed() ? "unconfirmed: " : "",
			libpuk_error_message());

	libpuk_tag_free(tag);
	libpuk_watch_free(watch);
	libpuk_reader_close(reader);
	return ret < 0;
}
