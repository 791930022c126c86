# Two nodes and their Redis. From this folder:
#
#   openssl rand -hex 24 > tokens && chmod 644 tokens
#   docker compose up --build
#   handover simulate --random-terminals 100 --server 127.0.0.1:50051,127.0.0.1:50052 --token-file tokens
#
# Compose mounts the tokens with their owner and mode, and the image's user must read them, so keep this folder private instead.
# The ports are published on loopback alone. Add TLS before you publish them further.
x-node: &node
  build: ..
  depends_on:
    redis: { condition: service_healthy }
  secrets: [tokens]
  restart: unless-stopped
  stop_grace_period: 90s
  mem_limit: 2g # A node admits work by the memory that this gives it.

services:
  node-a:
    <<: *node
    command: [--host, 0.0.0.0, --tokens-file, /run/secrets/tokens, --cluster, "redis:6379", --node-address, "node-a:11111"]
    ports: ["127.0.0.1:50051:50051", "127.0.0.1:8080:8080"]

  node-b:
    <<: *node
    command: [--host, 0.0.0.0, --tokens-file, /run/secrets/tokens, --cluster, "redis:6379", --node-address, "node-b:11111"]
    ports: ["127.0.0.1:50052:50051", "127.0.0.1:8081:8080"]

  redis:
    image: redis:7
    # Half of its memory, because rewriting its log can take as much again.
    command: [--appendonly, "yes", --appendfsync, always, --maxmemory, 1gb, --maxmemory-policy, noeviction]
    mem_limit: 2g
    volumes: ["redis:/data"]
    restart: unless-stopped
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 2s

secrets:
  tokens: { file: ./tokens }

volumes:
  redis:
