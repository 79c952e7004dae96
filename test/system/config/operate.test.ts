import { cpSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { readOperatorConfig } from "../../../tools/cli/wrangler-config.ts";
import { packagePath } from "../../../tools/package.ts";
import { expect, test } from "../../harness.ts";
import { signalGroup } from "../../support/cli.ts";
import { startCloudflare } from "../../support/cloudflare.ts";
import { BotFolder, formatConfig, formatFeature } from "../../support/own-bot.ts";

const succeeded = (text) => ({ code: 0, output: expect.stringContaining(text) });
const wrangler = [process.execPath, packagePath("node_modules/wrangler/bin/wrangler.js")];

// The translations of the built-in texts are bundled either way, so we look for something that only code contains.
const BUILT_IN_JOB = "minecraft.recall-restrictions";

const ownBot = {
  "edgewise.config.ts": formatConfig("notes", 'import { notes } from "./notes.ts";'),
  "notes.ts": formatFeature(
    "notes",
    `variables, settings: [look],
    commands: [edgewise.command({ name: "note", description: "Test", run: (ctx) => "Own bot: " + ctx.settings.get(look).motto })]`,
    `const variables = edgewise.defineVariables({
      NOTES_KEY: { description: "From the notes site", schema: edgewise.variableType.text },
      NOTES_SECRET: { description: "Signs notes", schema: z.string(), generate: true },
      NOTES_THEME: { description: "The color of a note", schema: z.string().optional() },
    });
    const schema = z.object({ motto: edgewise.field.text("Motto").default("none") });
    const look = edgewise.settingsSection({ id: "notes", title: "Notes", description: "Notes", schema });`,
  ),
};

test("every command works for a bot with no built-in features", { timeout: 300_000 }, async ({
  startSandbox,
  databaseUrl,
}) => {
  const folder = new BotFolder(ownBot);
  const config = join(folder.path, "edgewise.config.ts");
  const sandbox = await startSandbox({ config, databaseUrl, commands: [], variables: { NOTES_KEY: "key" } });
  const { discord, guild } = sandbox;
  const { DISCORD_TOKEN, DISCORD_API_BASE, DATABASE_URL, OPERATOR_TOKEN, COMPANION_SECRET } = sandbox.variables;
  folder.setVariables({
    DISCORD_TOKEN,
    DISCORD_API_BASE,
    DATABASE_URL,
    OPERATOR_TOKEN,
    COMPANION_SECRET,
    HEALTH_PORT: "0",
  });

  const init = await folder.edgewise("init");
  expect(init.output).toMatch(/NOTES_KEY is missing.*From the notes site.*NOTES_THEME: The color of a note/s);
  expect(init.output).not.toMatch(/dashboard|Ignoring/i);
  expect(folder.variables().NOTES_SECRET).toHaveLength(64);
  // In a terminal, it asks for the required variable until it gets one, and doesn't show the answer.
  const answers = [
    ["Enter NOTES_KEY (From the notes site)", "\r"],
    ["NOTES_KEY is missing", " notes-key-1 \r"],
  ];
  expect(await folder.interactively(["init"], answers)).toEqual({
    code: 0,
    output: expect.not.stringContaining("notes-key-1"),
  });
  expect(folder.variables().NOTES_KEY).toBe("notes-key-1");

  expect(await folder.edgewise("register")).toEqual(succeeded("+ /note\n✓ Made 1 change"));
  folder.write("settings.toml", 'version = 1\n[settings.notes]\nmotto = "Write it down"\n');
  const where = ["--guild", guild.id, "--url", sandbox.url];
  expect(await folder.edgewise("settings", "apply", "settings.toml", ...where)).toEqual(succeeded("Updated notes"));
  expect((await guild.member.run("note")).text).toBe("Own bot: Write it down");
  expect(await folder.edgewise("settings", "export", ...where)).toEqual(succeeded('motto = "Write it down"'));

  const doctor = await folder.edgewise("doctor");
  expect(doctor).toEqual(succeeded("none of the bot's features handle events"));
  expect(doctor.output).not.toMatch(/dashboard/i);

  // The companion finds the Worker through Discord, and doesn't depend on the bot's code.
  folder.write("notes.ts", "broken(");
  const companion = folder.spawn([...folder.command, "companion"]);
  await expect.poll(async () => (await (await sandbox.fetch("/health")).json()).companion).toBe("online");
  signalGroup(companion.child, "SIGINT");
  expect((await companion.finished).code).toBe(0);
  expect(discord.violations).toEqual([]);
});

test("plain wrangler follows a config file that was added after init", { timeout: 300_000 }, async ({ sandbox }) => {
  const folder = new BotFolder({}).setVariables(sandbox.variables);
  await folder.edgewise("init");
  let builds = 0;
  async function build() {
    const out = join(folder.path, `out-${builds++}`);
    const outcome = await folder.spawn([...wrangler, "deploy", "--dry-run", "--outdir", out]).finished;
    expect(outcome).toMatchObject({ code: 0 });
    const scripts = readdirSync(out, { recursive: true }).filter((file) => file.endsWith(".js"));
    return scripts.map((file) => readFileSync(join(out, file), "utf8")).join("\n");
  }

  folder.writeAll(ownBot);
  const code = await build();
  expect([code.includes("Own bot"), code.includes(BUILT_IN_JOB)]).toEqual([true, false]);

  // The first release wrote no build command, so any command adds it once there is a config file.
  const [marker] = folder.read("wrangler.jsonc").split("\n");
  const path = join(folder.path, "wrangler.jsonc");
  const { name, compatibility_date, durable_objects, migrations } = await readOperatorConfig(path);
  const released = {
    name,
    main: "node_modules/edgewise/src/index.ts",
    compatibility_date,
    durable_objects,
    migrations,
  };
  folder.write("wrangler.jsonc", `${marker}\n${JSON.stringify(released)}`);
  expect((await folder.edgewise("migrate", "--dry-run")).output).toContain("Updated wrangler.jsonc");
  expect(folder.read("wrangler.jsonc")).toContain("edgewise.js build");

  // A custom entry point and an extra binding survive `init`, and the entry point follows the config too.
  const before = await readOperatorConfig(path);
  const own = {
    main: "worker.ts",
    durable_objects: { bindings: [...before.durable_objects.bindings, { name: "MINE", class_name: "Mine" }] },
    migrations: [...before.migrations, { tag: "mine", new_sqlite_classes: ["Mine"] }],
  };
  folder.writeAll({
    "wrangler.jsonc": `${marker}\n${JSON.stringify({ ...before, ...own })}`,
    "worker.ts":
      'export * from "edgewise/src/index.ts"; export { default } from "edgewise/src/index.ts"; export class Mine { x = "Own entry" }',
  });
  // Until wrangler.jsonc is updated for that entry point, a build refuses rather than upload it unbundled.
  expect(await folder.edgewise("build")).toEqual({ code: 1, output: expect.stringContaining("Remove no_bundle") });
  await folder.edgewise("init");
  expect(await readOperatorConfig(path)).toMatchObject(own);
  const custom = await build();
  expect(["Own entry", "Own bot", BUILT_IN_JOB].map((text) => custom.includes(text))).toEqual([true, true, false]);
});

test("a clone's wrangler.toml works from any folder, and deploy uploads the faster bundle", async ({
  startSandbox,
}) => {
  const sandbox = await startSandbox({ commands: [] });
  const [clone, elsewhere] = [
    new BotFolder(ownBot).setVariables({ ...sandbox.variables, NOTES_KEY: "key", NOTES_SECRET: "secret" }),
    new BotFolder({}),
  ];
  rmSync(join(clone.path, "node_modules"), { recursive: true });
  symlinkSync(packagePath("node_modules"), join(clone.path, "node_modules"));
  for (const path of ["bin", "migrations", "src", "tools", "worker-voice", "package.json", "wrangler.toml"]) {
    cpSync(packagePath(path), join(clone.path, path), {
      recursive: true,
      filter: (file) => !file.endsWith("node_modules"),
    });
  }

  const args = [
    "deploy",
    "--dry-run",
    "--outdir",
    join(elsewhere.path, "out"),
    "--config",
    join(clone.path, "wrangler.toml"),
  ];
  expect(await elsewhere.spawn([...wrangler, ...args]).finished).toEqual(succeeded("env.GUILD"));
  const code = elsewhere.read("out/index.js");
  expect([code.includes("Own bot"), code.includes(BUILT_IN_JOB)]).toEqual([true, false]);

  await using cloudflare = await startCloudflare();
  const deploy = [process.execPath, "bin/edgewise.js", "deploy", "--url", sandbox.url];
  expect(await clone.spawn(deploy, cloudflare.env).finished).toEqual(succeeded("+ /note"));
  expect(cloudflare.scripts.get("edgewise").modules).toContain(clone.read(".edgewise/worker/index.js"));
  expect(cloudflare.scripts.get("edgewise").modules.length).toBeGreaterThan(1);
});

test("companion --compose keeps secrets out of the compose file, and never overwrites it", async () => {
  const variables = { DISCORD_TOKEN: "token-1", COMPANION_SECRET: "it's $ecret", DATABASE_URL: "postgresql://a:b@c/d" };
  const folder = new BotFolder({ "cookies.txt": "" }).setVariables({ ...variables, YTDLP_COOKIES: "cookies.txt" });
  const compose = () => folder.edgewise("companion", "--compose", "--url", "https://bot.example");
  expect(await compose()).toEqual(succeeded("Wrote compose.yaml"));
  expect(folder.read("compose.yaml")).toMatch(/context: "node_modules\/edgewise".*\.\/cookies\.txt:\/cookies\.txt:ro/s);
  expect(folder.read("compose.yaml")).not.toMatch(/token-1|\$ecret/);
  expect(folder.read(".gitignore")).toContain(".edgewise/");
  expect(statSync(join(folder.path, ".edgewise/companion.env")).mode & 0o777).toBe(0o600);

  const edited = `${folder.read("compose.yaml")}# Mine\n`;
  folder.setVariables({ ...variables, DISCORD_TOKEN: "token-2" }).write("compose.yaml", edited);
  expect(await compose()).toEqual(succeeded("Kept compose.yaml"));
  expect(folder.read("compose.yaml")).toBe(edited);
  expect(folder.read(".edgewise/companion.env").split("\n").slice(1, -1)).toEqual([
    "DISCORD_TOKEN='token-2'",
    "COMPANION_SECRET='it\\'s $ecret'",
    "WORKER_URL='https://bot.example'",
  ]);

  folder.write("compose.yaml", "services: { blog: { image: ghost } }\n");
  expect(await compose()).toEqual(succeeded("docker compose --file compose.edgewise.yaml up"));
});
