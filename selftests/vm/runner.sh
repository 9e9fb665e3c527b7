#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# selftests/run counts every way in which a test can go wrong.

. selftests/tap.sh

# counts NAME STATUS PASSED FAILED SKIPPED SCRIPT [TIME LIMIT]
counts()
{
	printf '#!/bin/sh\n%s\n' "$6" >"$tmp/test"
	chmod +x "$tmp/test"
	run selftests/run --logs "$tmp" "host:${7-60}:$tmp/test"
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
finish
