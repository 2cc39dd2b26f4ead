#!/usr/bin/env bash
# A cluster on this machine, on loopback and without Docker: two silos and a hub, on Azurite or on S3 and Redis.
# See docs/deploy.md.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
state=${BIOSWEEP_LOCAL_STATE:-$root/artifacts/local}
[[ $state == /* ]] || state=$PWD/$state
silos=(silo-1 silo-2)
all_servers=(azurite dashboard s3 redis prometheus)
export DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1
source "$root/deploy/local/processes.sh"

say() { echo "$*" >&2; }
fail() { say "error: $*"; exit 1; }
port() { echo $(($1 + ${BIOSWEEP_PORT_OFFSET:-0})); }

# secret NAME: made at random the first time.
secret() {
  [[ -s $state/$1.key ]] || od -An -N32 -tx1 /dev/urandom | tr -d ' \n' >"$state/$1.key"
  cat "$state/$1.key"
}

find_command() {
  if [[ -n ${BIOSWEEP_COMMAND:-} ]]; then
    biosweep=$(command -v "$BIOSWEEP_COMMAND") || fail "BIOSWEEP_COMMAND has to name a built biosweep command."
    biosweep=$(cd "$(dirname "$biosweep")" && pwd)/$(basename "$biosweep")
  else
    say "Building biosweep."
    dotnet publish "$root/client" -c Release -o "$state/bin" -v quiet --disable-build-servers >&2
    biosweep=$state/bin/biosweep
  fi
}

# What silos and clients share. It overrides whatever the shell had for another cluster.
write_settings() {
  local path
  path="export PATH=$(printf %q "$(dirname "$biosweep")"):\"\$PATH\""
  printf '%s\n' "unset BIOSWEEP_SERVER BIOSWEEP_TOKEN" "$(settings)" "$path" >"$state/env"
  printf '%s\n' "unset BIOSWEEP_STORAGE" "export BIOSWEEP_SERVER=http://127.0.0.1:$(port 5380)" "$path" >"$state/hub.env"
}

start_biosweep() (
  # shellcheck source=/dev/null
  source "$state/env"
  local i token slots=$((($(getconf _NPROCESSORS_ONLN) + 1) / ${#silos[@]}))
  for i in "${!silos[@]}"; do
    OTEL_RESOURCE_ATTRIBUTES=service.instance.id=$((i + 1)) OTEL_EXPORTER_PROMETHEUS_PORT=$(metrics_port $((i + 1))) \
      launch "${silos[i]}" "$biosweep" silo --slots "$slots" \
      --port "$(port $((11111 + i)))" --gateway-port "$(port $((30000 + i)))" --health-port "$(port $((8080 + i)))"
    await "${silos[i]}" "The silo is ready"
  done
  OTEL_EXPORTER_PROMETHEUS_PORT=$(metrics_port 0) launch hub "$biosweep" serve --port "$(port 5380)"
  token=$("$biosweep" user renew operator 2>/dev/null || "$biosweep" user add operator --role operator)
  echo "export BIOSWEEP_TOKEN=$token" >>"$state/hub.env"
  await hub "^http://"
)

start() {
  local name variant=${1:-azurite}
  # shellcheck source=/dev/null
  source "$root/deploy/local/$variant.sh"
  for name in "${tools[@]}"; do
    command -v "$name" >/dev/null || fail "This needs $name on the PATH."
  done
  for name in "${all_servers[@]}" "${silos[@]}" hub; do
    if is_running "$name"; then fail "$name is running already. Run '$0 stop' first."; fi
  done
  [[ ${BIOSWEEP_PORT_OFFSET:-0} =~ ^(0|[1-9][0-9]{0,3})$ ]] || fail "BIOSWEEP_PORT_OFFSET has to be a number from 0 to 9999."

  # The folder holds keys and recordings.
  mkdir -p "$state"
  chmod 700 "$state"
  echo "${servers[*]} ${silos[*]} hub" >"$state/processes"
  find_command

  say "Starting $(<"$state/processes")."
  trap stop EXIT
  start_servers
  write_settings
  start_biosweep
  trap - EXIT
  status
}

stop() {
  # Silos go first, since they need the membership to leave the cluster.
  halt hub "${silos[@]}"
  halt "${all_servers[@]}"
  say "Stopped. The data stay in $state."
}

status() {
  local name stopped=0
  [[ -s $state/processes ]] || fail "Nothing has been started in $state."
  for name in $(<"$state/processes"); do
    if is_running "$name"; then
      say "$(printf '%-10s running as process %s' "$name" "$(id_of "$name")")"
    else
      say "$(printf '%-10s stopped' "$name")"
      stopped=1
    fi
  done
  ((stopped == 0)) || return 1
  say "Dashboard: $(<"$state/dashboard.url")"
  say "Hub: $(grep -m 1 '^http://' "$state/hub.log"). To work through it as its operator, run 'source $state/hub.env'."
  say "To use the cluster itself, run 'source $state/env', which is:"
  cat "$state/env"
}

case "$#:${1:-}:${2:-}" in
  1:start: | 2:start:azurite | 2:start:s3 | 1:stop: | 1:status:) "$@" ;;
  *) say "usage: $0 start [azurite|s3] | stop | status"; exit 2 ;;
esac
