// SPDX-License-Identifier: GPL-2.0-only
/* The driver's framing and commands, for KUnit and for the fuzzers. */

#include "../text.c"
#include "../deframer.c"
#include "../frame_tsl.c"
#include "../frame_mega.c"
#include "../codec.c"
#include "../cmd.c"
#include "../cmd_general.c"
#include "../cmd_reader.c"
#include "../cmd_tagit.c"
#include "../cmd_tiris.c"
#include "../cmd_iso15693.c"
#include "../cmd_picotag.c"
#include "../cmd_em4102.c"
#include "../cmd_mega.c"
#include "../cmd_mega_shared.c"
