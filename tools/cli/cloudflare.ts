import { existsSync } from "node:fs";
import { mkdtempDisposable, readFile, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as z from "zod";
import { BUILT_ENTRY } from "../build/output.ts";
import { OperatorError } from "../operator-error.ts";
import { runWrangler } from "../wrangler.ts";
import { detail } from "./output.ts";
import type { Project } from "./project.ts";
import { getConfigPath, readOperatorConfig } from "./wrangler-config.ts";
import { listBundlerKeys } from "./wrangler-keys.ts";

/** wrangler exits with 0 even if the user declines a prompt, so we check that it recorded a version. */
const deployRecordSchema = z.object({
  type: z.literal("deploy"),
  version_id: z.string(),
  targets: z.array(z.string()).default([]),
});

async function buildDeployArguments(project: Project): Promise<string[]> {
  const path = getConfigPath(project);
  const config = await readOperatorConfig(path);
  // A clone's wrangler.toml names the source, so that it works from any folder. Our own bundle starts faster.
  const canUseOwnBundle = !config.no_bundle && listBundlerKeys(config, project.directory).length === 0;
  const bundle = canUseOwnBundle ? [BUILT_ENTRY, "--no-bundle", "--no-minify"] : [];
  // The empty --env stops a CLOUDFLARE_ENV in the shell from selecting another Worker.
  return ["deploy", ...bundle, "--config", path, "--env="];
}

/** Builds the Worker and checks its configuration, which needs no account. Returns the size that wrangler reports. */
export async function buildWorker(project: Project): Promise<string> {
  const args = await buildDeployArguments(project);
  const { ok, output } = await runWrangler([...args, "--dry-run"], { cwd: project.directory });
  if (!ok)
    throw new OperatorError(`Wrangler couldn't build the Worker:\n${output}`, "Fix the errors above and try again.");
  return output.match(/Total Upload: (.*)/)?.[1] ?? "size unknown";
}

/** Uploads the code and its secrets as one version, and returns the Worker's URL if it has one. */
export async function deployWorker(project: Project): Promise<string | undefined> {
  const args = await buildDeployArguments(project);
  // Only the current user can open this folder.
  await using folder = await mkdtempDisposable(join(tmpdir(), "edgewise-deploy-"));
  const secrets = join(folder.path, "secrets.json");
  const records = join(folder.path, "records.ndjson");
  await writeFile(secrets, JSON.stringify(project.variables), { mode: 0o600 });
  // Ctrl-C reaches wrangler too. We ignore it, so that we can still delete the secrets file after wrangler exits.
  const ignoreSignal = (): void => {};
  process.on("SIGINT", ignoreSignal);
  const { ok, output } = await runWrangler([...args, "--secrets-file", secrets], {
    cwd: project.directory,
    env: { WRANGLER_OUTPUT_FILE_PATH: records },
    interactive: process.stdin.isTTY && process.stdout.isTTY,
  }).finally(() => process.off("SIGINT", ignoreSignal));
  if (output) detail(output);
  const lines = existsSync(records) ? (await readFile(records, "utf8")).trim().split("\n") : [];
  const deployed = lines.map((line) => deployRecordSchema.safeParse(JSON.parse(line)).data).find(Boolean);
  if (!ok || !deployed) {
    throw new OperatorError(
      "Wrangler didn't deploy the Worker. See its output above for the reason.",
      "If you aren't logged in to Cloudflare, run `npx wrangler login` or set CLOUDFLARE_API_TOKEN. Then deploy again.",
    );
  }
  return findWorkerUrl(deployed.targets);
}

/** wrangler lists URLs, routes and schedules together. A custom domain is preferred over workers.dev. */
export function findWorkerUrl(targets: string[]): string | undefined {
  const domain = targets.map((target) => target.match(/^([\w.-]+) \(custom domain/)?.[1]).find(Boolean);
  return domain ? `https://${domain}` : targets.find((target) => target.startsWith("https://"));
}
