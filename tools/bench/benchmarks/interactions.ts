import { packagePath } from "../../package.ts";
import type { SignedRequest } from "../../sandbox/discord/interactions/signing.ts";
import type { Sandbox } from "../../sandbox/index.ts";
import { type Figure, median, type Table, times } from "../benchmark.ts";
import { drive, signedLike } from "../support/load.ts";
import { fixture, startStage, until } from "../support/stage.ts";
import { prepareWorkerd, type Workerd, type WorkerSource } from "../support/workerd.ts";

const ROUNDS = 7;
/** These rounds are discarded, because V8 optimizes the request path only after a few thousand runs. */
const WARM_UP = 3;
const STARTS = 11;
const PINGS = 2_000;
const BUYS = 500;
const GAMES = 80;
/** In the dictionary, and never a practice game's answer, so that every game takes all six. */
const GUESSES = ["aahed", "abaci", "abaft", "abeam", "abysm", "acerb"];

const BARE = { entry: fixture("bare") };
const FRAMEWORK_ONLY = { configFile: packagePath("tools/bench/fixtures/framework-only.config.ts") };

type Start = () => Promise<Workerd>;
type Prepare = (source?: WorkerSource, variables?: Record<string, string>) => Promise<Start>;
type Launch = (...which: Parameters<Prepare>) => Promise<Workerd>;
/** Each runs one round and returns its result. */
type Contest = Record<string, () => Promise<number>> & Record<"Bare" | "Edgewise", () => Promise<number>>;

/** Edgewise beside other Workers, each in a workerd of its own. They all use the sandbox's Discord and Postgres. */
export default async function* interactionsBenchmark(): AsyncIterable<Figure | Table> {
  await using stack = new AsyncDisposableStack();
  const sandbox = await startStage(stack);
  const prepare: Prepare = (source, variables) => prepareWorkerd({ ...sandbox.variables, ...variables }, source);
  const launch: Launch = async (source, variables) => stack.use(await (await prepare(source, variables))());
  const pong = await sandbox.guild.member.run("ping");
  const pings = (count: number): SignedRequest[] => times(count, () => signedLike(sandbox.discord, pong));

  yield* measureStartUp(prepare, (name) => {
    const payload = JSON.parse(signedLike(sandbox.discord, pong).body);
    return sandbox.discord.signed({ ...payload, data: { ...payload.data, name } });
  });

  const [edgewise, bare] = [await launch(), await launch(BARE)];
  const pinging = (worker: Workerd) => (): Promise<number> => drive(worker.port, pings(PINGS), /Pong!/);
  const ping = {
    Bare: pinging(bare),
    Edgewise: pinging(edgewise),
    "Edgewise as a framework": pinging(await launch(FRAMEWORK_ONLY)),
    "Edgewise's libraries alone": pinging(await launch({ entry: fixture("libraries") })),
    "discord-hono": pinging(await launch({ entry: fixture("discord-hono") })),
    "slash-create": pinging(await launch({ entry: fixture("slash-create") })),
  };
  yield [
    ["Command", "Worker", "Replies a second", "Share of bare"],
    ...(await throughput("/ping", ping)),
    ...(await throughput("/stock buy", await prepareStockBuy(sandbox, launch, edgewise))),
    ...(await throughput("/wordle guess", await prepareWordleGuess(sandbox, bare, edgewise))),
  ];
  const [trouble] = (await edgewise.log()).match(/^.*"level":"(warn|error)".*$/m) ?? [];
  if (trouble) throw new Error(`Edgewise logged: ${trouble}`);
}

/** Times each Worker from spawning workerd to its first reply. A server command also has to start the server's object. */
async function* measureStartUp(prepare: Prepare, sign: (command: string) => SignedRequest): AsyncIterable<Figure> {
  const firstReply =
    (start: Start, command = "ping", expected = /Pong!/) =>
    async (): Promise<number> => {
      const [request, startedAt] = [sign(command), performance.now()];
      await using worker = await start();
      await drive(worker.port, [request], expected);
      return performance.now() - startedAt;
    };
  const [bare, edgewise, framework] = [await prepare(BARE), await prepare(), await prepare(FRAMEWORK_ONLY)];
  const contests: Record<string, Contest> = {
    "`/ping`": {
      Bare: firstReply(bare),
      Edgewise: firstReply(edgewise),
      "Edgewise as a framework": firstReply(framework),
      "bare but carrying Edgewise's files": firstReply(await prepare({ ...BARE, carriesEdgewise: true })),
    },
    "server command": {
      Bare: firstReply(bare, "hello", /Written/),
      Edgewise: firstReply(edgewise, "help", /"embeds":\[\{|"components":\[\{/),
      "Edgewise as a framework": firstReply(framework, "hello", /Hello/),
    },
  };
  for (const [command, contest] of Object.entries(contests)) {
    const rounds = await race(STARTS, contest);
    yield { name: `Start to first ${command} reply, bare`, value: median(rounds.map(({ Bare }) => Bare)), unit: "ms" };
    for (const name of Object.keys(contest).slice(1)) {
      const value = median(rounds.map((round) => (round[name] ?? 0) - round.Bare));
      yield { name: `Above that, ${name}`, value, unit: "ms" };
    }
  }
}

/** Runs every contestant in each round. The order alternates, so that none always goes first. */
async function race(
  rounds: number,
  contest: Contest,
): Promise<(Record<string, number> & Record<"Bare" | "Edgewise", number>)[]> {
  const results = times(WARM_UP + rounds, () => ({ Bare: 0, Edgewise: 0 }));
  const entrants = Object.entries(contest);
  for (const result of results) {
    for (const [name, run] of entrants.reverse()) Object.assign(result, { [name]: await run() });
  }
  return results.slice(WARM_UP);
}

async function throughput(command: string, contest: Contest): Promise<Table> {
  const rounds = await race(ROUNDS, contest);
  return Object.keys(contest).map((name) => [
    `\`${command}\``,
    name,
    median(rounds.map((round) => round[name] ?? 0)),
    median(rounds.map((round) => (round[name] ?? 0) / round.Bare)),
  ]);
}

async function prepareStockBuy(
  { discord, guild, sql, bridge }: Sandbox,
  launch: Launch,
  edgewise: Workerd,
): Promise<Contest> {
  await sql("create table bare (user_id text primary key)");
  const bought = await guild.member.run("stock buy", { symbol: "AAPL", amount: "1" });
  const trade = bridge.queries.findLast(({ query }) => query.includes("stock_trades"));
  const buys = (): SignedRequest[] => times(BUYS, () => signedLike(discord, bought));
  async function sending(statement: unknown): Promise<() => Promise<number>> {
    const { port } = await launch(BARE, {
      STATEMENT: JSON.stringify(statement).replaceAll(guild.member.id, "{user}"),
    });
    return () => drive(port, buys(), /Rows: 1/);
  }
  return {
    Bare: await sending({ query: "insert into bare values ($1)", params: [guild.member.id] }),
    Edgewise: () => drive(edgewise.port, buys(), /Bought/),
    "Bare, with Edgewise's statement": await sending(trade),
  };
}

async function prepareWordleGuess({ discord }: Sandbox, bare: Workerd, edgewise: Workerd): Promise<Contest> {
  const guild = discord.createGuild();
  const channels = times(GAMES, (index) => guild.addChannel(`game-${index}`).id);
  const started = await guild.member.run("wordle play", { puzzle: "practice" });
  const guessed = await Promise.all(GUESSES.map((word) => guild.member.run("wordle guess", { word })));
  const guesses = (): SignedRequest[] =>
    guessed.flatMap((guess) => channels.map((id) => signedLike(discord, guess, id)));
  const redrawnSince = (start: number): number =>
    discord.log.filter(({ method, path, time }) => time >= start && method === "GET" && path.endsWith("/messages"))
      .length;
  return {
    Bare: () => drive(bare.port, guesses(), /Written/),
    async Edgewise(): Promise<number> {
      const start = Date.now();
      await drive(
        edgewise.port,
        channels.map((id) => signedLike(discord, started, id)),
        /"embeds"/,
      );
      const rate = await drive(edgewise.port, guesses(), /"embeds"/);
      // Each board is redrawn once more a few seconds later, which must not slow the next round.
      await until(() => redrawnSince(start) >= GAMES);
      return rate;
    },
  };
}
