# Puts MinIO and Redis in Azurite's place: docker compose -f compose.yaml -f s3.yaml up. See docs/deploy.md.
x-on-s3: &on-s3
  environment:
    BIOSWEEP_STORAGE: s3://biosweep
    BIOSWEEP_MEMBERSHIP: "redis://:${REDIS_PASSWORD:?see docs/deploy.md}@redis:6379"
    AWS_ENDPOINT_URL: http://s3:9000
    AWS_ACCESS_KEY_ID: biosweep
    AWS_SECRET_ACCESS_KEY: "${STORAGE_KEY}"

services:
  azurite:
    profiles: [azurite]

  s3:
    image: quay.io/minio/minio:RELEASE.2025-01-20T14-49-07Z
    command: server /data
    environment:
      MINIO_ROOT_USER: biosweep
      MINIO_ROOT_PASSWORD: "${STORAGE_KEY}"
      MINIO_UPDATE: "off"
      MINIO_CALLHOME_ENABLE: "off"
      MINIO_BROWSER: "off"
    volumes: [bucket:/data]
    healthcheck:
      test: [CMD, mc, ready, local]
      interval: 2s
      retries: 30
    restart: unless-stopped

  # It needs no volume: silos fill it again.
  redis:
    image: redis:7.2-alpine
    command: [redis-server, --save, "", --requirepass, "${REDIS_PASSWORD}"]
    restart: unless-stopped

  silo:
    <<: *on-s3
    depends_on: !override
      s3: { condition: service_healthy }
      redis: { condition: service_started }
      collector: { condition: service_started }

  hub: *on-s3
  client: *on-s3

volumes:
  bucket:
