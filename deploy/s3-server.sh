#!/usr/bin/env bash
# Runs MinIO, or else SeaweedFS, on loopback with its usage reports off. local.sh and the tests start their S3 server with it.
#   AWS_ACCESS_KEY_ID=... AWS_SECRET_ACCESS_KEY=... deploy/s3-server.sh FOLDER PORT
set -euo pipefail

folder=${1:?Give a folder and a port.} port=${2:?Give a folder and a port.}
: "${AWS_ACCESS_KEY_ID:?}" "${AWS_SECRET_ACCESS_KEY:?}"
mkdir -p "$folder"

if command -v minio >/dev/null; then
  MINIO_ROOT_USER=$AWS_ACCESS_KEY_ID MINIO_ROOT_PASSWORD=$AWS_SECRET_ACCESS_KEY \
    MINIO_UPDATE=off MINIO_CALLHOME_ENABLE=off MINIO_BROWSER=off \
    exec minio server "$folder" --address "127.0.0.1:$port" --certs-dir "$folder.certs"
fi

# Its parts take the next seven ports, and ask for no key there: keep it off a machine that others log in to.
exec weed server -dir "$folder" -ip 127.0.0.1 -master.telemetry=false -master.peers none \
  -s3 -s3.port "$port" -s3.port.grpc $((port + 1)) -s3.port.iceberg 0 \
  -master.port $((port + 2)) -master.port.grpc $((port + 3)) -master.volumeSizeLimitMB 1024 \
  -volume.port $((port + 4)) -volume.port.grpc $((port + 5)) -volume.max 1000 -volume.preStopSeconds 0 \
  -filer.port $((port + 6)) -filer.port.grpc $((port + 7))
