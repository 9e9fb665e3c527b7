# SPDX-License-Identifier: GPL-2.0-only

PYTHON_GUEST := $(addprefix selftests/python/,tags.py waiting.py manual.py)
# pytest, and what it imports on Debian 12 or 13
PYTEST_FILES := $(wildcard $(addprefix /usr/lib/python3/dist-packages/, \
	pytest _pytest attr iniconfig packaging pluggy py py.py pygments))

HOST_TESTS += selftests/python/abi.py selftests/python/offline.py
STOCK_TESTS += selftests/python/tags.py selftests/python/waiting.py
SLOW_STOCK_TESTS += selftests/python/manual.py selftests/python/mutants.sh
PORTABILITY_TESTS += selftests/python/

$(foreach test,$(PYTHON_GUEST),$(eval NEEDS.$(test) := selftests/python/tap.py \
	selftests/python/rig.py))
NEEDS.selftests/python/manual.py += Documentation/python.rst \
	Documentation/recipes/python.rst $(PYTEST_FILES)
NEEDS.selftests/python/mutants.sh := $(wildcard selftests/python/*.py)
