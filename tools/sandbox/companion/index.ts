import { randomBytes } from "node:crypto";
import type { Guild } from "../discord/index.ts";
import type { Upstream, UpstreamContext } from "../upstreams.ts";
import { type AttachedCompanion, attachCompanion } from "./attached.ts";
import { describeBacklog } from "./backlog.ts";
import { type CompanionProcess, type ProcessOptions, runCompanion } from "./process.ts";
import { type Relay, startRelay } from "./relay.ts";

export interface SandboxCompanion extends CompanionProcess {
  /** Its network path to the Worker, which a test can break. */
  link: Relay;
}

export interface Companions extends Upstream {
  /** For the `companion` fixture. */
  attach(guild: Guild): Promise<AttachedCompanion>;
  /** Starts one more companion process. It is killed when the sandbox closes, so use a sandbox of your own. */
  spawn(options?: Partial<ProcessOptions>): Promise<SandboxCompanion>;
  /** Describes each running companion that still has events to deliver. */
  listPendingWork(): Promise<string[]>;
}

/** Gives the Worker a companion secret. No companion starts until one is requested. */
export async function startCompanions({ discord, workerUrl }: UpstreamContext): Promise<Companions> {
  const variables = { COMPANION_SECRET: randomBytes(32).toString("base64url") };
  const environment = {
    ...variables,
    WORKER_URL: workerUrl,
    DISCORD_TOKEN: discord.token,
    DISCORD_API_BASE: discord.apiBase,
  };
  const running = new AsyncDisposableStack();
  let attached: AttachedCompanion | undefined;
  const spawned: CompanionProcess[] = [];
  return {
    label: "Companion",
    real: true,
    variables,
    async attach(guild): Promise<AttachedCompanion> {
      attached = await attachCompanion(discord, guild, environment);
      return attached;
    },
    async spawn(options = {}): Promise<SandboxCompanion> {
      const link = running.adopt(await startRelay(workerUrl), ({ close }) => close());
      const NODE_EXTRA_CA_CERTS = await discord.voice.certificateFile();
      const companion = runCompanion({
        ...options,
        variables: { ...environment, WORKER_URL: link.url, NODE_EXTRA_CA_CERTS, ...options.variables },
      });
      running.defer(companion.kill);
      spawned.push(companion);
      return { ...companion, link };
    },
    async listPendingWork(): Promise<string[]> {
      // A process can exit while it is being asked.
      const reports = await Promise.allSettled(spawned.filter((each) => each.isRunning()).map((each) => each.health()));
      const shards = reports.flatMap((report) => (report.status === "fulfilled" ? report.value.shards : []));
      return [...(attached?.listPendingWork() ?? []), ...describeBacklog(discord, shards)];
    },
    close: () => running.disposeAsync(),
  };
}
