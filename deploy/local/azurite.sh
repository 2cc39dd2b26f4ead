# The servers of `local.sh start`: Azurite, and the Aspire dashboard for traces, metrics and logs.

tools=(node npm dotnet)
servers=(azurite dashboard)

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
  mkdir -p "$state/storage"
  AZURITE_ACCOUNTS="biosweep:$(secret storage)" launch azurite node "$azurite" \
    --location "$state/storage" --silent --skipApiVersionCheck --disableTelemetry \
    --blobHost 127.0.0.1 --blobPort "$(port 10000)" \
    --queueHost 127.0.0.1 --queuePort "$(port 10001)" \
    --tableHost 127.0.0.1 --tablePort "$(port 10002)"
}

start_dashboard() (
  echo "http://127.0.0.1:$(port 18888)/login?t=$(secret browser)" >"$state/dashboard.url"
  cd "$dashboard"
  ASPNETCORE_URLS=http://127.0.0.1:$(port 18888) \
    ASPIRE_DASHBOARD_OTLP_ENDPOINT_URL=http://127.0.0.1:$(port 4317) \
    ASPIRE_DASHBOARD_OTLP_HTTP_ENDPOINT_URL=http://127.0.0.1:$(port 4318) \
    ASPIRE_DASHBOARD_APPLICATION_NAME=biosweep ASPIRE_HOME=$state/aspire \
    ASPIRE_DASHBOARD_TELEMETRY_OPTOUT=true DASHBOARD__DEBUGSESSION__TELEMETRYOPTOUT=true \
    ASPIRE_DASHBOARD_API_DISABLED=true DASHBOARD__UI__DISABLEAGENTHELP=true \
    DASHBOARD__FRONTEND__BROWSERTOKEN=$(secret browser) \
    DASHBOARD__OTLP__AUTHMODE=ApiKey DASHBOARD__OTLP__PRIMARYAPIKEY=$(secret otlp) \
    launch dashboard ./Aspire.Dashboard
)

start_servers() {
  find_azurite
  find_dashboard
  start_azurite
  start_dashboard
  await azurite "Table service is successfully listening"
  await dashboard "login\?t="
}

settings() {
  local storage="DefaultEndpointsProtocol=http;AccountName=biosweep"
  storage+=";AccountKey=$(secret storage);BlobEndpoint=http://127.0.0.1:$(port 10000)/biosweep"
  storage+=";TableEndpoint=http://127.0.0.1:$(port 10002)/biosweep"
  cat <<END
unset BIOSWEEP_MEMBERSHIP
export BIOSWEEP_STORAGE='$storage'
export OTEL_EXPORTER_OTLP_ENDPOINT=http://127.0.0.1:$(port 4317) OTEL_EXPORTER_OTLP_PROTOCOL=grpc
export OTEL_EXPORTER_OTLP_HEADERS=x-otlp-api-key=$(secret otlp)
export OTEL_METRIC_EXPORT_INTERVAL=2000 OTEL_BSP_SCHEDULE_DELAY=1000 OTEL_BLRP_SCHEDULE_DELAY=1000
END
}

# The dashboard is sent the metrics, so nothing serves them.
metrics_port() { :; }
