# Completion for ftp(1): flags, their values, and the hosts in .netrc.

_ftp() {
    # Start of the generated flags.
    local plain=(
        -4 --ipv4 -6 --ipv6 -A --active -a -C -c -d
        --debug -e --no-edit -f -g --no-glob -i --no-prompt -n --no-login
        -p --passive -R -t --trace -V -v --verbose --prompt --errexit
        --exit-zero --sftp --no-startup -h -\? --help --usage --version
    )
    local with_file=(
        -N --netrc -o --batch --report --password-file
    )
    local with_value=(
        -P -q -r -s -T -u -x -z --execute --password-command
        --proxy
    )
    # End of the generated flags.
    local word=$2 previous=$3 choices
    COMPREPLY=()

    if [[ " ${with_file[*]} " == *" $previous "* ]]; then
        compopt -o default 2>/dev/null
        return 0
    elif [[ $previous == -z ]]; then
        choices="secure implicit nossl certrequired verbose debug authdebug verify= pin= CAfile= CApath= cert= key= cipher="
    elif [[ " ${with_value[*]} " == *" $previous "* ]]; then
        return 0
    elif [[ $word == -* ]]; then
        choices="${plain[*]/-\?/} ${with_file[*]} ${with_value[*]}"
    elif [[ " ${COMP_WORDS[*]} " == *" -u "* ]]; then
        compopt -o default 2>/dev/null
        return 0
    else
        # compgen expands its word list, so only plain host names may go into it.
        choices=$(grep -ohE '(^|[[:space:]])machine[[:space:]]+[[:alnum:].:_-]+' "${NETRC:-$HOME/.netrc}" 2>/dev/null |
            awk '{ print $2 }')
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
    [[ ${COMPREPLY[0]:-} != *= ]] || compopt -o nospace 2>/dev/null
    return 0
}

complete -F _ftp ftp pftp
