# Starts, awaits and stops named processes, whose ids and logs lie in $state. Sourced by local.sh.

# A process's id and when it began. Ids are used again, after a reboot for one, so an id alone could be a stranger's.
identity() {
  if [[ -d /proc/self ]]; then
    sed 's/.*) //' "/proc/$1/stat" 2>/dev/null | awk -v id="$1" '$1 != "Z" { print id, $20 }'
  else
    ps -o pid= -o lstart= -p "$1" | awk '{ $1 = $1; print }'
  fi
}

id_of() { cut -d ' ' -f 1 "$state/$1.pid"; }
is_running() { [[ -s $state/$1.pid && $(identity "$(id_of "$1")") == "$(<"$state/$1.pid")" ]]; }

# launch NAME COMMAND...
launch() {
  local name=$1
  shift
  : >"$state/$name.log"
  nohup "$@" >>"$state/$name.log" 2>&1 </dev/null &
  identity $! >"$state/$name.pid" || true
}

# await NAME PATTERN: until the process has logged it. Asking its port could get an answer from something else.
await() {
  local deadline=$((SECONDS + 300))
  until grep -qE "$2" "$state/$1.log"; do
    if ! is_running "$1" || ((SECONDS > deadline)); then
      tail -n 5 "$state/$1.log" >&2
      fail "$1 did not start; see $state/$1.log. If a port is taken, set BIOSWEEP_PORT_OFFSET=100."
    fi
    sleep 0.2
  done
}

# halt NAME...: a silo gets 20 s to finish its units and 8 s to leave.
halt() {
  local name deadline=$((SECONDS + 35))
  for name; do
    if is_running "$name"; then kill -TERM "$(id_of "$name")" || true; fi
  done
  for name; do
    while is_running "$name" && ((SECONDS < deadline)); do sleep 0.2; done
    if is_running "$name"; then kill -KILL "$(id_of "$name")" || true; fi
    rm -f "$state/$name.pid"
  done
}
