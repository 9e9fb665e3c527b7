# SPDX-License-Identifier: GPL-2.0-only

INSTALL_SCRIPTS := $(addprefix selftests/install/,make.sh deb.sh deb-13.sh \
	upgrade.sh)

HOST_TESTS += selftests/install/staged.sh
STOCK_TESTS += selftests/install/kernels.sh
SLOW_HOST_TESTS += $(INSTALL_SCRIPTS)

NEEDS.selftests/install/kernels.sh := tools/install/run ./dkms.conf
$(foreach test,$(INSTALL_SCRIPTS),$(eval TIMEOUT.$(test) := 7200))
