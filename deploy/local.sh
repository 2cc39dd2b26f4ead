#!/usr/bin/env bash
# A cluster on this machine, on loopback and without Docker: Azurite, two silos and the Aspire dashboard. See docs/deploy.md.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
state=$root/artifacts/local
silos=(silo-1 silo-2)
export DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1

say() { echo "$*" >&2; }
fail() { say "error: $*"; exit 1; }
port() { echo $(($1 + ${BIOSWEEP_PORT_OFFSET:-0})); }
secret() { node -p "require('crypto').randomBytes(32).toString('$1')"; }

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

# await NAME TEXT: until the process has logged the text. Asking its port could get an answer from something else.
await() {
  local deadline=$((SECONDS + 300))
  until grep -q "$2" "$state/$1.log"; do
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

# The tests install the same locked version in the same place.
find_azurite() {
  local pinned=$root/tests/Support/Azurite folder=$root/artifacts/azurite
  if ! cmp -s "$pinned/package-lock.json" "$folder/installed.json"; then
    say "Installing Azurite."
    mkdir -p "$folder"
    cp "$pinned/package.json" "$pinned/package-lock.json" "$folder"
    (cd "$folder" && npm ci --ignore-scripts --no-audit --no-fund --loglevel error >&2)
    cp "$pinned/package-lock.json" "$folder/installed.json"
  fi
  azurite=$folder/node_modules/azurite/dist/src/azurite.js
}

find_dashboard() {
  dotnet restore "$root/deploy/Dashboard.proj" -v quiet --disable-build-servers >&2
  dashboard=$(dotnet msbuild "$root/deploy/Dashboard.proj" -getProperty:DashboardFolder)
}

start_azurite() {
  [[ -s $state/storage.key ]] || secret base64 >"$state/storage.key"
  AZURITE_ACCOUNTS="biosweep:$(<"$state/storage.key")" launch azurite node "$azurite" \
    --location "$state/storage" --silent --skipApiVersionCheck --disableTelemetry \
    --blobHost 127.0.0.1 --blobPort "$(port 10000)" \
    --queueHost 127.0.0.1 --queuePort "$(port 10001)" \
    --tableHost 127.0.0.1 --tablePort "$(port 10002)"
}

start_dashboard() (
  [[ -s $state/browser.key ]] || secret hex >"$state/browser.key"
  [[ -s $state/otlp.key ]] || secret hex >"$state/otlp.key"
  echo "http://127.0.0.1:$(port 18888)/login?t=$(<"$state/browser.key")" >"$state/dashboard.url"
  cd "$dashboard"
  ASPNETCORE_URLS=http://127.0.0.1:$(port 18888) \
    ASPIRE_DASHBOARD_OTLP_ENDPOINT_URL=http://127.0.0.1:$(port 4317) \
    ASPIRE_DASHBOARD_OTLP_HTTP_ENDPOINT_URL=http://127.0.0.1:$(port 4318) \
    ASPIRE_DASHBOARD_APPLICATION_NAME=biosweep ASPIRE_HOME=$state/aspire \
    ASPIRE_DASHBOARD_TELEMETRY_OPTOUT=true DASHBOARD__DEBUGSESSION__TELEMETRYOPTOUT=true \
    ASPIRE_DASHBOARD_API_DISABLED=true DASHBOARD__UI__DISABLEAGENTHELP=true \
    DASHBOARD__FRONTEND__BROWSERTOKEN=$(<"$state/browser.key") \
    DASHBOARD__OTLP__AUTHMODE=ApiKey DASHBOARD__OTLP__PRIMARYAPIKEY=$(<"$state/otlp.key") \
    launch dashboard ./Aspire.Dashboard
)

# What silos and clients share. It overrides whatever the shell had for another cluster.
write_settings() {
  local storage="DefaultEndpointsProtocol=http;AccountName=biosweep"
  storage+=";AccountKey=$(<"$state/storage.key");BlobEndpoint=http://127.0.0.1:$(port 10000)/biosweep"
  storage+=";TableEndpoint=http://127.0.0.1:$(port 10002)/biosweep"
  cat >"$state/env" <<EOF
export BIOSWEEP_STORAGE='$storage'
export OTEL_EXPORTER_OTLP_ENDPOINT=http://127.0.0.1:$(port 4317) OTEL_EXPORTER_OTLP_PROTOCOL=grpc
export OTEL_EXPORTER_OTLP_HEADERS=x-otlp-api-key=$(<"$state/otlp.key")
export OTEL_METRIC_EXPORT_INTERVAL=2000 OTEL_BSP_SCHEDULE_DELAY=1000 OTEL_BLRP_SCHEDULE_DELAY=1000
export PATH=$(printf %q "$(dirname "$biosweep")"):"\$PATH"
EOF
}

start_silos() (
  # shellcheck source=/dev/null
  source "$state/env"
  local i slots=$((($(getconf _NPROCESSORS_ONLN) + 1) / ${#silos[@]}))
  for i in "${!silos[@]}"; do
    OTEL_RESOURCE_ATTRIBUTES=service.instance.id=$((i + 1)) launch "${silos[i]}" "$biosweep" silo --slots "$slots" \
      --port "$(port $((11111 + i)))" --gateway-port "$(port $((30000 + i)))" --health-port "$(port $((8080 + i)))"
    await "${silos[i]}" "The silo is ready"
  done
)

start() {
  local name
  for name in node npm dotnet; do
    command -v "$name" >/dev/null || fail "This needs $name on the PATH."
  done
  for name in azurite dashboard "${silos[@]}"; do
    if is_running "$name"; then fail "$name is running already. Run '$0 stop' first."; fi
  done
  [[ ${BIOSWEEP_PORT_OFFSET:-0} =~ ^(0|[1-9][0-9]{0,3})$ ]] || fail "BIOSWEEP_PORT_OFFSET has to be a number from 0 to 9999."

  # The folder holds keys and recordings.
  mkdir -p "$state/storage"
  chmod 700 "$state"
  find_command
  find_azurite
  find_dashboard

  say "Starting Azurite, the dashboard and ${#silos[@]} silos."
  trap stop EXIT
  start_azurite
  start_dashboard
  await azurite "Table service is successfully listening"
  await dashboard "login?t="
  write_settings
  start_silos
  trap - EXIT
  status
}

stop() {
  # Silos go first, since they need the storage to leave the cluster.
  halt "${silos[@]}"
  halt dashboard azurite
  say "Stopped. The data stay in $state."
}

status() {
  local name stopped=0
  for name in azurite dashboard "${silos[@]}"; do
    if is_running "$name"; then
      say "$(printf '%-10s running as process %s' "$name" "$(id_of "$name")")"
    else
      say "$(printf '%-10s stopped' "$name")"
      stopped=1
    fi
  done
  ((stopped == 0)) || return 1
  say "Dashboard: $(<"$state/dashboard.url")"
  say "To use the cluster, run 'source $state/env', which is:"
  cat "$state/env"
}

case "$#:${1:-}" in
  1:start | 1:stop | 1:status) "$1" ;;
  *) say "usage: $0 start|stop|status"; exit 2 ;;
esac
