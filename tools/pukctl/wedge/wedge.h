/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef WEDGE_WEDGE_H
#define WEDGE_WEDGE_H

#include "pukctl.h"

/* From typing.c, or from disabled.c in a build with WEDGE=no */
int run_wedge(struct call *call);

#endif
