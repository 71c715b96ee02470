# casbridge with Singular, Macaulay2 and gfan. The build context holds a wheel of casbridge.
ARG BASE=debian:bookworm-slim
FROM ${BASE}

# The same layer as in the Macaulay2 image, so that it is stored once.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends 'macaulay2=1.21+ds-3*' \
    && rm -rf /var/lib/apt/lists/*
RUN apt-get update \
    && apt-get install --yes --no-install-recommends \
        'singular-ui=1:4.3.1-p3+ds-2*' \
        'singular-modules=1:4.3.1-p3+ds-2*' \
        'singular-data=1:4.3.1-p3+ds-2*' \
        'gfan=0.6.2-6*' \
        python3-venv \
    && rm -rf /var/lib/apt/lists/*
COPY casbridge-*.whl /tmp/
RUN python3 -m venv /opt/casbridge \
    && /opt/casbridge/bin/pip install --no-cache-dir /tmp/casbridge-*.whl \
    && ln -s /opt/casbridge/bin/casbridge /usr/local/bin/casbridge

USER 65534:65534
ENV HOME=/tmp LANG=C.UTF-8
WORKDIR /data
# The word "casbridge" after the image's name is optional.
ENTRYPOINT ["/bin/sh", "-c", "[ \"$1\" != casbridge ] || shift; exec casbridge \"$@\"", "sh"]
CMD ["--help"]
