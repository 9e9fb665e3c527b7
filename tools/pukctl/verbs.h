/* SPDX-License-Identifier: GPL-2.0-only */
/* The tables of verbs, one for each file that has any */
#ifndef PUKCTL_VERBS_H
#define PUKCTL_VERBS_H

#include "pukctl.h"

extern const struct verb info_verbs[];
extern const struct verb scan_verbs[];
extern const struct verb tag_verbs[];
extern const struct verb watch_verbs[];
extern const struct verb reader_verbs[];
extern const struct verb tagit_verbs[];
extern const struct verb tiris_verbs[];
extern const struct verb iso15693_verbs[];
extern const struct verb picotag_verbs[];
extern const struct verb em4102_verbs[];
extern const struct verb mega_verbs[];
extern const struct verb raw_verbs[];
extern const struct verb dump_verbs[];
extern const struct verb restore_verbs[];
extern const struct verb ndef_verbs[];
extern const struct verb stocktake_verbs[];
extern const struct verb program_verbs[];
extern const struct verb library_verbs[];
extern const struct verb attach_verbs[];
extern const struct verb detach_verbs[];
extern const struct verb doctor_verbs[];
extern const struct verb monitor_verbs[];
extern const struct verb wedge_verbs[];

#endif
