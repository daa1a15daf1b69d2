# Bash completion for pcbnb. Where no word fits, bash completes file names.
_pcbnb() {
    local word=${COMP_WORDS[COMP_CWORD]} choices=
    case ${COMP_WORDS[COMP_CWORD - 1]} in
    -a | --algorithm) choices="auto bnb dp cut heuristic" ;;
    --bound) choices="auto none subset dual patterns $(echo {ap,msap,atsp}-{nb,h1,h2})" ;;
    --model) choices="mtz flow combined order" ;;
    --tighten) choices="pairs count pairs,count" ;;
    *) [[ $word == -* ]] && choices=$("$1" --help | grep -o -e ' --[a-z-]*') ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _pcbnb pcbnb
