/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* libpuk: RFID readers behind the puk line discipline */
#ifndef LIBPUK_H
#define LIBPUK_H

#include <libpuk/chip.h>
#include <libpuk/command.h>
#include <libpuk/dump.h>
#include <libpuk/error.h>
#include <libpuk/firmware.h>
#include <libpuk/id.h>
#include <libpuk/job.h>
#include <libpuk/library.h>
#include <libpuk/list.h>
#include <libpuk/mega.h>
#include <libpuk/ndef.h>
#include <libpuk/program.h>
#include <libpuk/reader.h>
#include <libpuk/stock.h>
#include <libpuk/tag.h>
#include <libpuk/text.h>
#include <libpuk/watch.h>

#endif
