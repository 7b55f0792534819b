# Bash completion for wdsparql. It asks --help what there is, and offers files otherwise.
# shellcheck shell=bash

_wdsparql() {
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
  local program=${COMP_WORDS[0]/#\~/$HOME} commands command='' options word words
  commands=$("$program" --help 2>/dev/null | sed -nE 's/^  ([a-z]+)  .*/\1/p' | paste -sd '|' -)

  # Bash splits --name=value into three words.
  if [[ $current == = ]]; then
    current=''
  elif [[ $previous == = ]]; then
    previous=${COMP_WORDS[COMP_CWORD - 2]}
  fi
  for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    if [[ $word =~ ^($commands)$ ]]; then
      command=$word
      break
    fi
  done

  # One line an option: its name, and then its choices if it has any.
  options=$("$program" ${command:+"$command"} --help 2>/dev/null |
    sed -nE 's/^  (-., )?(--[-a-z]+)( [a-z]+\|[|a-z]+)?.*/\2\3/p')

  if [[ $current == -* ]]; then
    words=$(cut -d ' ' -f 1 <<<"$options")
  elif [[ -z $command ]]; then
    words=$commands
  else
    words=$(awk -v name="$previous" '$1 == name { print $2 }' <<<"$options")
  fi
  COMPREPLY=()
  while read -r word; do
    COMPREPLY+=("$word")
  done < <(compgen -W "${words//|/ }" -- "$current")
}

complete -o default -F _wdsparql wdsparql
