# Build from the repository's root: docker build -f worker-voice/Dockerfile .
FROM node:24-trixie-slim AS build
WORKDIR /build/worker-voice
COPY worker-voice/package.json worker-voice/package-lock.json ./
RUN npm ci
COPY src/platform/link/protocol.ts ../src/platform/link/
COPY worker-voice/src src
RUN npm run build && npm prune --omit=dev

# The standalone builds include curl_cffi, which Bandcamp needs. They can update themselves, and need no Python.
FROM scratch AS yt-dlp-amd64
ADD https://github.com/yt-dlp/yt-dlp/releases/latest/download/yt-dlp_linux /yt-dlp
FROM scratch AS yt-dlp-arm64
ADD https://github.com/yt-dlp/yt-dlp/releases/latest/download/yt-dlp_linux_aarch64 /yt-dlp
FROM yt-dlp-${TARGETARCH} AS yt-dlp

FROM node:24-trixie-slim
RUN apt-get update \
  && apt-get install --yes --no-install-recommends ca-certificates ffmpeg \
  && rm -rf /var/lib/apt/lists/*
# YouTube breaks yt-dlp often. To update itself, it must be able to write to both its file and its folder.
RUN install --directory --owner=node /opt/yt-dlp
COPY --from=yt-dlp --chown=node --chmod=755 /yt-dlp /opt/yt-dlp/yt-dlp
ENV NODE_ENV=production PATH=/opt/yt-dlp:$PATH HEALTH_PORT=8790 YTDLP_AUTO_UPDATE=true
WORKDIR /app
COPY --from=build /build/worker-voice/package.json ./
COPY --from=build /build/worker-voice/node_modules node_modules
COPY --from=build /build/worker-voice/dist dist
USER node
HEALTHCHECK --interval=15s --timeout=5s --start-period=30s \
  CMD ["node", "--eval", "fetch(`http://127.0.0.1:${process.env.HEALTH_PORT}`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
# Without this flag, V8 holds on to about 100 MB more memory after a busy period, with no gain in speed.
CMD ["node", "--max-semi-space-size=4", "dist/main.js"]
