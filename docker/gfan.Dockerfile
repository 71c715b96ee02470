ARG BASE=debian:bookworm-slim
FROM ${BASE}

RUN apt-get update \
    && apt-get install --yes --no-install-recommends 'gfan=0.6.2-6*' \
    && rm -rf /var/lib/apt/lists/*

USER 65534:65534
CMD ["gfan"]
