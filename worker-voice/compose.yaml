# For a clone only. In an installed copy, `npx edgewise companion --compose` writes a file that survives upgrades.
# Set WORKER_URL, COMPANION_SECRET and DISCORD_TOKEN in worker-voice/.env, then run:
#   docker compose up --detach --build
# Add --scale companion=2 to run a second companion as a standby.
name: edgewise

services:
  companion:
    build:
      context: ..
      dockerfile: worker-voice/Dockerfile
    environment:
      WORKER_URL: ${WORKER_URL:?set it to the URL of the deployed Worker}
      COMPANION_SECRET: ${COMPANION_SECRET:?set it to the same value as on the Worker}
      DISCORD_TOKEN: ${DISCORD_TOKEN:?set it to the bot token}
      LOG_LEVEL: ${LOG_LEVEL:-info}
      ALLOW_PRIVATE_URLS: ${ALLOW_PRIVATE_URLS:-}
      MUSIC_SEARCH: ${MUSIC_SEARCH:-}
      # This is a path inside the container, so mount the file with `volumes`.
      YTDLP_COOKIES: ${YTDLP_COOKIES:-}
      YTDLP_AUTO_UPDATE: ${YTDLP_AUTO_UPDATE:-true}
    # yt-dlp unpacks itself into /tmp and runs from there. If you mount a tmpfs on /tmp, give it the `exec` option.
    init: true
    restart: unless-stopped
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    logging:
      driver: local
