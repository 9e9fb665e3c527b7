#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Secure Boot makes the kernel enforce module signatures. That cannot be undone,
# so this test has a guest of its own.

. selftests/tap.sh

# shellcheck disable=SC2016 # for the guest
run tools/vm/run -- sh -c '
	echo 1 >/sys/module/module/parameters/sig_enforce
	vm-user pukctl --json doctor
	pukctl attach ttyS1 2>&1
	printf "#!/bin/sh\necho PKCS#7\n" >/tmp/modinfo
	chmod +x /tmp/modinfo
	PATH=/tmp:$PATH pukctl doctor'
line()
{
	echo "$out" | sed -n "$1p"
}
like "a user is told of an unsigned module" "$(line 1)" \
	'*"problem":"module-unsigned"*mokutil*'
like "attach gives the same diagnosis" "$(line 2)" '*Secure Boot*mokutil*'
like "a module that seems signed is found out by loading it" "$(line 3)" \
	'problem:*Secure Boot*'

finish
