import { execFile } from "node:child_process";
import { cp, mkdtempDisposable, readdir, readFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { describe } from "../harness.ts";
import { chatter, look, status, test, untilStatus } from "./link/helpers.ts";

const root = fileURLToPath(new URL("../..", import.meta.url));

/** An active companion and its standby. */
async function startPair(sandbox, expect) {
  const active = await sandbox.upstreams.companions.spawn();
  await untilStatus(sandbox, { online: true, term: 1 }, expect);
  const standby = await sandbox.upstreams.companions.spawn();
  await untilStatus(sandbox, { standbys: 1 }, expect);
  return { active, standby };
}

/** 100 messages a second in each server, until `expectEachOnce`. */
function stream({ expect, onTestFinished }, sandbox, guilds = [sandbox.guild]) {
  const chats = guilds.map(chatter);
  const timer = setInterval(() => chats.map((chat) => chat.say(2)), 20);
  onTestFinished(() => clearInterval(timer));
  const counts = () => Promise.all(guilds.map(async (guild) => (await look(sandbox, guild)).counts));
  const counted = async () => (await counts())[0][guilds[0].member.id] ?? 0;
  return {
    async flowing() {
      await expect.poll(counted).toBeGreaterThan((await counted()) + 20);
    },
    async expectEachOnce() {
      clearInterval(timer);
      await expect.poll(counts).toEqual(chats.map((chat) => chat.expected));
      await untilStatus(sandbox, { buffered: 0, overflow: 0 }, expect);
      expect(await counts()).toEqual(chats.map((chat) => chat.expected));
    },
  };
}

const roleOf = async (companion) => (await companion.health()).shards[0].role;
const sessionsOf = (sandbox) => [...sandbox.discord.gateway.sessions.values()];

// These mostly wait for leases to run out, so they wait together.
describe.concurrent("every message is counted exactly once", () => {
  test("when the active companion hangs, and wakes after its standby took over", async ({
    expect,
    onTestFinished,
    startSandbox,
  }) => {
    const sandbox = await startSandbox();
    const { active } = await startPair(sandbox, expect);
    const messages = stream({ expect, onTestFinished }, sandbox);
    await messages.flowing();
    active.freeze();
    await untilStatus(sandbox, { online: true, term: 2 }, expect);
    active.thaw();
    await expect.poll(() => roleOf(active)).toBe("standby");
    await messages.expectEachOnce();
    expect(await status(sandbox)).toMatchObject({ term: 2, standbys: 1 });
    // The woken companion never took the session back.
    expect(sessionsOf(sandbox)).toMatchObject([{ resumes: 1 }]);
  });

  test("when its link goes silent, and later is cut", async ({ expect, onTestFinished, startSandbox }) => {
    const sandbox = await startSandbox();
    const { active, standby } = await startPair(sandbox, expect);
    const messages = stream({ expect, onTestFinished }, sandbox);
    await messages.flowing();
    active.link.loseReplies();
    await expect.poll(async () => (await active.health()).shards[0].link).toBe(false);
    active.link.cut();
    await untilStatus(sandbox, { online: true, term: 2 }, expect);
    active.link.restore();
    await expect.poll(() => roleOf(active)).toBe("standby");

    // A clean stop hands the lease back.
    await standby.stop();
    await untilStatus(sandbox, { online: true, term: 3 }, expect);
    await messages.expectEachOnce();
    expect(sessionsOf(sandbox)).toMatchObject([{ resumes: 2 }]);
  });

  test("when the Worker is killed again and again", async ({ expect, onTestFinished, startSandbox }) => {
    const sandbox = await startSandbox();
    await startPair(sandbox, expect);
    const messages = stream({ expect, onTestFinished }, sandbox);
    for (let restarts = 0; restarts < 4; restarts++) {
      await messages.flowing();
      await sandbox.restart();
    }
    await messages.expectEachOnce();
    expect(await status(sandbox)).toMatchObject({ term: 1 });
  });

  test("when it is killed, with two shards that fail over together", async ({
    expect,
    onTestFinished,
    startSandbox,
  }) => {
    const sandbox = await startSandbox();
    Object.assign(sandbox.discord.gateway, { recommendedShards: 2 }).allowance.maxConcurrency = 2;
    const guilds = [0n, 1n].map((shard) => sandbox.discord.createGuild({ id: String((2n ** 38n + shard) << 22n) }));
    const { active } = await startPair(sandbox, expect);
    const messages = stream({ expect, onTestFinished }, sandbox, guilds);
    await messages.flowing();
    await active.kill();
    await untilStatus(sandbox, { online: true, shards: [{ term: 2 }, { term: 2 }] }, expect);
    await messages.flowing();
    await messages.expectEachOnce();
    expect(sessionsOf(sandbox)).toMatchObject([{ resumes: 1 }, { resumes: 1 }]);
    expect(sandbox.discord.gateway.allowance.used).toBe(2);
    for (const guild of guilds) expect((await guild.member.run("vitals")).text).toContain("buffered");
  });
});

test("an idle companion lets its link hibernate, and stays online", async ({ expect, startSandbox }) => {
  const sandbox = await startSandbox();
  const { link } = await sandbox.upstreams.companions.spawn();
  await untilStatus(sandbox, { online: true, buffered: 0 });
  async function wakings() {
    await sandbox.flushLogs();
    return sandbox.logs.filter(({ message }) => message === "The link woke").length;
  }

  await sandbox.evict("CompanionLink", "0");
  const [wakingsBefore, repliesBefore] = [await wakings(), link.countReplies()];
  await expect.poll(link.countReplies).toBeGreaterThanOrEqual(repliesBefore + 2);
  expect(await wakings()).toBe(wakingsBefore);
  expect(await status(sandbox)).toMatchObject({ online: true, term: 1 });
  expect(await wakings()).toBe(wakingsBefore + 1);
});

test("the built companion runs on its production dependencies alone", async ({ expect, startSandbox }) => {
  await using directory = await mkdtempDisposable(join(tmpdir(), "edgewise-image-"));
  const app = join(directory.path, "worker-voice");
  for (const path of ["worker-voice/package.json", "worker-voice/src", "src/platform/link/protocol.ts"]) {
    await cp(join(root, path), join(directory.path, path), { recursive: true });
  }
  const PATH = `${join(root, "node_modules/.bin")}:${process.env.PATH}`;
  await promisify(execFile)("npm", ["run", "build"], { cwd: app, env: { ...process.env, PATH } });
  const { dependencies } = JSON.parse(await readFile(join(app, "package.json"), "utf8"));
  await copyClosure(Object.keys(dependencies), app);
  // Voice loads only on first use, and with it DAVE's native library.
  const lazy = (await readdir(join(app, "dist"))).filter((name) =>
    /^(voice-call|player|yt-dlp-media-source)-/.test(name),
  );
  expect(lazy).toHaveLength(3);
  // The voice library looks for XChaCha20 by itself, and says nothing of its lack until a server offers no AES.
  const modules = [...lazy.map((name) => `./dist/${name}`), "@noble/ciphers/chacha.js"];
  const imports = modules.map((name) => `import "${name}";`).join("");
  await promisify(execFile)(process.execPath, ["--input-type=module", "--eval", imports], { cwd: app });

  const sandbox = await startSandbox();
  const companion = await sandbox.upstreams.companions.spawn({ entry: join(app, "dist/main.js") });
  await expect.poll(async () => (await companion.health()).ok).toBe(true);
  await untilStatus(sandbox, { online: true });
  const chat = chatter(sandbox.guild);
  chat.say(10);
  await expect.poll(async () => (await look(sandbox, sandbox.guild)).counts).toEqual(chat.expected);
  await companion.stop();
  expect(await companion.exited).toBe(0);
});

test("a companion that is set up wrongly says what to change", async ({ expect, sandbox }) => {
  const { spawn } = sandbox.upstreams.companions;
  const wrongSecret = await spawn({ variables: { COMPANION_SECRET: "wrong" } });
  await expect.poll(() => wrongSecret.logs.at(-1)?.message).toContain("rejected COMPANION_SECRET");
  expect((await wrongSecret.health()).ok).toBe(false);
  await wrongSecret.stop();

  const noToken = await spawn({ variables: { DISCORD_TOKEN: "" } });
  expect(await noToken.exited).toBe(1);
  expect(noToken.logs).toEqual([{ level: "error", message: "DISCORD_TOKEN is not set" }]);
});

/** Copies these packages and all that they need from the project's own installation, so no registry is asked. */
async function copyClosure(names, app) {
  const { packages } = JSON.parse(await readFile(join(root, "package-lock.json"), "utf8"));
  const paths = new Set(names.map((name) => `node_modules/${name}`));
  for (const path of paths) {
    const { dependencies, optionalDependencies, optional } = packages[path];
    for (const name of Object.keys({ ...dependencies, ...optionalDependencies })) {
      paths.add([`${path}/node_modules/${name}`, `node_modules/${name}`].find((place) => place in packages));
    }
    await cp(join(root, path), join(app, path), { recursive: true, dereference: true }).catch((error) => {
      if (!optional) throw error;
    });
  }
}
