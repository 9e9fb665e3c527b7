#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# selftests/run selects the right tests, and counts every way in which a test
# can go wrong.

. selftests/tap.sh

# counts NAME STATUS PASSED FAILED SKIPPED SCRIPT [TIME LIMIT]
counts()
{
	printf '#!/bin/sh\n%s\n' "$6" >"$tmp/test"
	chmod +x "$tmp/test"
	printf '%s\n' "HOST_TESTS $tmp/test" "TIMEOUT.$tmp/test ${7-60}" \
		>"$tmp/catalogue"
	run selftests/run --logs "$tmp" --catalogue "$tmp/catalogue"
	is "$1" "$status: $(echo "$out" | tail -n 1)" \
		"$2: $3 passed, $4 failed, $5 skipped"
}

counts "a skip is not a pass" 0 1 0 1 \
	'echo 1..2; echo ok 1; echo "ok 2 # SKIP no reason"'
counts "a whole program can be skipped" 0 0 0 1 \
	'echo "1..0 # SKIP no reason"; exit 4'
counts "not ok fails whatever the status" 1 0 1 0 'echo 1..1; echo not ok 1'
counts "a missing plan fails" 1 1 1 0 'echo ok 1'
counts "a missing result fails" 1 1 1 0 'echo 1..2; echo ok 1'
counts "an empty plan fails" 1 0 1 0 'echo 1..0'
counts "a crash fails" 1 1 1 0 'echo 1..1; echo ok 1; kill -ABRT $$'
counts "a timeout fails" 1 0 1 0 'echo 1..1; exec sleep 60' 1
counts "bailing out fails" 1 1 1 0 'echo 1..1; echo ok 1; echo "Bail out!"'
counts "the shell library reports each failed check" 1 3 4 1 '
	. selftests/tap.sh
	check a true; check b false
	is c 1 1; is d "
ok 9" 2
	like e abc "a*"; like f abc "b*"
	PATIENCE=1 check g await false
	skip h reason
	finish'

cat >"$tmp/catalogue" <<END
O out
HOST_TESTS a/host
GUEST_TESTS out/driver/deep/guest b/guest
STOCK_TESTS out/driver/stock-32
DEBUG_TESTS out/driver/debug
SLOW_STOCK_TESTS b/slow
SOAK_DEBUG_TESTS b/soak
PORTABILITY_TESTS driver/
END

# selects NAME EXPECTED ARGUMENT...
selects()
{
	name=$1 expected=$2
	shift 2
	is "$name" "$(selftests/run --catalogue "$tmp/catalogue" --list "$@" 2>&1 |
		paste -sd ,)" "$expected"
}

selects "each kernel gets its own lists" "debug out/driver/deep/guest,\
debug out/driver/debug,6.1 out/driver/deep/guest,6.1 out/driver/stock-32,\
6.12 out/driver/deep/guest,6.12 out/driver/stock-32" driver/
selects "any of the words selects a test, in the places given" \
	"host a/host,6.1 b/guest" --place host --place 6.1 a/ b/
selects "the slow suite adds the newest kernel, and arm64 without i386 programs" \
	"arm64 out/driver/deep/guest,newest out/driver/deep/guest,\
newest out/driver/stock-32,6.1 b/slow,6.12 b/slow" --suite slow
selects "the soak has lists of its own" "debug b/soak" --suite soak
selects "a word that matches nothing is an error" "run: no test matches" c/
selects "a mistyped place is an error" "run: there is no place called '6.2'; \
there are debug, 6.1, 6.12, newest, distro, arm64, host" --place 6.2
echo "USER_SPACE_TESTS b/" >>"$tmp/catalogue"
selects "a test of user space runs on one stock kernel" \
	"debug b/guest,6.1 b/guest" b/
selects "the slow suite runs it on the other" \
	"6.1 b/slow,6.12 b/slow,6.12 b/guest" --suite slow b/
selects "a kernel that is named runs it at once" "6.12 b/guest" --place 6.12 b/
echo "PORTABILITY_TESTS moved/" >>"$tmp/catalogue"
selects "a portability test cannot be lost by renaming it" \
	"run: PORTABILITY_TESTS names moved/, but no test is there" --suite slow
finish
