# A site for a team. docs/operations.md tells what to put in .env first.
name: foundations

x-product: &product
  build: .
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging: {driver: local}
  volumes: ["data:/data"]
  environment:
    FOUNDATIONS_SECRET_KEY: ${FOUNDATIONS_SECRET_KEY:?set it in .env}
    PGPASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    DATABASE_URL: postgresql://foundations@postgres:5432/foundations
    REDIS_URL: redis://redis:6379/0
    FOUNDATIONS_PUBLIC_URL: ${FOUNDATIONS_PUBLIC_URL:-http://localhost:8000}
    FOUNDATIONS_ALLOWED_HOSTS: ${FOUNDATIONS_ALLOWED_HOSTS:-}
    # The port is open to this machine only, so whoever connects is the proxy.
    FOUNDATIONS_TRUSTED_PROXY: ${FOUNDATIONS_TRUSTED_PROXY:-*}
    FOUNDATIONS_EMAIL_URL: ${FOUNDATIONS_EMAIL_URL:-}
    FOUNDATIONS_EMAIL_FROM: ${FOUNDATIONS_EMAIL_FROM:-}
    FOUNDATIONS_LOG_LEVEL: ${FOUNDATIONS_LOG_LEVEL:-INFO}
    FOUNDATIONS_THREADS: ${FOUNDATIONS_THREADS:-}
    FOUNDATIONS_MAX_UPLOAD_MB: ${FOUNDATIONS_MAX_UPLOAD_MB:-}
    FOUNDATIONS_API_REQUESTS_A_MINUTE: ${FOUNDATIONS_API_REQUESTS_A_MINUTE:-}
    FOUNDATIONS_CALCULATION_LIMIT_S: ${FOUNDATIONS_CALCULATION_LIMIT_S:-}
    FOUNDATIONS_JOB_STALE_S: ${FOUNDATIONS_JOB_STALE_S:-}

services:
  web:
    <<: *product
    command: [foundations, serve, --host, 0.0.0.0, --port, "8000"]
    ports: ["127.0.0.1:8000:8000"]
    depends_on:
      postgres: {condition: service_healthy}
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as web; web.urlopen('http://127.0.0.1:8000/healthz')"]
      interval: 10s
      timeout: 10s
      start_period: 5m

  worker:
    <<: *product
    command: [foundations, worker]
    depends_on:
      web: {condition: service_healthy} # which has migrated the database by then
      redis: {condition: service_healthy}
    healthcheck:
      test: [CMD, foundations, worker, --ping]
      interval: 1m
      timeout: 30s
      start_period: 1m

  postgres:
    image: postgres:15-bookworm
    restart: unless-stopped
    environment:
      POSTGRES_USER: foundations
      POSTGRES_DB: foundations
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -p, "5432", -U, foundations]
      interval: 5s
      start_period: 1m

  redis:
    image: redis:7-bookworm
    restart: unless-stopped
    # It keeps nothing: the jobs are rows in the database.
    command: [redis-server, --port, "6379", --save, "", --appendonly, "no"]
    healthcheck:
      test: [CMD, redis-cli, -p, "6379", ping]
      interval: 5s

volumes:
  data:
  postgres:
