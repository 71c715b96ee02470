ARG BASE=debian:bookworm-slim
FROM ${BASE}

RUN apt-get update \
    && apt-get install --yes --no-install-recommends 'macaulay2=1.21+ds-3*' \
    && rm -rf /var/lib/apt/lists/*

USER 65534:65534
CMD ["M2"]
