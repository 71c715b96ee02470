# The build context is a CoCoA 5 installation for Linux: the folder that holds `cocoa5`.
ARG BASE=debian:bookworm-slim
FROM ${BASE}

RUN apt-get update \
    && apt-get install --yes --no-install-recommends libgmp10 libreadline8 \
    && rm -rf /var/lib/apt/lists/*
COPY . /opt/cocoa/
RUN chmod -R a+rX /opt/cocoa && ln -s /opt/cocoa/cocoa5 /usr/local/bin/cocoa5

USER 65534:65534
CMD ["cocoa5"]
