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

const parseGuildId = createPatternParser(/^\d{17,20}$/, "Use the server's numeric ID.");

function parsePort(text: string): number {
  if (!/^\d+$/.test(text.trim()) || Number(text) > 65_535)
    throw new InvalidArgumentError("Use a number from 0 to 65535.");
  return Number(text);
}

function parseWorkerUrl(text: string): string {
  const url = URL.parse(text.includes("://") ? text : `https://${text.trim()}`);
  const secure =
    url?.protocol === "https:" || (url?.protocol === "http:" && /^(127\.0\.0\.1|localhost)$/.test(url.hostname));
  if (!url || !secure) throw new InvalidArgumentError("Use an https:// URL.");
  return (url.origin + url.pathname).replace(/(\/interactions)?\/*$/, "");
}

async function loadProject({ env, yes, config }: { env?: string; yes?: boolean; config?: string }): Promise<Project> {
  return (await import("./project.ts")).openProject(env, { yes, mayCreateFile: config !== undefined });
}

export const program = new Command("edgewise")
  .description("Run, deploy and manage Edgewise, a Discord bot on Cloudflare Workers.")
  .version(manifest.version)
  .showHelpAfterError("Run the command with --help to see how to use it.")
  .configureHelp({ showGlobalOptions: true })
  .option(
    "-e, --env <name>",
    "manage another bot, whose variables are in .dev.vars.<name>",
    createPatternParser(/^[a-z0-9]([a-z0-9-]{0,38}[a-z0-9])?$/, "Use up to 40 lowercase letters, digits and dashes."),
  )
  .hook("preAction", (root, command) => {
    command.setOptionValue("env", root.getOptionValue("env"));
  });

const urlOption = new Option(
  "--url <url>",
  "the Worker's URL (default: taken from the interactions endpoint)",
).argParser(parseWorkerUrl);

program
  .command("dev")
  .description("run the bot locally in a playground, no accounts needed")
  .option("--live", "use the real Discord bot and database from .dev.vars instead of the playground")
  .addOption(new Option("--port <number>", "the port to listen on").env("PORT").default(8788).argParser(parsePort))
  .action(async (options) => (await import("./commands/dev.ts")).dev(options));

program
  .command("new")
  .description("create a feature with a test, and add it to edgewise.config.ts")
  .argument("<name...>", "the feature's name, such as suggestion-box")
  .option("--skip-config", "don't add the feature to the config")
  .action(async (words, options) => (await import("./commands/new.ts")).createFeature(words.join(" "), options));

program
  .command("init")
  .description("set up a bot: enter its token and database URL, and create its config files")
  .option("--token <token>", "the bot token")
  .option("--database-url <url>", "the Neon connection string")
  .option("--client-secret <secret>", "the OAuth2 client secret, which enables the dashboard")
  .action(async (options) => (await import("./commands/init.ts")).init(options));

program
  .command("deploy")
  .description("migrate the database, deploy to Cloudflare, register the commands and connect Discord")
  .option("--dry-run", "run the checks and show each step without deploying anything")
  .option("--no-intents", "don't enable the privileged intents")
  .option("--url <url>", "the Worker's URL (default: the one that Wrangler reports)", parseWorkerUrl)
  .action(async (options) => (await import("./commands/deploy.ts")).deploy(await loadProject(options), options));

program
  .command("companion")
  .description("run the companion, which the bot needs for chat events and voice")
  .option("--compose", "write a Docker Compose file for the companion instead of running it")
  .addOption(urlOption)
  .action(async (options) => (await import("./commands/companion.ts")).companion(options));

program
  .command("build")
  .description("check edgewise.config.ts and bundle the Worker (Wrangler runs this before each deploy)")
  .action(async () => (await import("./commands/build.ts")).build());

program
  .command("inspect", { hidden: true })
  .action(async () => (await import("../config/inspect.ts")).answerInspection());

program
  .command("register")
  .description("register the bot's commands with Discord and show what changed")
  .option("--guild <id>", "register them in one server instead of globally", parseGuildId)
  .option("--clear", "remove the registered commands")
  .option("--dry-run", "show the changes without making them")
  .action(async (options) => (await import("./commands/register.ts")).register(await loadProject(options), options));

program
  .command("migrate")
  .description("apply pending database migrations")
  .option("--dry-run", "list the pending migrations without applying them")
  .action(async (options) =>
    (await import("./commands/migrate.ts")).migrateDatabase(await loadProject(options), options),
  );

program
  .command("generate")
  .description("write a migration for the changes to a feature's schema.ts")
  .argument("<folder>", "the feature's folder")
  .option("--name <name>", "a few words for the migration's file name")
  .option("--empty", "write an empty migration, for SQL of your own")
  .action(async (folder, options) => (await import("./commands/generate.ts")).generateMigration(folder, options));

program
  .command("doctor")
  .description("check a deployed bot for problems and suggest fixes")
  .addOption(urlOption)
  .action(async (options) => (await import("./commands/doctor.ts")).doctor(await loadProject(options), options));

program
  .command("backup")
  .description("back up the database to a file")
  .argument("[file]", "the file to create (default: edgewise-<time>.backup.jsonl)")
  .action(async (file, options) => (await import("./commands/backup.ts")).backup(await loadProject(options), file));

program
  .command("restore")
  .description("replace all data with a backup and reload the Worker")
  .argument("<file>", "a file created by `edgewise backup`")
  .option("-y, --yes", "don't ask for confirmation")
  .addOption(urlOption)
  .action(async (file, options) =>
    (await import("./commands/restore.ts")).restoreBackup(await loadProject(options), file, options),
  );

program
  .command("reload")
  .description("make the Worker reload its settings and timers from the database")
  .addOption(urlOption)
  .action(async (options) => (await import("./commands/reload.ts")).reload(await loadProject(options), options));

program
  .command("import")
  .description("import the config files or the database of a discord-bot-rs bot")
  .option("--config <folder>", "the folder that contains the old bot's config.toml and .env")
  .option("--database <url>", "the URL of the old bot's PostgreSQL database, which won't be modified")
  .option("--schema <name>", "the old bot's DB_SCHEMA", "public")
  .option(
    "--guild <id>",
    "the server to import (default: the old GUILD_ID with --config, all servers with --database)",
    parseGuildId,
  )
  .addOption(
    new Option("--overwrite", "replace existing settings and variables with the old bot's").conflicts("database"),
  )
  .option("--dry-run", "show what would be imported without changing anything")
  .addOption(urlOption)
  .action(async (options) => (await import("./commands/import.ts")).importOldBot(await loadProject(options), options));

const settings = program
  .command("settings")
  .description("export or apply a server's settings and rules as a TOML file");
const guildOption = new Option("--guild <id>", "the server's ID").argParser(parseGuildId).makeOptionMandatory();

settings
  .command("export")
  .description("export a server's settings and rules")
  .argument("[file]", "the file to write (default: standard output)")
  .addOption(guildOption)
  .addOption(urlOption)
  .action(async (file, options) =>
    (await import("./commands/settings.ts")).exportSettings(await loadProject(options), file, options),
  );

settings
  .command("apply")
  .description("apply the settings and rules in a file, and reload the Worker")
  .argument("<file>", "a full or partial file in the format that `settings export` writes")
  .addOption(guildOption)
  .addOption(urlOption)
  .action(async (file, options) =>
    (await import("./commands/settings.ts")).applySettings(await loadProject(options), file, options),
  );

const servers = program.command("servers").description("manage the data of servers that the bot was removed from");

servers
  .command("removed")
  .description("list removed servers whose data is still stored")
  .addOption(urlOption)
  .action(async (options) =>
    (await import("./commands/servers.ts")).listRemovedServers(await loadProject(options), options),
  );

servers
  .command("delete")
  .description("permanently delete all data for a server that the bot is no longer in")
  .argument("<id>", "the server's ID", parseGuildId)
  .option("-y, --yes", "don't ask for confirmation")
  .addOption(urlOption)
  .action(async (id, options) =>
    (await import("./commands/servers.ts")).deleteServerData(await loadProject(options), id, options),
  );

program
  .command("translate")
  .description("write a feature's texts to its translation files, and check them")
  .argument("<folder>", "the feature's folder")
  .argument("[language]", "Discord's code for a language to add, such as fr or pt-BR")
  .option("--check", "change nothing, and fail if a translation is missing or wrong")
  .action(async (folder, locale, options) =>
    (await import("./commands/translate.ts")).translateFeature(folder, { ...options, locale }),
  );
