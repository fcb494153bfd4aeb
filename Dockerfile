FROM node:22-alpine AS bundle
WORKDIR /src
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY web/bundle web/bundle
RUN npm run bundle

FROM golang:1.26-alpine AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
COPY --from=bundle /src/web/static/bundle web/static/bundle
ARG VERSION=devel
RUN CGO_ENABLED=0 go build -trimpath -ldflags "-s -w -X molinete/internal/version.release=$VERSION" -o /out/ ./cmd/molinete ./cmd/server \
    && mv /out/server /out/molinete-server

FROM alpine:3.22
RUN adduser -D -H -u 10001 molinete && install -d -o molinete -g molinete /data
COPY --from=build /out/ /usr/local/bin/
USER 10001
ENV MOLINETE_ADDR=:8080 MOLINETE_DB=/data/molinete.db
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=30s --timeout=5s --start-period=10s \
    CMD wget -q -Y off -O /dev/null "http://127.0.0.1:${MOLINETE_ADDR##*:}${MOLINETE_PREFIX%/}/healthz" || exit 1
ENTRYPOINT ["molinete-server"]
