// SPDX-License-Identifier: GPL-2.0-only
/* The driver's two pure layers, for KUnit and for the fuzzers. */

#include "../proto/text.c"
#include "../proto/parser.c"
#include "../proto/tsl.c"
#include "../proto/mega.c"
#include "../cmd/codec.c"
#include "../cmd/models.c"
#include "../cmd/general.c"
#include "../cmd/reader.c"
#include "../cmd/tagit.c"
#include "../cmd/tiris.c"
#include "../cmd/iso15693.c"
#include "../cmd/picotag.c"
#include "../cmd/em4102.c"
#include "../cmd/mega_shared.c"
#include "../cmd/mega.c"
#include "../cmd/core.c"
