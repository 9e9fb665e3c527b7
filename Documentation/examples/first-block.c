// SPDX-License-Identifier: GPL-2.0-only
/* Print the id and the first block of every ISO 15693 tag in the field. */

#include <err.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/ioctl.h>

#include <linux/puk.h>

int main(int argc, char **argv)
{
	static struct puk_tag tags[PUK_TAGS_MAX];
	struct puk_scan scan = {
		.tags = (uintptr_t)tags,
		.capacity = PUK_TAGS_MAX,
		.families = PUK_FAMILY_BIT(PUK_FAMILY_ISO15693),
	};
	int fd = open(argc > 1 ? argv[1] : "/dev/puk0", O_RDONLY);

	if (fd < 0 || ioctl(fd, PUK_SCAN, &scan))
		err(1, "cannot scan");

	for (unsigned int i = 0; i < scan.total; i++) {
		struct puk_block block = {
			.target = { .mode = PUK_TARGET_ID, .id = tags[i].id },
			.block = 0,
		};

		if (ioctl(fd, PUK_ISO15693_READ_BLOCK, &block))
			err(1, "cannot read (reader error %02X, tag error %02X)",
			    block.hdr.reader_error, block.hdr.tag_error);

		printf("%016llX ", (unsigned long long)tags[i].id);
		for (unsigned int j = 0; j < block.size; j++)
			printf("%02X", block.data[j]);
		putchar('\n');
	}
	return 0;
}
