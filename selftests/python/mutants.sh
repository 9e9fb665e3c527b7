#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Break a promise of the Python module, and see that its test notices.

. selftests/tap.sh

INSTALLED=/usr/lib/python3/dist-packages/puk

# mutant FILE SED-SCRIPT PROGRAM TEST
mutant()
{
	rm -rf "$tmp/puk"
	cp -a $INSTALLED "$tmp"
	sed -i "$2" "$tmp/puk/$1"
	! cmp -s "$tmp/puk/$1" "$INSTALLED/$1" || bail "'$2' does not change $1"
	run env PYTHONPATH="$tmp" "selftests/python/$3" "$4"
	like "$4 fails after '$2'" "$out" "*not ok 1 *"
}

mutant _convert.py 's/if value > limit:/if False:/' tags.py wrong_argument
mutant _job.py 's/^ *lib.libpuk_reader_release(reader)/            pass/' \
	waiting.py stops_a_job_between
mutant _job.py 's/_context: job.stopped/_context: False/' \
	waiting.py stops_a_job_between
mutant _handle.py 's/== -errno.EINTR/is None/' waiting.py does_not_raise
mutant _abi.py 's/ctypes.CDLL("/ctypes.PyDLL("/' waiting.py wait_for_a_claim
finish
