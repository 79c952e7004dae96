import { startAi } from "./ai/index.ts";
import { startCompanions } from "./companion/index.ts";
import type { Discord, Guild } from "./discord/index.ts";
import { startFinnhub } from "./finnhub.ts";
import { type MailServer, startMailServer } from "./mail.ts";
import { startMcpDetails } from "./mcp.ts";
import { startMinecraft } from "./minecraft/index.ts";
import { startJukebox } from "./music/jukebox.ts";
import { startNyt } from "./nyt.ts";
import type { Panel } from "./playground/snapshot.ts";
import { startWeb } from "./web/index.ts";

export interface UpstreamContext {
  discord: Discord;
  /** The home server, which the playground shows. */
  guild: Guild;
  /** Where the Worker will listen. It is not up until `start`. */
  workerUrl: string;
  /** The time on the sandbox's clock. A mock uses it in place of `Date.now`. */
  now(): number;
}

/** Something that the sandbox runs alongside the Worker, such as a mock of an outside service. */
export interface Upstream {
  /** What the playground calls it, such as "Finnhub". */
  label: string;
  /** Set if it is the real program. The playground marks every other upstream as a mock. */
  real?: boolean;
  /** Buttons and a list for the playground to show under the label. */
  panel?: Panel;
  /** The Worker's variables that point at it. */
  variables: Record<string, string>;
  /** Called once the Worker is up. */
  start?(): Promise<void>;
  /** Called after each test, to lift the faults that the test injected. */
  heal?(): void;
  /** Describes what it has yet to deliver to the Worker. `sandbox.idle()` waits until the list is empty. */
  listPendingWork?(): Promise<string[]>;
  close(): Promise<void>;
}

/** One line for each upstream. Tests reach it, fully typed, as `sandbox.upstreams.<name>`. */
const upstreams = {
  companions: startCompanions,
  jukebox: startJukebox,
  ai: startAi,
  finnhub: startFinnhub,
  mail: (): Promise<MailServer> => startMailServer(),
  nyt: startNyt,
  minecraft: startMinecraft,
  mcp: startMcpDetails,
  web: startWeb,
} satisfies Record<string, StartUpstream>;

type StartUpstream = (context: UpstreamContext) => Promise<Upstream>;

export type Upstreams = Record<string, Upstream> & {
  [Name in keyof typeof upstreams]: Awaited<ReturnType<(typeof upstreams)[Name]>>;
};

export async function startUpstreams(context: UpstreamContext, stack: AsyncDisposableStack): Promise<Upstreams> {
  const started: Record<string, Upstream> = {};
  for (const [name, start] of Object.entries<StartUpstream>(upstreams)) {
    started[name] = stack.adopt(await start(context), (upstream) => upstream.close());
  }
  return started as Upstreams;
}
