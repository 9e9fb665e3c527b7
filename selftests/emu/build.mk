# SPDX-License-Identifier: GPL-2.0-only

HOST_TESTS += $(addprefix selftests/emu/, \
	exchanges.py tags.py readers.py faults.py control.py firmware.py)
STOCK_TESTS += selftests/emu/ports.sh
