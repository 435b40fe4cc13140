# The image of kubernetes-job.yaml. Its build context is the root of the repository.
FROM node:20-bookworm-slim AS package
WORKDIR /source
COPY . .
RUN npm ci --ignore-scripts && npm pack

FROM node:20-bookworm-slim
RUN apt-get update \
  && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends \
    ca-certificates default-jdk-headless mariadb-server maven postgresql python3 python3-venv tini \
  && rm -rf /var/lib/apt/lists/*
COPY --from=package /source/flushcheck-*.tgz /tmp/flushcheck.tgz
RUN npm install --global --ignore-scripts /tmp/flushcheck.tgz && rm /tmp/flushcheck.tgz
USER node
# Servers and workers leave orphans, which Node would not reap as process 1.
ENTRYPOINT ["tini", "--"]
CMD ["flushcheck", "--help"]
