import { setTimeout as sleep } from "node:timers/promises";
import type { Dispatch, Guild, LogEntry } from "../discord/index.ts";
import type { Exchange, ExchangeBodies, Note } from "./snapshot.ts";

const KEPT = 200;
const TYPING_MS = 10_000;
const CHANGES = ["dispatch", "ephemeral", "log", "commands"] as const;
/** Batches a burst of events into one redraw. */
const SETTLE_MS = 25;
/** A mock's panel changes without any event. */
const REFRESH_MS = 500;

/** Records events since the playground started: changes to members for the chat, and HTTP calls for the inspector. */
export class Journal implements Disposable {
  readonly notes: Note[] = [];
  /** Everyone who is or was in the server, by ID. The simulator lists only those who are. */
  readonly userIds: Set<string>;
  readonly #log = new Map<number, LogEntry>();
  readonly #timeouts = new Map<string, string | null>();
  /** When the bot's typing ends, by channel ID. */
  readonly #typing = new Map<string, number>();
  readonly #guild: Guild;
  #count = 0;

  constructor(guild: Guild) {
    this.#guild = guild;
    this.userIds = new Set([...guild.members.map(({ id }) => id), ...guild.bans.keys()]);
    guild.world.events.on("dispatch", this.#onDispatch).on("log", this.#onLog);
  }

  [Symbol.dispose](): void {
    this.#guild.world.events.off("dispatch", this.#onDispatch).off("log", this.#onLog);
  }

  /** Resolves when the page may have something new to show. */
  async nextChange(): Promise<void> {
    const { promise, resolve } = Promise.withResolvers<unknown>();
    const { events } = this.#guild.world;
    const wake = (): void => resolve(null);
    const timer = setTimeout(wake, REFRESH_MS);
    for (const name of CHANGES) events.on(name, wake);
    await promise;
    for (const name of CHANGES) events.off(name, wake);
    clearTimeout(timer);
    await sleep(SETTLE_MS);
  }

  get typingIn(): string[] {
    return [...this.#typing].filter(([, until]) => until > Date.now()).map(([channelId]) => channelId);
  }

  get traffic(): Exchange[] {
    return [...this.#log]
      .map(([id, { kind, method, path, status, time, duration }]) => {
        const title = kind === "rest" ? `${method} ${abbreviate(this.#redact(path))}` : path;
        return { id, kind, title, status, at: time, ms: duration };
      })
      .sort((a, b) => a.at - b.at);
  }

  bodies(id: number): ExchangeBodies | undefined {
    const entry = this.#log.get(id);
    if (!entry) return undefined;
    const { kind, method, path, query, body, response } = entry;
    const target = [kind === "rest" ? path : "/interactions", String(new URLSearchParams(query))]
      .filter(Boolean)
      .join("?");
    return JSON.parse(this.#redact(JSON.stringify({ url: `${method} ${target}`, request: body, response })));
  }

  #redact(text: string): string {
    return text.replaceAll(this.#guild.world.application.token, "[bot token]");
  }

  readonly #onLog = (entry: LogEntry): void => {
    if (entry.guildId !== undefined && entry.guildId !== this.#guild.id) return;
    this.#log.set(++this.#count, entry);
    for (const id of this.#log.keys().take(Math.max(0, this.#log.size - KEPT))) this.#log.delete(id);
  };

  readonly #onDispatch = ({ t, d }: Dispatch): void => {
    const botId = this.#guild.bot.id;
    if (t === "TYPING_START" && d.user_id === botId) this.#typing.set(d.channel_id, Date.now() + TYPING_MS);
    if (t === "MESSAGE_CREATE" && d.author.id === botId) this.#typing.delete(d.channel_id);
    if (!d || !("guild_id" in d) || d.guild_id !== this.#guild.id) return;
    if (t === "GUILD_MEMBER_ADD") this.#note("joined", d.user.id);
    if (t === "GUILD_BAN_ADD") this.#note("banned", d.user.id);
    if (t === "GUILD_BAN_REMOVE") this.#note("unbanned", d.user.id);
    if (t === "GUILD_MEMBER_REMOVE" && !this.#guild.bans.has(d.user.id)) this.#note("left", d.user.id);
    if (t === "GUILD_MEMBER_UPDATE") {
      const until = d.communication_disabled_until ?? null;
      if (until && until !== this.#timeouts.get(d.user.id)) this.#note("timed-out", d.user.id);
      this.#timeouts.set(d.user.id, until);
    }
  };

  #note(kind: Note["kind"], userId: string): void {
    this.userIds.add(userId);
    if (this.notes.push({ id: ++this.#count, at: Date.now(), kind, userId }) > KEPT) this.notes.shift();
  }
}

/** Shortens IDs and tokens, which would push the informative part of a path out of view. */
function abbreviate(path: string): string {
  return path.replace(/\/[\w.=-]{17,}(?<=\d[^/]*)/g, "/…").replaceAll("…/…", "…");
}
