// SPDX-License-Identifier: GPL-2.0-only
/* Retries, fences and the parser, for the exhaustive search in selftests/. */

#include "../proto/text.c"
#include "../proto/parser.c"
#include "../proto/tsl.c"
#include "../proto/mega.c"
#include "../link/timing.c"
#include "../link/fence.c"
#include "../link/xfer.c"
