import { type APIButtonComponentWithCustomId, ButtonStyle, ComponentType } from "discord-api-types/v10";
import { clip, colors, type Message, mention, plainLine, row, timestamp, type ViewContext } from "edgewise";
import { mentionWithCachedName } from "edgewise/members";
import type { HasStorage } from "edgewise/storage";
import type { Track } from "./queue.ts";
import { getPosition, type Session } from "./session.ts";
import { formatTime } from "./time.ts";

const barLength = 16;

/** The player's buttons have no state. Views refer to them by name, since importing their handlers would be a cycle. */
export type PlayerButton = `music.${"previous" | "pause" | "resume" | "skip" | "stop" | "shuffle" | "loop" | "queue"}`;

function getTitle({ title, url }: Track): string {
  return title ?? url.replace(/^https?:\/\//, "");
}

export function formatTrackName(track: Track): string {
  return `**${plainLine(clip(getTitle(track), 100))}**`;
}

export function formatTrackLine(ctx: HasStorage, track: Track): string {
  const length = track.durationMs === null ? [] : [formatTime(track.durationMs)];
  return [formatTrackName(track), ...length, mentionWithCachedName(ctx, track.requesterId)].join(" · ");
}

export function formatPosition({ t }: ViewContext, session: Session): string {
  const durationMs = session.queue.current?.durationMs;
  return `${formatTime(getPosition(session))} / ${durationMs ? formatTime(durationMs) : t("live")}`;
}

export function playerView(ctx: ViewContext & HasStorage, session: Session): Message {
  const { t } = ctx;
  const { queue, paused } = session;
  const { current, waiting } = queue;
  const previous = buildButton("music.previous", "⏮️", t("Previous"), queue.history.length === 0);
  const stop = { ...buildButton("music.stop", "⏹️", t("Stop")), style: ButtonStyle.Danger } as const;
  if (!current) {
    const description = t(
      "The queue has ended. I'll leave the voice channel in a few minutes unless someone adds more tracks with `/play`.",
    );
    return { embeds: [{ description, color: colors.neutral }], components: [row(previous, stop)] };
  }

  const lines = [
    formatProgressBar(ctx, session),
    t("Requested by {user} in {channel}", {
      user: mentionWithCachedName(ctx, current.requesterId),
      channel: mention.channel(session.voiceChannelId),
    }),
    ...waiting.slice(0, 1).map((next) => t("Up next: {track}", { track: formatTrackName(next) })),
  ];
  const footer = [
    t.plural(waiting.length, "{count} track in the queue", "{count} tracks in the queue"),
    { off: t("Loop: off"), track: t("Loop: track"), queue: t("Loop: queue") }[queue.loop],
    t("Volume {percent}%", { percent: session.volume }),
  ];
  const toggle = paused ? buildButton("music.resume", "▶️", t("Resume")) : buildButton("music.pause", "⏸️", t("Pause"));
  return {
    embeds: [
      {
        author: { name: paused ? t("Paused") : t("Now playing") },
        title: plainLine(clip(getTitle(current), 120)),
        url: isLinkable(current.url) ? current.url : undefined,
        description: lines.join("\n"),
        thumbnail: current.artwork && isLinkable(current.artwork) ? { url: current.artwork } : undefined,
        footer: { text: footer.join(" · ") },
        color: paused ? colors.caution : colors.good,
      },
    ],
    components: [
      row(previous, { ...toggle, style: ButtonStyle.Primary }, buildButton("music.skip", "⏭️", t("Skip")), stop),
      row(
        buildButton("music.shuffle", "🔀", t("Shuffle"), waiting.length < 2),
        buildButton("music.loop", queue.loop === "track" ? "🔂" : "🔁", t("Loop")),
        buildButton("music.queue", "📜", t("Queue")),
      ),
    ],
  };
}

/** Discord rejects the whole message if it contains a URL such as `http://nas/song.mp3`. */
function isLinkable(url: string): boolean {
  return /^[a-z\d-]+(\.[a-z\d-]+)+$/.test(URL.parse(url)?.hostname ?? "");
}

function formatProgressBar(ctx: ViewContext, session: Session): string {
  const durationMs = session.queue.current?.durationMs;
  if (!durationMs) return ctx.t("🔴 Live");
  const position = getPosition(session);
  const passed = Math.min(Math.floor((position / durationMs) * barLength), barLength - 1);
  const line = `${"━".repeat(passed)}●${"─".repeat(barLength - 1 - passed)} ${formatPosition(ctx, session)}`;
  if (session.clock.movingSince === null) return line;
  return `${line} · ${ctx.t("ends {when}", { when: timestamp(Date.now() + durationMs - position) })}`;
}

function buildButton(
  name: PlayerButton,
  emoji: string,
  label: string,
  disabled = false,
): APIButtonComponentWithCustomId {
  const style = ButtonStyle.Secondary;
  return { type: ComponentType.Button, custom_id: name, style, emoji: { name: emoji }, label, disabled };
}
