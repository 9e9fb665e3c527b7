// SPDX-License-Identifier: GPL-2.0-only
/* Write block 5 of the ISO 15693 tag whose UID is given, and read it back. */
#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include <linux/puk.h>

int main(int argc, char **argv)
{
	struct puk_block write = {
		.target.mode = PUK_TARGET_ID,
		.block = 5,
		.size = 4,
		.data = { 0xc0, 0xff, 0xee, 0x42 },
	};
	struct puk_block read;
	int fd;

	if (argc != 2)
		errx(2, "usage: write-block UID");
	write.target.id = strtoull(argv[1], NULL, 16);
	read = write;

	fd = open("/dev/puk0", O_RDWR);
	if (fd < 0)
		err(1, "/dev/puk0");

	/* A write that "may have changed" the tag is settled by reading. */
	if (ioctl(fd, PUK_ISO15693_WRITE_BLOCK, &write) &&
	    !(write.hdr.status & PUK_STATUS_MAYBE_CHANGED))
		err(1, "the block was not written");
	if (ioctl(fd, PUK_ISO15693_READ_BLOCK, &read))
		err(1, "the write could not be confirmed");
	if (memcmp(read.data, write.data, write.size))
		errx(1, "the tag did not take the data");

	puts("block 5 is written");
	return 0;
}
