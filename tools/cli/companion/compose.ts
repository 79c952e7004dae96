import { existsSync, mkdirSync, realpathSync } from "node:fs";
import { basename, isAbsolute } from "node:path";
import { formatPath } from "../../config/paths.ts";
import { packagePath } from "../../package.ts";
import type { Variables } from "../dev-vars.ts";
import { ignoreInGit } from "../gitignore.ts";
import { done, warn } from "../output.ts";
import { formatCommand } from "../project.ts";
import { readTextFile, writeTextFile } from "../text-file.ts";

/** The files that `docker compose` finds without --file. */
const DEFAULT_FILES = ["compose.yaml", "compose.yml", "docker-compose.yaml", "docker-compose.yml"];
const COOKIES_IN_CONTAINER = "/cookies.txt";

/** Writes the compose file unless it exists, and updates the separate file that holds its secrets. */
export function writeComposeFiles(env: string | undefined, variables: Variables): void {
  const secretsFile = `.edgewise/${env ? `companion-${env}` : "companion"}.env`;
  ignoreInGit(process.cwd());
  mkdirSync(".edgewise", { recursive: true });
  writeTextFile(secretsFile, formatSecrets(env, variables), 0o600);
  done(`Saved the companion's variables to ${secretsFile}, which is listed in .gitignore`);

  const file = chooseComposeFile(env, secretsFile);
  const existing = readTextFile(file);
  const volume = variables.YTDLP_COOKIES && formatCookieVolume(variables.YTDLP_COOKIES);
  if (existing === undefined) {
    writeTextFile(file, formatCompose(env, secretsFile, volume));
    done(`Wrote ${file}, which holds no secrets and is yours to edit`);
  } else {
    done(`Kept ${file} as it is`);
    if (!existing.includes(secretsFile))
      warn(`${file} doesn't use ${secretsFile}.`, "Add it under env_file, or delete the file and run this again.");
    if (volume && !existing.includes(volume))
      warn(`${file} doesn't mount the file in YTDLP_COOKIES.`, `Add "${volume}" under volumes.`);
  }
  const fileOption = DEFAULT_FILES.includes(file) ? "" : ` --file ${file}`;
  console.log(`\nTo start or update the companion, run \`docker compose${fileOption} up --detach --build\``);
}

/** If the folder already has a compose file for something else, ours must neither replace nor hide it. */
function chooseComposeFile(env: string | undefined, secretsFile: string): string {
  if (env) return `compose.${env}.yaml`;
  const existing = [...DEFAULT_FILES, "compose.edgewise.yaml"].filter((file) => existsSync(file));
  const ours = existing.find((file) => readTextFile(file)?.includes(secretsFile));
  return ours ?? (existing.length > 0 ? "compose.edgewise.yaml" : "compose.yaml");
}

function formatSecrets(env: string | undefined, variables: Variables): string {
  // The image's health check expects the default port.
  const { HEALTH_PORT: _port, ...values } = variables;
  if (values.YTDLP_COOKIES) values.YTDLP_COOKIES = COOKIES_IN_CONTAINER;
  // Compose takes a value in single quotes literally, including any dollar signs.
  const lines = Object.entries(values).map(([name, value]) => `${name}='${value.replaceAll("'", "\\'")}'\n`);
  return `# ${formatCommand({ env }, "companion --compose")} overwrites this file. Don't commit it.\n${lines.join("")}`;
}

function formatCookieVolume(path: string): string {
  const relative = formatPath(path);
  return `${isAbsolute(relative) ? "" : "./"}${relative}:${COOKIES_IN_CONTAINER}:ro`;
}

function formatCompose(env: string | undefined, secretsFile: string, volume: string | undefined): string {
  const name = ["edgewise", basename(process.cwd()), env].filter(Boolean).join("-");
  // The path under node_modules stays the same after an upgrade, even where it is only a link.
  const link = "node_modules/edgewise";
  const context = existsSync(link) && realpathSync(link) === packagePath() ? link : formatPath(packagePath()) || ".";
  return `# Edgewise's companion. It's built from the installed version, so run \`docker compose up\` with --build after an upgrade.
# After changing a variable, run ${formatCommand({ env }, "companion --compose")} first. It never overwrites this file.
name: ${name.toLowerCase().replace(/[^a-z0-9_-]+/g, "-")}

services:
  companion:
    build:
      context: ${JSON.stringify(context)}
      dockerfile: worker-voice/Dockerfile
    env_file: ${secretsFile}
${volume ? `    volumes:\n      - ${JSON.stringify(volume)}\n` : ""}    init: true
    restart: unless-stopped
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    logging:
      driver: local
`;
}
