#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# The check of the driver's layers notices what it should, in a made-up driver.

. selftests/tap.sh

driver=$tmp/tree/drivers/puk

# verdict FILE TEXT: check a sound driver with TEXT added to FILE
verdict()
{
	rm -rf "$tmp/tree"
	mkdir -p "$driver/dev" "$driver/link" "$driver/cmd" "$tmp/tree/include/puk"
	echo 'void top(void), middle(void), bottom(void), codec(void);' \
		>"$tmp/tree/include/puk/proto.h"
	: >"$tmp/tree/include/puk/dev.h"
	echo 'void top(void) { middle(); codec(); }' >"$driver/dev/top.c"
	echo 'void middle(void) { bottom(); }' >"$driver/link/middle.c"
	echo 'void bottom(void) { }' >"$driver/link/bottom.c"
	echo 'void codec(void) { }' >"$driver/cmd/codec.c"
	echo "$2" >>"$driver/$1"
	find "$driver" -name '*.c' | while read -r file; do
		"${CC:-cc}" -c -I"$tmp/tree/include" -include puk/proto.h \
			-o "${file%.c}.o" "$file"
	done
	run tools/lint/layers --top "$tmp/tree" "$tmp/tree"
	echo "$status $out"
}

is "dependencies that go downwards pass" \
	"$(verdict dev/top.c '#include <puk/dev.h>')" "0 "
like "an include that goes upwards fails" \
	"$(verdict link/bottom.c '#include <puk/dev.h>')" \
	"1 *bottom.c includes include/puk/dev.h, which is not below it"
like "a symbol that goes sideways fails" \
	"$(verdict link/bottom.c 'void f(void) { codec(); }')" \
	"1 *bottom.c uses codec from *, which is not below it"
like "a cycle within a layer fails" \
	"$(verdict link/bottom.c 'void f(void) { middle(); }')" "1 cycle: *"
like "a file outside the layers fails" "$(verdict stray.c 'int x;')" \
	"1 *stray.c is in no layer"
finish
