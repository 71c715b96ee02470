ARG BASE=debian:bookworm-slim
FROM ${BASE}

RUN apt-get update \
    && apt-get install --yes --no-install-recommends \
        'singular-ui=1:4.3.1-p3+ds-2*' \
        'singular-modules=1:4.3.1-p3+ds-2*' \
        'singular-data=1:4.3.1-p3+ds-2*' \
    && rm -rf /var/lib/apt/lists/*

USER 65534:65534
CMD ["Singular"]
