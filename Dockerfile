# The SLIM SDK needs glibc, so this is Debian and not Alpine.
FROM node:24-bookworm-slim AS build
WORKDIR /build/source
COPY . .
RUN npm pack --pack-destination /build

WORKDIR /opt/parley
RUN npm install --prefix . --no-audit --no-fund --prefer-offline /build/parley-mesh-*.tgz
# The SDK brings a library of about 45 MB for every platform.
RUN find node_modules/@agntcy -maxdepth 1 -name 'slim-bindings-*' ! -name "*-linux-$(node -p process.arch)-gnu" -exec rm -r {} +
# It trusts the system's certificate authorities, and the base image has only Node's.
RUN node -p "tls.rootCertificates.join('\n')" > authorities.pem

# A new volume takes its owner from the folder that it is mounted on.
WORKDIR /srv/parley
RUN mkdir -p .parley/secrets .parley/audit shares nats

FROM node:24-bookworm-slim
COPY --from=build /opt/parley /opt/parley
COPY --from=build --chown=1000:1000 /srv/parley /srv/parley
ENV PATH=/opt/parley/node_modules/.bin:$PATH
ENV SSL_CERT_FILE=/opt/parley/authorities.pem
WORKDIR /srv/parley
USER 1000:1000
EXPOSE 8420
ENTRYPOINT ["parley"]
CMD ["--help"]
