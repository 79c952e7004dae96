import type { HttpBindings } from "@hono/node-server";
import { type Context, Hono } from "hono";
import { createOAuthApp } from "../oauth/app.ts";
import type { Payload } from "../rules/message.ts";
import { readPayload } from "../rules/payload.ts";
import { DiscordError, refuse } from "../world/errors.ts";
import type { LogEntry } from "../world/events.ts";
import type { Faults } from "../world/faults.ts";
import type { World } from "../world/world.ts";
import { Call } from "./call.ts";
import { applyFault, findAffectedGuilds } from "./faults.ts";
import type { Answer, RateLimits } from "./rate-limits.ts";
import { type Route, route } from "./route.ts";
import { routes } from "./routes/index.ts";

const PREFIX = "/api/v10";

type Env = { Bindings: HttpBindings };

interface Services {
  world: World;
  faults: Faults;
  rateLimits: RateLimits;
}

interface Incoming {
  request: Pick<LogEntry, "method" | "path" | "query" | "body" | "guildId">;
  params: Record<string, string>;
  headers: Headers;
  payload: Promise<Payload>;
}

export function createApp(services: Services): Hono<Env> {
  // Clients send @me and @original both escaped and plain.
  const app = new Hono<Env>({ getPath: (request) => new URL(request.url).pathname.replaceAll("%40", "@") });
  app.get("/attachments/:id/:name", (context) => {
    const file = services.world.files.get(context.req.param("id"));
    const isForWorkers = services.world.ephemeralFiles.has(context.req.param("id"));
    if (context.req.header("cf-worker") && !isForWorkers) return context.text("This content is not available.", 403);
    // A user's upload must never run as a page.
    return file ? new Response(file, { headers: { "content-security-policy": "sandbox" } }) : context.notFound();
  });
  app.get("/avatars/:user/:file", (context) => {
    const avatar = services.world.users.get(context.req.param("user"))?.avatar;
    if (!avatar?.png || context.req.param("file") !== `${avatar.hash}.png`) return context.notFound();
    return context.body(avatar.png, 200, { "content-type": "image/png" });
  });
  app.route("/", createOAuthApp(services.world));
  for (const known of routes) app.on(known.method, PREFIX + known.path, (context) => serve(services, known, context));
  const unknown = { ...route("ALL /*", () => refuse("unknownRoute")), anonymous: true };
  app.all("/api/*", (context) => serve(services, unknown, context));
  return app;
}

async function serve(services: Services, route: Route, { req, env }: Context<Env>): Promise<Response> {
  const { world, faults } = services;
  const time = world.now();
  const params: Record<string, string> = req.param();
  // An unreadable body is refused later, once the call has passed its faults, authentication and rate limit.
  const payload = readPayload(req.raw);
  const body = (await payload.catch(() => undefined))?.body;
  // The caller disconnected while sending, so there is no complete call to validate.
  if (env.incoming.destroyed && !env.incoming.complete) return toResponse({ status: 0 });
  const guilds = findAffectedGuilds(world, params, body);
  const request = {
    method: req.method,
    path: req.path.replace(PREFIX, ""),
    query: Object.fromEntries(new URL(req.url).searchParams),
    body,
    guildId: guilds[0]?.id,
  };
  const target = { ...request, usesToken: !route.anonymous };
  let fault = faults.claim(target);
  for (const guild of guilds) fault ??= guild.faults.claim(target);
  const apply = (): Promise<Answer> => execute(services, route, { request, params, payload, headers: req.raw.headers });
  const answer = await (fault ? applyFault(fault, apply, world.now) : apply());
  const duration = world.now() - time;
  world.record({ kind: "rest", ...request, status: answer.status, response: answer.body, time, duration });
  if (answer.status === 0) env.incoming.socket.destroy();
  return toResponse(answer);
}

async function execute({ world, rateLimits }: Services, route: Route, incoming: Incoming): Promise<Answer> {
  const { request, params, headers } = incoming;
  let problem: string | undefined;
  let allowance: Answer | undefined;
  try {
    if (!/^DiscordBot \(.+, .+\)/.test(headers.get("user-agent") ?? "")) refuse("badUserAgent");
    if (!route.anonymous && headers.get("authorization") !== `Bot ${world.application.token}`) refuse("unauthorized");
    allowance = rateLimits.take(route, params);
    if (allowance.status === 429) return allowance;
    problem = world.openApi?.check(request);
    const reason = headers.get("x-audit-log-reason");
    const call = new Call(world, { params, query: request.query, payload: await incoming.payload, reason });
    const result = await route.handle(call);
    if (result === undefined) return { ...allowance, status: 204 };
    // Copied now, because the state may change while a fault delays the response.
    return { ...allowance, body: JSON.parse(JSON.stringify(result)) };
  } catch (error) {
    if (error instanceof DiscordError) {
      if (error.malformed) problem = error.message;
      return { ...allowance, status: error.status, body: error.body };
    }
    problem = `The simulator failed: ${error instanceof Error ? error.stack : error}`;
    return { status: 500, body: { code: 0, message: "500: Internal Server Error" } };
  } finally {
    if (problem) world.report({ source: `${request.method} ${request.path}`, problem, guildId: request.guildId });
  }
}

function toResponse({ status, body, headers }: Answer): Response {
  if (body === undefined) return new Response(null, { status: 204, headers });
  if (typeof body !== "string") return Response.json(body, { status, headers });
  return new Response(body, { status, headers: { ...headers, "content-type": "text/html; charset=UTF-8" } });
}
