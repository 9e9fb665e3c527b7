#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only

ROUNDS=20 AWAY=4 exec selftests/attach/reconnect.sh
