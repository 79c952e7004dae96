import { setTimeout as sleep } from "node:timers/promises";
import * as z from "zod";
import { getErrorMessage, OperatorError } from "../operator-error.ts";
import { openApplication } from "./application.ts";
import type { DiscordApplication } from "./discord.ts";
import { detail, toTerminalText } from "./output.ts";
import { formatCommand, type Project, requireVariable } from "./project.ts";

const TIMEOUT_MS = 60_000;
/** A new workers.dev name can take a minute or two to resolve and get its certificate. */
const STARTUP_TIMEOUT_MS = 120_000;
const RETRY_MS = 3_000;

const healthSchema = z.object({
  status: z.literal("ok"),
  companion: z.string().optional(),
  refusedIntents: z.array(z.string()).default([]),
});
const serverSchema = z.object({
  id: z.string(),
  name: z.string(),
  problems: z.array(z.string()),
  tips: z.array(z.string()).default([]),
});
const pageSchema = z.object({ next: z.string().nullable(), servers: z.array(serverSchema).default([]) });
const failureSchema = z.object({ error: z.string() });

const names = z.array(z.string());
const appliedSchema = z.object({ added: names, changed: names, removed: names, warnings: names });

const problems = z.array(z.object({ path: names, message: z.string() }));
const readingSchema = z.object({ values: z.record(z.string(), z.unknown()), errors: problems, warnings: problems });
const readingsSchema = z.object({ readings: z.record(z.string(), readingSchema), roleWarnings: names });
const blockSchema = z.object({ reason: z.enum(["ip-ban", "invalid-token"]), until: z.iso.datetime() });
const removedSchema = z.object({ id: z.string(), removedAt: z.iso.datetime(), deleteAt: z.iso.datetime().nullable() });

export type DiscordBlock = z.output<typeof blockSchema>;
export type Health = z.output<typeof healthSchema>;
export type ServerReport = z.output<typeof serverSchema>;

/** Returns the URL of the Worker that Discord sends this application's interactions to. */
export function getWorkerUrl({ details }: DiscordApplication): string | undefined {
  return details.interactions_endpoint_url?.replace(/\/interactions\/?$/, "") || undefined;
}

/** Finds the Worker at `url`, or else at Discord's interactions endpoint. Returns `undefined` if it is not deployed. */
export async function findWorker(project: Project, url?: string): Promise<DeployedWorker | undefined> {
  const workerUrl = url ?? getWorkerUrl(await openApplication(project));
  return workerUrl === undefined ? undefined : new DeployedWorker(project, workerUrl);
}

export async function requireWorker(project: Project, url?: string): Promise<DeployedWorker> {
  const worker = await findWorker(project, url);
  if (worker) return worker;
  throw new OperatorError(
    "This command needs the Worker, which isn't deployed yet.",
    `Run ${formatCommand(project, "deploy")}.`,
  );
}

/** The CLI's client for a running Worker. */
export class DeployedWorker {
  readonly url: string;
  readonly #project: Project;
  #verified: Promise<Health> | undefined;

  constructor(project: Project, url: string) {
    this.#project = project;
    this.url = url;
  }

  async health(): Promise<Health> {
    return this.#parseResponse("/health", await this.#fetch("/health"), healthSchema);
  }

  async waitUntilHealthy(): Promise<void> {
    const deadline = Date.now() + STARTUP_TIMEOUT_MS;
    for (let attempt = 0; ; attempt++) {
      try {
        return void (await this.health());
      } catch (error) {
        if (Date.now() > deadline) throw error;
        if (attempt === 0) detail(`Waiting up to two minutes for the Worker to come online. ${getErrorMessage(error)}`);
        await sleep(RETRY_MS);
      }
    }
  }

  async reload(): Promise<void> {
    await this.#fetchAllPages("POST", "/operator/reload");
  }

  checkServers(): Promise<ServerReport[]> {
    return this.#fetchAllPages("GET", "/operator/check");
  }

  fetchRules(guildId: string): Promise<object[]> {
    return this.#callOperator(`/operator/rules/${guildId}`, { method: "GET" }, z.array(z.looseObject({})));
  }

  replaceRules(guildId: string, rules: readonly object[]): Promise<z.output<typeof appliedSchema>> {
    return this.#callOperator(
      `/operator/rules/${guildId}`,
      { method: "PUT", body: JSON.stringify(rules) },
      appliedSchema,
    );
  }

  /** Has the Worker validate settings against the server's roles and channels, without saving them. */
  readSettings(guildId: string, written: object): Promise<z.output<typeof readingsSchema>> {
    const request = { method: "POST", body: JSON.stringify(written) };
    return this.#callOperator(`/operator/settings/${guildId}/read`, request, readingsSchema);
  }

  /** Returns why Discord is refusing all of the Worker's requests, or `null` if it is not. */
  async fetchDiscordBlock(): Promise<DiscordBlock | null> {
    const schema = z.object({ block: blockSchema.nullable() });
    return (await this.#callOperator("/operator/discord", { method: "GET" }, schema)).block;
  }

  async fetchRemovedServers(): Promise<z.output<typeof removedSchema>[]> {
    const schema = z.object({ servers: z.array(removedSchema) });
    return (await this.#callOperator("/operator/removed", { method: "GET" }, schema)).servers;
  }

  /** Returns how many database rows the server had. */
  async deleteServer(guildId: string): Promise<number> {
    const schema = z.object({ rows: z.number() });
    return (await this.#callOperator(`/operator/servers/${guildId}`, { method: "DELETE" }, schema)).rows;
  }

  async #fetchAllPages(method: string, path: string): Promise<ServerReport[]> {
    const servers = [];
    let query = "";
    do {
      const page = await this.#callOperator(path + query, { method }, pageSchema);
      servers.push(...page.servers);
      query = page.next ? `?${new URLSearchParams({ after: page.next })}` : "";
    } while (query);
    return servers;
  }

  async #callOperator<Body>(path: string, init: RequestInit, schema: z.ZodType<Body>): Promise<Body> {
    // Send the token only to a URL that has passed Edgewise's health check.
    this.#verified ??= this.health();
    await this.#verified;
    const headers = { authorization: `Bearer ${requireVariable(this.#project, "OPERATOR_TOKEN")}` };
    const response = await this.#fetch(path, { ...init, headers });
    if ([401, 403].includes(response.status)) {
      throw new OperatorError(
        "The Worker rejected OPERATOR_TOKEN.",
        `Run ${this.#deployCommand} to upload the current token.`,
      );
    }
    if (response.status === 404) {
      throw new OperatorError(
        "The Worker is running an older release that doesn't support this command.",
        `Run ${this.#deployCommand}.`,
      );
    }
    const isRefusal = [400, 409, 413].includes(response.status);
    const refusal = isRefusal && failureSchema.safeParse(await response.json().catch(() => undefined)).data;
    if (refusal) {
      const lines = refusal.error.split("\n").map(toTerminalText);
      throw new OperatorError(lines.join("\n"), "Fix the problem and try again.");
    }
    return this.#parseResponse(path, response, schema);
  }

  get #deployCommand(): string {
    return formatCommand(this.#project, "deploy");
  }

  #fetch(path: string, init?: RequestInit): Promise<Response> {
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    return fetch(this.url + path, { ...init, signal, redirect: "manual" }).catch((error: unknown) => {
      const reason = getErrorMessage(error instanceof Error ? (error.cause ?? error) : error);
      throw new OperatorError(
        `Couldn't reach ${this.url}: ${reason}.`,
        `Check your network, or run ${this.#deployCommand}.`,
      );
    });
  }

  async #parseResponse<Body>(path: string, response: Response, schema: z.ZodType<Body>): Promise<Body> {
    const body: unknown = await response.json().catch(() => undefined);
    const parsed = schema.safeParse(body);
    if (response.ok && parsed.success) return parsed.data;
    const reason = failureSchema.safeParse(body).data?.error ?? "the response doesn't look like it came from Edgewise.";
    throw new OperatorError(
      `${this.url}${path} responded with ${response.status}: ${reason}`,
      `Run ${this.#deployCommand}. If that doesn't help, check the Worker's logs with \`npx wrangler tail\`.`,
    );
  }
}
