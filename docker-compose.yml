# docs/deployment.md explains the .env file that this needs.
name: makeready

x-makeready: &makeready
  build: .
  init: true
  restart: unless-stopped
  environment:
    DATABASE_URL: postgresql://makeready:${POSTGRES_PASSWORD:?put one in .env}@postgres:5432/makeready
    REDIS_URL: redis://:${REDIS_PASSWORD:?put one in .env}@redis:6379/0
    MAKEREADY_URL: "${MAKEREADY_URL:-}"
  depends_on:
    postgres: { condition: service_healthy }
    redis: { condition: service_healthy }

services:
  web:
    <<: *makeready
    command: ["makeready", "serve", "--host", "0.0.0.0", "--port", "8000"]
    ports: ["127.0.0.1:8000:8000"]
    volumes: ["home:/data"] # the secret key, made at the first start
    healthcheck:
      test: ["CMD", "python", "-c", "import urllib.request as web; web.urlopen('http://127.0.0.1:8000/healthz')"]
      interval: 10s
      timeout: 5s
      start_period: 60s

  worker:
    <<: *makeready
    command: ["makeready", "worker"]
    cpu_shares: 256 # the web server comes first
    deploy:
      replicas: ${WORKERS:-2}
    healthcheck:
      test: ["CMD", "makeready", "worker", "--check"]
      interval: 60s
      timeout: 30s
      start_period: 60s

  redis:
    image: redis:7
    restart: unless-stopped
    # It holds nothing that must last, so it has no volume.
    command: ["redis-server", "--port", "6379", "--save", "", "--requirepass", "${REDIS_PASSWORD:?put one in .env}"]
    environment:
      REDISCLI_AUTH: "${REDIS_PASSWORD:?put one in .env}"
    healthcheck:
      test: ["CMD", "redis-cli", "-e", "-p", "6379", "ping"]
      interval: 5s

  postgres:
    image: postgres:17
    restart: unless-stopped
    command: ["postgres", "-p", "5432", "-c", "max_connections=300"]
    environment:
      POSTGRES_USER: makeready
      POSTGRES_PASSWORD: "${POSTGRES_PASSWORD:?put one in .env}"
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      test: ["CMD", "pg_isready", "-h", "127.0.0.1", "-p", "5432", "-U", "makeready"]
      interval: 5s

volumes:
  database:
  home:
