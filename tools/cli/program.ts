import { Command, InvalidArgumentError, Option } from "commander";
import manifest from "../../package.json" with { type: "json" };
import type { Project } from "./project.ts";

// Each command is imported lazily, so that --help and the quick commands never wait for workerd or Postgres to load.

/** Builds an option parser that requires the value to match a pattern, and shows `advice` if it does not. */
function createPatternParser(pattern: RegExp, advice: string): (text: string) => string {
  return (text) => {
    if (!pattern.test(text.trim())) throw new InvalidArgumentError(advice);
    return text.trim();
  };
}

const parseGuildId = createPatternParser(/^\d{17,20}$/, "Use the server's numeric id.");

function parsePort(text: string): number {
  if (!/^\d+$/.test(text.trim()) || Number(text) > 65_535) throw new InvalidArgumentError("Use 0 to 65535.");
  return Number(text);
}

function parseWorkerUrl(text: string): string {
  const url = URL.parse(text.includes("://") ? text : `https://${text.trim()}`);
  const secure =
    url?.protocol === "https:" || (url?.protocol === "http:" && /^(127\.0\.0\.1|localhost)$/.test(url.hostname));
  if (!url || !secure) throw new InvalidArgumentError("Use an https:// address.");
  return (url.origin + url.pathname).replace(/(\/interactions)?\/*$/, "");
}

async function loadProject({ env, yes, config }: { env?: string; yes?: boolean; config?: string }): Promise<Project> {
  return (await import("./project.ts")).openProject(env, { yes, mayCreateFile: config !== undefined });
}

export const program = new Command("edgewise")
  .description("Try, deploy and look after Edgewise, a Discord bot on Cloudflare Workers.")
  .version(manifest.version)
  .showHelpAfterError("Add --help to see the usage.")
  .configureHelp({ showGlobalOptions: true })
  .option(
    "-e, --env <name>",
    "work on another bot, whose secrets are in .dev.vars.<name>",
    createPatternParser(/^[a-z0-9]([a-z0-9-]{0,38}[a-z0-9])?$/, "Use up to 40 lower-case letters, digits and dashes."),
  )
  .hook("preAction", (root, command) => {
    command.setOptionValue("env", root.getOptionValue("env"));
  });

const urlOption = new Option("--url <address>", "the Worker's address, if not the one that Discord has").argParser(
  parseWorkerUrl,
);

program
  .command("dev")
  .description("run the bot here, with a playground and no accounts")
  .option("--live", "use the real Discord and database in .dev.vars, with no playground")
  .addOption(new Option("--port <number>", "where to listen").env("PORT").default(8788).argParser(parsePort))
  .action(async (options) => (await import("./commands/dev.ts")).dev(options));

program
  .command("init")
  .description("ask for the bot token and database, and write this bot's files")
  .option("--token <token>", "the bot token")
  .option("--database-url <url>", "the Neon connection string")
  .option("--client-secret <secret>", "the OAuth2 client secret, which turns the dashboard on")
  .action(async (options) => (await import("./commands/init.ts")).init(options));

program
  .command("deploy")
  .description("migrate, deploy to Cloudflare, register the commands and connect Discord")
  .option("--dry-run", "check and show every step, but publish nothing")
  .option("--no-intents", "do not turn on the privileged intents")
  .option("--url <address>", "the Worker's address, if not the one that wrangler reports", parseWorkerUrl)
  .action(async (options) => (await import("./commands/deploy.ts")).deploy(await loadProject(options), options));

program
  .command("register")
  .description("show how Discord's commands differ from this release's, and update them")
  .option("--guild <id>", "in one server, not globally", parseGuildId)
  .option("--clear", "remove the commands")
  .option("--dry-run", "only show the difference")
  .action(async (options) => (await import("./commands/register.ts")).register(await loadProject(options), options));

program
  .command("migrate")
  .description("bring the database up to this release")
  .option("--dry-run", "only list the pending migrations")
  .action(async (options) =>
    (await import("./commands/migrate.ts")).migrateDatabase(await loadProject(options), options),
  );

program
  .command("doctor")
  .description("check a deployed bot, and say how to fix what is wrong")
  .addOption(urlOption)
  .action(async (options) => (await import("./commands/doctor.ts")).doctor(await loadProject(options), options));

program
  .command("backup")
  .description("save every table in one file")
  .argument("[file]", "by default edgewise-<time>.backup.jsonl")
  .action(async (file, options) => (await import("./commands/backup.ts")).backup(await loadProject(options), file));

program
  .command("restore")
  .description("replace all data with a backup, and have the Worker reload it")
  .argument("<file>", "a file that backup wrote")
  .option("-y, --yes", "do not ask first")
  .addOption(urlOption)
  .action(async (file, options) =>
    (await import("./commands/restore.ts")).restoreBackup(await loadProject(options), file, options),
  );

program
  .command("reload")
  .description("have the Worker read its settings and timers from the database again")
  .addOption(urlOption)
  .action(async (options) => (await import("./commands/reload.ts")).reload(await loadProject(options), options));

program
  .command("import")
  .description("move in from discord-bot-rs: its config files, or its database")
  .option("--config <folder>", "where its config.toml and .env are")
  .option("--database <url>", "its PostgreSQL database, which is only read")
  .option("--schema <name>", "its DB_SCHEMA", "public")
  .option("--guild <id>", "the server; by default its GUILD_ID for --config, and all for --database", parseGuildId)
  .addOption(new Option("--overwrite", "let its config replace what Edgewise has").conflicts("database"))
  .option("--dry-run", "only show what would happen")
  .addOption(urlOption)
  .action(async (options) => (await import("./commands/import.ts")).importOldBot(await loadProject(options), options));

const settings = program.command("settings").description("keep a server's settings and rules in a TOML file");
const guildOption = new Option("--guild <id>", "the server").argParser(parseGuildId).makeOptionMandatory();

settings
  .command("export")
  .description("write them out")
  .argument("[file]", "by default standard output")
  .addOption(guildOption)
  .addOption(urlOption)
  .action(async (file, options) =>
    (await import("./commands/settings.ts")).exportSettings(await loadProject(options), file, options),
  );

settings
  .command("apply")
  .description("make the server match a file, and have the Worker reload")
  .argument("<file>", "a file that export wrote, or a part of one")
  .addOption(guildOption)
  .addOption(urlOption)
  .action(async (file, options) =>
    (await import("./commands/settings.ts")).applySettings(await loadProject(options), file, options),
  );

const servers = program.command("servers").description("manage the data of servers that the bot was removed from");

servers
  .command("removed")
  .description("list the servers whose data is still kept")
  .addOption(urlOption)
  .action(async (options) =>
    (await import("./commands/servers.ts")).listRemovedServers(await loadProject(options), options),
  );

servers
  .command("delete")
  .description("permanently delete all data of a server that the bot is no longer in")
  .argument("<id>", "the server's ID", parseGuildId)
  .option("-y, --yes", "do not ask first")
  .addOption(urlOption)
  .action(async (id, options) =>
    (await import("./commands/servers.ts")).deleteServerData(await loadProject(options), id, options),
  );
