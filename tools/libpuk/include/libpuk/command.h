/* SPDX-License-Identifier: LGPL-2.1-or-later */
#ifndef LIBPUK_COMMAND_H
#define LIBPUK_COMMAND_H

#include <libpuk/reader.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * libpuk_command() - make one ioctl, and explain its failure
 * @reader: from libpuk_reader_open()
 * @request: an ioctl of <linux/puk.h>
 * @arg: its struct
 *
 * Sends that command and nothing else. For changes to tags, prefer
 * libpuk_tag_command().
 *
 * Return: 0 or a negative errno.
 */
int libpuk_command(struct libpuk_reader *reader, unsigned long request,
		   void *arg);

/**
 * libpuk_command_check() - whether a reader has a command; sends nothing
 * @reader: from libpuk_reader_open()
 * @request: an ioctl of <linux/puk.h>
 *
 * Return: 0 or -EOPNOTSUPP.
 */
int libpuk_command_check(const struct libpuk_reader *reader,
			 unsigned long request);

/**
 * enum libpuk_proof - what the success of a bare change shows
 * @LIBPUK_PROOF_NONE: only that the reader got the command
 * @LIBPUK_PROOF_ACKNOWLEDGED: a tag said that it made the change
 * @LIBPUK_PROOF_READ_BACK: the reader read the change back from the tag
 */
enum libpuk_proof {
	LIBPUK_PROOF_NONE,
	LIBPUK_PROOF_ACKNOWLEDGED,
	LIBPUK_PROOF_READ_BACK,
};

/**
 * libpuk_command_proof() - how far to trust a change sent by libpuk_command()
 * @reader: the reader that answered with success
 * @request: an ioctl that changes a tag
 *
 * Return: what that success shows.
 */
enum libpuk_proof libpuk_command_proof(const struct libpuk_reader *reader,
				       unsigned long request);

/**
 * DOC: typed commands
 *
 * Each protocol command also has a function that checks the type of its struct
 * and calls libpuk_command(). Its name is the ioctl's in lower case, with
 * ``lib`` in front: ``libpuk_mega_get_clock`` makes ``PUK_MEGA_GET_CLOCK``.
 * Each takes the reader and a pointer to the ioctl's struct.
 */

int libpuk_raw(struct libpuk_reader *reader, struct puk_raw *arg);

int libpuk_reader_get_version(struct libpuk_reader *reader,
			      struct puk_version *arg);
int libpuk_reader_read_serial(struct libpuk_reader *reader,
			      struct puk_serial *arg);
int libpuk_reader_set_carrier(struct libpuk_reader *reader,
			      struct puk_carrier *arg);
int libpuk_reader_configure(struct libpuk_reader *reader,
			    struct puk_configure *arg);
int libpuk_reader_power_save_on(struct libpuk_reader *reader,
				struct puk_command *arg);
int libpuk_reader_power_save_off(struct libpuk_reader *reader,
				 struct puk_command *arg);
int libpuk_reader_write_serial(struct libpuk_reader *reader,
			       struct puk_serial *arg);
int libpuk_reader_reset(struct libpuk_reader *reader, struct puk_command *arg);
int libpuk_reader_write_flash(struct libpuk_reader *reader,
			      struct puk_flash *arg);
int libpuk_reader_enter_loader(struct libpuk_reader *reader,
			       struct puk_command *arg);

int libpuk_tagit_read_block(struct libpuk_reader *reader,
			    struct puk_block *arg);
int libpuk_tagit_get_version(struct libpuk_reader *reader,
			     struct puk_tagit_version *arg);
int libpuk_tagit_write_block(struct libpuk_reader *reader,
			     struct puk_block *arg);
int libpuk_tagit_write_lock_block(struct libpuk_reader *reader,
				  struct puk_block *arg);
int libpuk_tagit_lock_block(struct libpuk_reader *reader,
			    struct puk_block *arg);
int libpuk_tagit_sid_poll(struct libpuk_reader *reader,
			  struct puk_inventory *arg);
int libpuk_tagit_stay_quiet(struct libpuk_reader *reader,
			    struct puk_tag_command *arg);

int libpuk_tiris_read(struct libpuk_reader *reader, struct puk_tiris *arg);
int libpuk_tiris_write(struct libpuk_reader *reader, struct puk_tiris *arg);
int libpuk_tiris_read_page(struct libpuk_reader *reader, struct puk_tiris *arg);
int libpuk_tiris_write_page(struct libpuk_reader *reader,
			    struct puk_tiris *arg);
int libpuk_tiris_lock_page(struct libpuk_reader *reader, struct puk_tiris *arg);

int libpuk_iso15693_inventory(struct libpuk_reader *reader,
			      struct puk_inventory *arg);
int libpuk_iso15693_stay_quiet(struct libpuk_reader *reader,
			       struct puk_tag_command *arg);
int libpuk_iso15693_read_block(struct libpuk_reader *reader,
			       struct puk_block *arg);
int libpuk_iso15693_write_block(struct libpuk_reader *reader,
				struct puk_block *arg);
int libpuk_iso15693_lock_block(struct libpuk_reader *reader,
			       struct puk_block *arg);
int libpuk_iso15693_read_blocks(struct libpuk_reader *reader,
				struct puk_iso15693_blocks *arg);
int libpuk_iso15693_write_blocks(struct libpuk_reader *reader,
				 struct puk_iso15693_blocks *arg);
int libpuk_iso15693_select(struct libpuk_reader *reader,
			   struct puk_tag_command *arg);
int libpuk_iso15693_reset_to_ready(struct libpuk_reader *reader,
				   struct puk_tag_command *arg);
int libpuk_iso15693_write_afi(struct libpuk_reader *reader,
			      struct puk_iso15693_byte *arg);
int libpuk_iso15693_lock_afi(struct libpuk_reader *reader,
			     struct puk_tag_command *arg);
int libpuk_iso15693_write_dsfid(struct libpuk_reader *reader,
				struct puk_iso15693_byte *arg);
int libpuk_iso15693_lock_dsfid(struct libpuk_reader *reader,
			       struct puk_tag_command *arg);
int libpuk_iso15693_get_system_info(struct libpuk_reader *reader,
				    struct puk_iso15693_info *arg);
int libpuk_iso15693_get_lock_status(struct libpuk_reader *reader,
				    struct puk_iso15693_blocks *arg);

int libpuk_picotag_anticollision(struct libpuk_reader *reader,
				 struct puk_id *arg);
int libpuk_picotag_select(struct libpuk_reader *reader,
			  struct puk_tag_command *arg);
int libpuk_picotag_halt(struct libpuk_reader *reader,
			struct puk_tag_command *arg);
int libpuk_picotag_read_block(struct libpuk_reader *reader,
			      struct puk_block *arg);
int libpuk_picotag_write_block(struct libpuk_reader *reader,
			       struct puk_block *arg);

int libpuk_em4102_read(struct libpuk_reader *reader, struct puk_id *arg);

int libpuk_mega_get_status(struct libpuk_reader *reader,
			   struct puk_mega_status *arg);
int libpuk_mega_set_baud(struct libpuk_reader *reader,
			 struct puk_mega_baud *arg);
int libpuk_mega_set_clock(struct libpuk_reader *reader,
			  struct puk_mega_clock *arg);
int libpuk_mega_get_clock(struct libpuk_reader *reader,
			  struct puk_mega_clock *arg);
int libpuk_mega_set_address(struct libpuk_reader *reader,
			    struct puk_mega_address *arg);
int libpuk_mega_get_address(struct libpuk_reader *reader,
			    struct puk_mega_address *arg);
int libpuk_mega_set_auto_led(struct libpuk_reader *reader,
			     struct puk_mega_auto_led *arg);
int libpuk_mega_set_outputs(struct libpuk_reader *reader,
			    struct puk_mega_outputs *arg);
int libpuk_mega_write_memory(struct libpuk_reader *reader,
			     struct puk_mega_memory *arg);
int libpuk_mega_read_memory(struct libpuk_reader *reader,
			    struct puk_mega_memory *arg);
int libpuk_mega_read_uid(struct libpuk_reader *reader, struct puk_id *arg);
int libpuk_mega_read_uids(struct libpuk_reader *reader,
			  struct puk_mega_uids *arg);
int libpuk_mega_write_locked_block(struct libpuk_reader *reader,
				   struct puk_mega_locked_block *arg);

#ifdef __cplusplus
}
#endif

#endif
