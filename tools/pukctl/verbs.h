/* SPDX-License-Identifier: GPL-2.0-only */
/* The tables of verbs, one for each file that has any */
#ifndef PUKCTL_VERBS_H
#define PUKCTL_VERBS_H

#include "pukctl.h"

extern const struct verb info_verbs[];
extern const struct verb dump_verbs[];
extern const struct verb restore_verbs[];
extern const struct verb ndef_verbs[];
extern const struct verb attach_verbs[];
extern const struct verb detach_verbs[];
extern const struct verb doctor_verbs[];
extern const struct verb monitor_verbs[];
extern const struct verb wedge_verbs[];

#endif
