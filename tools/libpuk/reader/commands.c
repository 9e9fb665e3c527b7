// SPDX-License-Identifier: LGPL-2.1-or-later
/* A typed function for each protocol command */
#include "core/internal.h"

#define TYPED(name, request, type)					\
int libpuk_##name(struct libpuk_reader *reader, struct type *arg)	\
{									\
	_Static_assert(_IOC_SIZE(request) == sizeof(*arg), #name);	\
	return libpuk_command(reader, request, arg);			\
}

TYPED(raw, PUK_RAW, puk_raw)

TYPED(reader_get_version, PUK_READER_GET_VERSION, puk_version)
TYPED(reader_read_serial, PUK_READER_READ_SERIAL, puk_serial)
TYPED(reader_set_carrier, PUK_READER_SET_CARRIER, puk_carrier)
TYPED(reader_configure, PUK_READER_CONFIGURE, puk_configure)
TYPED(reader_power_save_on, PUK_READER_POWER_SAVE_ON, puk_command)
TYPED(reader_power_save_off, PUK_READER_POWER_SAVE_OFF, puk_command)
TYPED(reader_write_serial, PUK_READER_WRITE_SERIAL, puk_serial)
TYPED(reader_reset, PUK_READER_RESET, puk_command)
TYPED(reader_write_flash, PUK_READER_WRITE_FLASH, puk_flash)
TYPED(reader_enter_loader, PUK_READER_ENTER_LOADER, puk_command)

TYPED(tagit_read_block, PUK_TAGIT_READ_BLOCK, puk_block)
TYPED(tagit_get_version, PUK_TAGIT_GET_VERSION, puk_tagit_version)
TYPED(tagit_write_block, PUK_TAGIT_WRITE_BLOCK, puk_block)
TYPED(tagit_write_lock_block, PUK_TAGIT_WRITE_LOCK_BLOCK, puk_block)
TYPED(tagit_lock_block, PUK_TAGIT_LOCK_BLOCK, puk_block)
TYPED(tagit_sid_poll, PUK_TAGIT_SID_POLL, puk_inventory)
TYPED(tagit_stay_quiet, PUK_TAGIT_STAY_QUIET, puk_tag_command)

TYPED(tiris_read, PUK_TIRIS_READ, puk_tiris)
TYPED(tiris_write, PUK_TIRIS_WRITE, puk_tiris)
TYPED(tiris_read_page, PUK_TIRIS_READ_PAGE, puk_tiris)
TYPED(tiris_write_page, PUK_TIRIS_WRITE_PAGE, puk_tiris)
TYPED(tiris_lock_page, PUK_TIRIS_LOCK_PAGE, puk_tiris)

TYPED(iso15693_inventory, PUK_ISO15693_INVENTORY, puk_inventory)
TYPED(iso15693_stay_quiet, PUK_ISO15693_STAY_QUIET, puk_tag_command)
TYPED(iso15693_read_block, PUK_ISO15693_READ_BLOCK, puk_block)
TYPED(iso15693_write_block, PUK_ISO15693_WRITE_BLOCK, puk_block)
TYPED(iso15693_lock_block, PUK_ISO15693_LOCK_BLOCK, puk_block)
TYPED(iso15693_read_blocks, PUK_ISO15693_READ_BLOCKS, puk_iso15693_blocks)
TYPED(iso15693_write_blocks, PUK_ISO15693_WRITE_BLOCKS, puk_iso15693_blocks)
TYPED(iso15693_select, PUK_ISO15693_SELECT, puk_tag_command)
TYPED(iso15693_reset_to_ready, PUK_ISO15693_RESET_TO_READY, puk_tag_command)
TYPED(iso15693_write_afi, PUK_ISO15693_WRITE_AFI, puk_iso15693_byte)
TYPED(iso15693_lock_afi, PUK_ISO15693_LOCK_AFI, puk_tag_command)
TYPED(iso15693_write_dsfid, PUK_ISO15693_WRITE_DSFID, puk_iso15693_byte)
TYPED(iso15693_lock_dsfid, PUK_ISO15693_LOCK_DSFID, puk_tag_command)
TYPED(iso15693_get_system_info, PUK_ISO15693_GET_SYSTEM_INFO, puk_iso15693_info)
TYPED(iso15693_get_lock_status, PUK_ISO15693_GET_LOCK_STATUS,
      puk_iso15693_blocks)

TYPED(picotag_anticollision, PUK_PICOTAG_ANTICOLLISION, puk_id)
TYPED(picotag_select, PUK_PICOTAG_SELECT, puk_tag_command)
TYPED(picotag_halt, PUK_PICOTAG_HALT, puk_tag_command)
TYPED(picotag_read_block, PUK_PICOTAG_READ_BLOCK, puk_block)
TYPED(picotag_write_block, PUK_PICOTAG_WRITE_BLOCK, puk_block)

TYPED(em4102_read, PUK_EM4102_READ, puk_id)

TYPED(mega_get_status, PUK_MEGA_GET_STATUS, puk_mega_status)
TYPED(mega_set_baud, PUK_MEGA_SET_BAUD, puk_mega_baud)
TYPED(mega_set_clock, PUK_MEGA_SET_CLOCK, puk_mega_clock)
TYPED(mega_get_clock, PUK_MEGA_GET_CLOCK, puk_mega_clock)
TYPED(mega_set_address, PUK_MEGA_SET_ADDRESS, puk_mega_address)
TYPED(mega_get_address, PUK_MEGA_GET_ADDRESS, puk_mega_address)
TYPED(mega_set_auto_led, PUK_MEGA_SET_AUTO_LED, puk_mega_auto_led)
TYPED(mega_set_outputs, PUK_MEGA_SET_OUTPUTS, puk_mega_outputs)
TYPED(mega_write_memory, PUK_MEGA_WRITE_MEMORY, puk_mega_memory)
TYPED(mega_read_memory, PUK_MEGA_READ_MEMORY, puk_mega_memory)
TYPED(mega_read_uid, PUK_MEGA_READ_UID, puk_id)
TYPED(mega_read_uids, PUK_MEGA_READ_UIDS, puk_mega_uids)
TYPED(mega_write_locked_block, PUK_MEGA_WRITE_LOCKED_BLOCK,
      puk_mega_locked_block)
