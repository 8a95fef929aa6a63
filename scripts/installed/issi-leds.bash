# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Completion for issi-leds

_issi_leds() {
	# Bash splits words at the colon of a label, so take them from the line.
	local words command word choices
	read -ra words <<<"${COMP_LINE:0:COMP_POINT}."
	local current=${words[-1]%.} previous=${words[-2]}
	if [[ $current == --*=* ]]; then
		previous=${current%%=*} current=${current#*=}
	fi
	for word in "${words[@]:1:${#words[@]}-2}"; do
		case $word in
		list | text | show | brightness | clear | selftest | detach | attach) command=${command:-$word} ;;
		esac
	done

	case $previous in
	-d | --display)
		choices=$("$1" list 2>/dev/null | awk -F '  +' '$1 != "led" { print $2 }')
		local joined=${current%"${current##*,}"} IFS=$'\n'
		for word in $choices; do
			[[ $joined$word != "$current"* ]] && continue
			word=$joined$word
			printf -v word %q "${word#"${current%"$2"}"}"
			COMPREPLY+=("${word//\\,/,}")
		done
		return
		;;
	--rotate) choices="0 90 180 270" ;;
	--flip) choices="horizontal vertical" ;;
	--color | --colour) choices="white red green blue yellow cyan magenta orange" ;;
	--speed | --font-size) return ;;
	--font) choices=FILES ;;
	*)
		case ${command-},$current in
		*,-*) choices=$("$1" ${command:+"$command"} --help | grep -o -- '--[a-z][a-z-]\+' | sort -u) ;;
		,*) choices="list text show brightness clear selftest detach attach" ;;
		show,*) choices=FILES ;;
		*) return ;;
		esac
		;;
	esac

	if [[ $choices == FILES ]]; then
		compopt -o default
	else
		mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$current")
	fi
}

complete -F _issi_leds issi-leds
