# docs/deployment.md explains this file. Both passwords come from the environment or from .env.

x-logging: &logging
  driver: json-file
  options:
    max-size: 20m
    max-file: "5"

x-foldipole: &foldipole
  build: .
  init: true
  logging: *logging
  environment:
    FOLDIPOLE_DATABASE_URL: postgresql://foldipole:${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}@postgres:5432/foldipole
    FOLDIPOLE_BROKER_URL: redis://:${REDIS_PASSWORD:?set REDIS_PASSWORD in .env}@redis:6379/0
    FOLDIPOLE_WORKER_PROCESSES: ${FOLDIPOLE_WORKER_PROCESSES:-2}
    # An empty setting keeps its default.
    FOLDIPOLE_LOG_LEVEL: ${FOLDIPOLE_LOG_LEVEL:-}
    FOLDIPOLE_SOLVE_TIME_LIMIT: ${FOLDIPOLE_SOLVE_TIME_LIMIT:-}
    FOLDIPOLE_LEASE_SECONDS: ${FOLDIPOLE_LEASE_SECONDS:-}
    FOLDIPOLE_DRAIN_SECONDS: ${FOLDIPOLE_DRAIN_SECONDS:-}
    FOLDIPOLE_MAX_JOB_SECONDS: ${FOLDIPOLE_MAX_JOB_SECONDS:-}
    FOLDIPOLE_MAX_BATCH_SECONDS: ${FOLDIPOLE_MAX_BATCH_SECONDS:-}
    FOLDIPOLE_MAX_PENDING_JOBS: ${FOLDIPOLE_MAX_PENDING_JOBS:-}
    FOLDIPOLE_MAX_PENDING_SECONDS: ${FOLDIPOLE_MAX_PENDING_SECONDS:-}
    FOLDIPOLE_MAX_LIBRARY_DESIGNS: ${FOLDIPOLE_MAX_LIBRARY_DESIGNS:-}
    FOLDIPOLE_MAX_LIBRARY_MEGABYTES: ${FOLDIPOLE_MAX_LIBRARY_MEGABYTES:-}
    FOLDIPOLE_LOG_FORMAT: ${FOLDIPOLE_LOG_FORMAT:-}
    FOLDIPOLE_REQUESTS_PER_SECOND: ${FOLDIPOLE_REQUESTS_PER_SECOND:-}
    FOLDIPOLE_REQUEST_BURST: ${FOLDIPOLE_REQUEST_BURST:-}
  volumes:
    - backups:/backups

x-after-migration: &after-migration
  migrate:
    condition: service_completed_successfully
  redis:
    condition: service_healthy

services:
  postgres:
    image: postgres:16
    logging: *logging
    restart: unless-stopped
    environment:
      POSTGRES_USER: foldipole
      POSTGRES_DB: foldipole
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "-h", "127.0.0.1", "-U", "foldipole"]
      interval: 5s
      retries: 12

  redis:
    image: redis:7
    logging: *logging
    restart: unless-stopped
    command: ["redis-server", "--requirepass", "${REDIS_PASSWORD:?set REDIS_PASSWORD in .env}", "--save", ""]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set REDIS_PASSWORD in .env}
    volumes:
      - redis:/data
    healthcheck:
      test: ["CMD-SHELL", "redis-cli ping | grep -q PONG"]
      interval: 5s
      retries: 12

  migrate:
    <<: *foldipole
    command: ["foldipole", "migrate"]
    restart: "no"
    depends_on:
      postgres:
        condition: service_healthy

  api:
    <<: *foldipole
    command: ["foldipole", "api", "--host", "0.0.0.0", "--port", "8000"]
    restart: unless-stopped
    depends_on: *after-migration
    ports:
      - "${FOLDIPOLE_PUBLISH:-127.0.0.1:8000}:8000"
    stop_grace_period: 15s
    healthcheck:
      test: ["CMD", "python", "-c", "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz')"]
      interval: 10s
      timeout: 5s
      start_period: 30s

  worker:
    <<: *foldipole
    command: ["foldipole", "worker"]
    restart: unless-stopped
    depends_on: *after-migration
    # Longer than FOLDIPOLE_DRAIN_SECONDS.
    stop_grace_period: ${FOLDIPOLE_STOP_GRACE:-30s}
    healthcheck:
      test: ["CMD", "foldipole", "worker", "--check"]
      interval: 30s
      timeout: 15s
      start_period: 30s

volumes:
  backups:
  postgres:
  redis:
