/* SPDX-License-Identifier: GPL-2.0-only */
/* Room for the struct of any ioctl. pukctl and the tests use this too. */
#ifndef PUK_ARG_H
#define PUK_ARG_H

#include <linux/puk.h>

union puk_arg {
	struct puk_header hdr;
	struct puk_tag_command tag;
	struct puk_id id;
	struct puk_block block;
	struct puk_info info;
	struct puk_scan scan;
	struct puk_watch watch;
	struct puk_raw raw;
	struct puk_version version;
	struct puk_serial serial;
	struct puk_carrier carrier;
	struct puk_configure configure;
	struct puk_flash flash;
	struct puk_inventory inventory;
	struct puk_tagit_version tagit_version;
	struct puk_iso15693_blocks blocks;
	struct puk_iso15693_byte byte;
	struct puk_iso15693_info system_info;
	struct puk_tiris tiris;
	struct puk_mega_status status;
	struct puk_mega_baud baud;
	struct puk_mega_clock clock;
	struct puk_mega_address address;
	struct puk_mega_auto_led auto_led;
	struct puk_mega_outputs outputs;
	struct puk_mega_memory memory;
	struct puk_mega_uids uids;
	struct puk_mega_locked_block locked_block;
};

#endif /* PUK_ARG_H */
