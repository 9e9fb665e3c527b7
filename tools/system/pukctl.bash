# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Completion for pukctl. Verbs and options come from its --help, which is made
# from the same tables as the parser.

# _pukctl_verbs PROGRAM [GROUP]: the words that can come next
_pukctl_verbs()
{
	"$@" --help 2>/dev/null |
		sed -n "/^Verbs:/,/^\$/s/^  ${2:+$2 }\([a-z][a-z0-9-]*\).*/\1/p"
}

# _pukctl_options PROGRAM [VERB...]: one a line, as in "-d, --device DEVICE"
_pukctl_options()
{
	"$@" --help 2>/dev/null |
		sed -n '/^Options:/,/^$/s/^  \(\(-., \)\?--[a-z0-9-]*\( [^ ]\+\)\?\).*/\1/p'
}

# _pukctl_value WORD: the placeholder of that option's value, from $options
_pukctl_value()
{
	local line

	while read -r line; do
		[[ " ${line/,/} " == *" $1 "* && $line == *--*' '* ]] || continue
		echo "${line##* }"
		return
	done <<<"$options"
	return 1
}

# _pukctl_offer PLACEHOLDERS: what can stand for these
_pukctl_offer()
{
	local path paths=()

	[[ $1 != *PORT* ]] ||
		paths+=(/dev/tty{S,USB,ACM,AMA}[0-9]* /dev/rfcomm* /dev/serial/by-id/*)
	[[ $1 != *DEVICE* ]] || paths+=(/dev/puk[0-9]* /dev/puk/by-id/*)
	for path in "${paths[@]}"; do
		[[ ! -e $path || $path != "$current"* ]] || COMPREPLY+=("$path")
	done
	[[ $1 != [a-z]*'|'* || $1 == *' '* ]] ||
		mapfile -t COMPREPLY < <(compgen -W "${1//|/ }" -- "$current")
	[[ $1 != *FILE* ]] || mapfile -t COMPREPLY < <(compgen -f -- "$current")
	[[ ${#COMPREPLY[@]} == 0 ]] || compopt -o filenames 2>/dev/null
	return 0
}

_pukctl()
{
	local program=$1 current=$2 previous=$3 verb=() word next options value

	COMPREPLY=()
	next=$(_pukctl_verbs "$program")
	for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
		[[ -n $word && $'\n'$next$'\n' == *$'\n'"$word"$'\n'* ]] || continue
		verb+=("$word")
		next=$(_pukctl_verbs "$program" "${verb[@]}")
	done
	options=$(_pukctl_options "$program" "${verb[@]}")

	if [[ $previous == -* ]] && value=$(_pukctl_value "$previous"); then
		_pukctl_offer "$value"
	elif [[ $current == -* ]]; then
		next=$(grep -o -e '--[a-z0-9-]*' <<<"$options")
		mapfile -t COMPREPLY < <(compgen -W "$next" -- "$current")
	elif [[ -n $next ]]; then
		mapfile -t COMPREPLY < <(compgen -W "$next" -- "$current" | sort -u)
	else
		_pukctl_offer "$("$program" "${verb[@]}" --help 2>/dev/null | head -n 1)"
	fi
}

complete -F _pukctl pukctl
