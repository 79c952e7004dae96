import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { getRequestListener } from "@hono/node-server";
import type { APIInteraction } from "discord-api-types/v10";
import { verifyKey } from "discord-interactions";
import { test as base } from "vitest";
import { type Dispatch, type Guild, type Reply, startDiscord, type Wait } from "./index.ts";

type Handler = (interaction: APIInteraction) => unknown;

export const discord = await startDiscord({ conformanceData: "", interimText: "…" });

/** The interactions that reached the endpoint, newest first. */
export const received: APIInteraction[] = [];

let handler: Handler = () => undefined;

const endpoint = createServer(getRequestListener(answer, { overrideGlobalObjects: false })).listen(0, "127.0.0.1");
await once(endpoint, "listening");

export const endpointUrl = `http://127.0.0.1:${(endpoint.address() as AddressInfo).port}/`;
discord.interactionsUrl = endpointUrl;

// Test files share this module, so both servers live as long as the process.
endpoint.unref();
discord.server.unref();

async function answer(request: Request): Promise<Response> {
  const body = await request.text();
  const header = (name: string): string => request.headers.get(`x-signature-${name}`) ?? "";
  const genuine = await verifyKey(body, header("ed25519"), header("timestamp"), discord.publicKey);
  if (!genuine && !request.url.endsWith("/gullible")) return new Response(null, { status: 401 });
  const interaction: APIInteraction = JSON.parse(body);
  received.unshift(interaction);
  const response = interaction.type === 1 ? { type: 1 } : await handler(interaction);
  return response instanceof Response ? response : Response.json(response);
}

/** Sets the endpoint's response: JSON, or a function that returns JSON or a `Response`. */
export function respond(response: Handler | object): void {
  handler = (interaction) => (typeof response === "function" ? response(interaction) : response);
}

/** Has `member` run `/test`, which the endpoint answers as given. */
export function ask(guild: Guild, response: Handler | object, wait?: Wait): Promise<Reply> {
  respond(response);
  return guild.member.run("test", {}, wait);
}

/** A REST call as the bot, such as `api("GET /users/@me")`. */
export async function api(
  call: string,
  body?: unknown,
  headers: object = {},
): Promise<{ status: number; body: unknown; headers: Headers }> {
  const [method, path] = call.split(" ");
  const isForm = body instanceof FormData;
  const response = await fetch(`${discord.apiBase}/v10${path}`, {
    method,
    body: isForm ? body : JSON.stringify(body),
    headers: {
      authorization: `Bot ${discord.token}`,
      "user-agent": "DiscordBot (https://example.com, 1)",
      ...(!isForm && { "content-type": "application/json" }),
      ...headers,
    },
  });
  const isJson = response.headers.get("content-type")?.includes("json");
  return {
    status: response.status,
    headers: response.headers,
    body: await (isJson ? response.json() : response.text()),
  };
}

/** Discord's error code for a call, or "ok". The call is never rate limited. */
export async function outcome(...call: Parameters<typeof api>): Promise<unknown> {
  discord.rateLimits.reset();
  const { status, body } = await api(...call);
  return status < 300 ? "ok" : Reflect.get(Object(body), "code");
}

export function multipart(json: object, ...files: File[]): FormData {
  const form = new FormData();
  form.set("payload_json", JSON.stringify(json));
  for (const [index, file] of files.entries()) form.set(`files[${index}]`, file);
  return form;
}

export const test = base.extend<{ guild: Guild; dispatches: Dispatch[] }>({
  guild: async ({ task }, use) => {
    discord.rateLimits.reset();
    discord.takeViolations();
    discord.registerCommands([{ name: "test", description: "Test" }]);
    await use(discord.createGuild({ name: task.name }));
  },
  dispatches: async ({ guild }, use) => {
    const seen: Dispatch[] = [];
    const keep = (dispatch: Dispatch): void => void seen.push(dispatch);
    guild.world.events.on("dispatch", keep);
    await use(seen);
    guild.world.events.off("dispatch", keep);
  },
});
