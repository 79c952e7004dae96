import { randomBytes, randomUUID } from "node:crypto";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import type { RESTPutAPIApplicationCommandsJSONBody } from "discord-api-types/v10";
import { awaitAll } from "edgewise/time";
import { inspectBot } from "../config/inspect.ts";
import { type BotSummary, type FeatureSummary, type SummaryOptions, summarizeBot } from "../config/summary.ts";
import { createControls, type SandboxControls } from "./controls.ts";
import { type Database, startDatabase } from "./database/index.ts";
import { type Discord, type Guild, startDiscord } from "./discord/index.ts";
import { lockDirectory } from "./lock.ts";
import { assertValidVariables, Reloader, registerCommands } from "./reload.ts";
import { keepBans } from "./saved-bans.ts";
import { Timeline } from "./time/timeline.ts";
import { startUpstreams, type Upstreams } from "./upstreams.ts";
import { bundleWorker } from "./worker/bundle.ts";
import { connectWrapper } from "./worker/control.ts";
import { startFront } from "./worker/front.ts";
import { type Overrides, type RunningWorker, startWorker } from "./worker/index.ts";
import type { LogEntry } from "./worker/logs.ts";
import { wrapBundle } from "./worker/wrap.ts";

export type { AdvanceOptions, Clock } from "./time/clock.ts";
export type { LogEntry, Overrides };

// Fixed, so that what one run stored still refers to the same bot, server and people in the next.
const APPLICATION_ID = "1300000000000000000";
const GUILD_ID = "1310000000000000000";

/** How to start a sandbox. */
export interface SandboxOptions {
  /** The path of a config file, such as `edgewise.config.ts`. By default the bot has the built-in features. */
  config?: string;
  /** Added to, or removed from, the variables that point the Worker at the sandbox. */
  variables?: Overrides;
  /** The absolute path of a Worker to run in place of wrangler.toml's, with the same bindings. */
  entry?: string;
  /** The folder of migrations to apply in place of the project's own. */
  migrations?: string;
  /** The commands to register in place of the features' own. */
  commands?: RESTPutAPIApplicationCommandsJSONBody;
  /** Keeps Postgres, object storage and bans here between runs. By default nothing is kept. */
  dataDirectory?: string;
  /** A PostgreSQL server to use in place of the embedded one. */
  databaseUrl?: string;
  /** Lets sandboxes share what they build. Clear it when the source changes. */
  cacheDirectory?: string;
  /** For `edgewise dev`: the variables in .dev.vars, which the operator's own features get. They must be valid. */
  operatorVariables?: Record<string, string>;
  onLog?(entry: LogEntry): void;
}

/** A running Worker, with its database and mocks. */
export interface Sandbox extends RunningWorker, SandboxControls, Pick<Database, "sql" | "bridge"> {
  discord: Discord;
  /** The home server, which the playground shows. A test of any other feature should make its own. */
  guild: Guild;
  upstreams: Upstreams;
  /** The features that the bot has. */
  readonly features: readonly FeatureSummary[];
  /** The config file and the files that it imports, apart from Edgewise's own. */
  readonly sourceFiles: readonly string[];
  /**
   * Runs the bot's code as it is now, applies new migrations and registers the commands. Everything else is kept. It
   * returns the names of the migrations that it applied. If it throws, the previous code keeps running.
   */
  reload(changes?: Pick<SandboxOptions, "config" | "operatorVariables">): Promise<string[]>;
}

/** The real Worker in workerd, with a migrated Postgres, a simulated Discord and its commands registered. */
export async function startSandbox(options: SandboxOptions = {}): Promise<Sandbox> {
  const { dataDirectory, operatorVariables } = options;
  const configFile = options.config && resolve(options.config);
  await using stack = new AsyncDisposableStack();
  if (dataDirectory) stack.use(lockDirectory(dataDirectory));
  const scratch = await mkdtemp(join(tmpdir(), "edgewise-sandbox-"));
  stack.defer(() => rm(scratch, { recursive: true, force: true }));

  const timeline = new Timeline();
  const front = stack.adopt(await startFront(), ({ close }) => close());
  const discord = await startDiscord({
    applicationId: APPLICATION_ID,
    interactionsUrl: `${front.url}/interactions`,
    interimText: "I replied privately.",
    now: timeline.now,
  });
  stack.defer(() => discord.close());
  discord.application.oauth.redirectUris = [`${front.url}/dashboard/callback`];
  const guild = discord.createGuild({ id: GUILD_ID });
  // For trying join roles and auto-role, since the playground cannot make roles.
  guild.addRole("Regulars", { id: "1310000000000000101", color: 0x2ecc71 });
  guild.addRole("Newcomers", { id: "1310000000000000102", color: 0x95a5a6 });
  if (dataDirectory) keepBans(guild, join(dataDirectory, "bans.json"));
  const upstreams = await startUpstreams({ discord, guild, workerUrl: front.url, now: timeline.now }, stack);

  const variables: Overrides = {
    DISCORD_APPLICATION_ID: discord.applicationId,
    DISCORD_PUBLIC_KEY: discord.publicKey,
    DISCORD_TOKEN: discord.token,
    DISCORD_GUILD_ID: guild.id,
    DISCORD_CLIENT_SECRET: discord.application.oauth.clientSecret,
    DISCORD_API_BASE: discord.apiBase,
    DISCORD_CDN_BASE: new URL(discord.apiBase).origin,
    DISCORD_WEB_BASE: new URL(discord.apiBase).origin,
    // All tests on one sandbox share this budget, and would use up the default between them.
    DIRECT_MESSAGES_PER_HOUR: "60000",
    OPERATOR_TOKEN: randomBytes(32).toString("base64url"),
  };
  Object.assign(variables, ...Object.values(upstreams).map((upstream) => upstream.variables), options.variables);

  // The database can't start until the bot's migrations are known, so the bot is inspected with a placeholder URL.
  const request = { variables: { DATABASE_URL: "postgresql://sandbox@localhost/sandbox", ...variables } };
  const bundling = bundleWorker(options.cacheDirectory ?? scratch, options.entry, configFile);
  // Tests of the built-in bot start many sandboxes, and have no need for a process that loads it afresh.
  const inspecting =
    configFile || operatorVariables
      ? inspectBot(configFile, { ...request, operatorVariables })
      : summarizeBuiltInBot(request);
  const opening = inspecting.then(async (summary) => {
    if (operatorVariables) assertValidVariables(summary);
    const opened = await startDatabase({
      url: options.databaseUrl,
      directory: dataDirectory && join(dataDirectory, "postgres"),
      applicationId: APPLICATION_ID,
      migrations: options.migrations,
      features: summary.tables,
    });
    return stack.adopt(opened, ({ close }) => close());
  });
  // Both take seconds, so they run together. If one fails, the other must finish before the cleanup starts.
  await awaitAll([opening, bundling]);
  const [database, bundle] = await Promise.all([opening, bundling]);
  let bot = await inspecting;
  const listVariables = ({ ownVariables }: BotSummary): Overrides => ({
    DATABASE_URL: database.url,
    NEON_FETCH_ENDPOINT: database.bridge.url,
    ...variables,
    ...ownVariables,
  });

  const storage = join(dataDirectory ?? scratch, "objects");
  const controlPath = `/${randomUUID()}`;
  const retiredGuildIds = new Set<string>();
  const worker = await startWorker({
    bundle,
    front,
    variables: listVariables(bot),
    storage,
    onLog: options.onLog,
    wrap: (built) => wrapBundle(built, { controlPath, jumps: timeline.jumps, retiredGuildIds: [...retiredGuildIds] }),
  });
  stack.defer(worker.close);
  const callWrapper = connectWrapper(front.url + controlPath, storage);
  const parts = { worker, database, discord, guild, upstreams, timeline, retiredGuildIds, callWrapper };
  const controls = createControls(parts, stack);

  registerCommands({ discord, guild }, options.commands ? { shared: options.commands, home: [] } : bot.commands);
  for (const upstream of Object.values(upstreams)) await upstream.start?.();

  const reloader = new Reloader(worker, scratch);
  const reload: Sandbox["reload"] = async (changes) => {
    const { config, operatorVariables } = { ...options, ...changes };
    const previous = bot;
    let applied: string[] = [];
    bot = await reloader.reload(config && resolve(config), { ...request, operatorVariables }, async (next) => {
      applied = await database.migrate(next.tables);
      return listVariables(next);
    });
    registerCommands({ discord, guild }, bot.commands, previous.commands);
    return applied;
  };

  const running = stack.move();
  const { sql, bridge } = database;
  return {
    ...worker,
    ...controls,
    sql,
    bridge,
    discord,
    guild,
    upstreams,
    reload,
    get features() {
      return bot.features;
    },
    get sourceFiles() {
      return bot.files;
    },
    close: () => running.disposeAsync(),
  };
}

async function summarizeBuiltInBot(options: SummaryOptions): Promise<BotSummary> {
  const { bot } = await import("../../src/bot.ts");
  return summarizeBot({ bot, files: [], ownVariables: [] }, options);
}
