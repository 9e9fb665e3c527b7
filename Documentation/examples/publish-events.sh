#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# usage: publish-events.sh BROKER [PUKCTL OPTION...]
broker=${1:?name the broker}
shift
pukctl watch --json "$@" |
	mosquitto_pub -h "$broker" -q 1 -t "puk/$(hostname)" -l
