# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Completion for pukctl. "pukctl --complete" lists the candidates, from the same
# tables that its parser uses.

_pukctl()
{
	local program=$1 current=$2 words=() word glue=''

	# Bash splits words at = and :, so put the earlier ones together again.
	for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
		if [[ ${#words[@]} != 0 && ($word == [=:] || -n $glue) ]]; then
			words[-1]+=$word
		else
			words+=("$word")
		fi
		glue=
		[[ $word != [=:] ]] || glue=yes
	done
	# The value in --option=value is completed like a word of its own.
	[[ -z $glue ]] || words[-1]=${words[-1]%=}
	[[ $current != = ]] || current=

	COMPREPLY=()
	while IFS= read -r word; do
		if [[ $word == :files ]]; then
			mapfile -t COMPREPLY < <(compgen -f -- "$current")
		elif [[ $word == "$current"* ]]; then
			COMPREPLY+=("$word")
		fi
		# This makes bash quote them: a serial number can hold any text.
		[[ $word != *[!a-z0-9,-]* ]] || compopt -o filenames 2>/dev/null
	done < <("$program" --complete "${words[@]}" "$current" 2>/dev/null |
		LC_ALL=C sort -u)
	return 0
}

complete -F _pukctl pukctl
