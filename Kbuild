# SPDX-License-Identifier: GPL-2.0-only

subdir-ccflags-y := -I$(src)/uapi -I$(src)/include

obj-m += drivers/puk/
