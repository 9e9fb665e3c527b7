#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Each test of a promise of program fails once its mechanism is taken out.
. selftests/tap.sh

while read -r name test; do
	run "${O:-build}/selftests/work/mutant-$name" -r "run.$test"
	like "$test fails with mutant $name" "$out" "*not ok 1 run.$test*"
done <<END
late-log a_run_killed_at_any_point_continues_from_its_log
eager-release a_tag_pulled_at_any_write_keeps_its_row
no-memory a_tag_that_stays_or_is_put_back_gets_no_second_row
any-of-several two_new_tags_wait_until_one_is_taken_away
overwrite other_data_is_overwritten_only_on_request
END
finish
