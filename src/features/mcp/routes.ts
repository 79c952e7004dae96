import { minute, second } from "edgewise";
import { bearer, limitBody, type RouteScope, type Routes, sharedProcedure } from "edgewise/http";
import { Hono, type MiddlewareHandler } from "hono";
import { mcpVariables } from "./variables.ts";

const rpcError = (message: string): object => ({ jsonrpc: "2.0", id: null, error: { code: -32000, message } });

const requireEnabled: MiddlewareHandler<RouteScope> = async (c, next) =>
  mcpVariables.read(c.var.app.config).MCP_AUTH_TOKEN
    ? next()
    : c.json(rpcError("MCP is turned off. Set MCP_AUTH_TOKEN to turn it on"), 404);

const authenticate = bearer((config) => mcpVariables.read(config).MCP_AUTH_TOKEN);

/** The MCP specification requires this, so that another website cannot make calls through a visitor's browser. */
const sameOriginOnly: MiddlewareHandler<RouteScope> = async (c, next) => {
  const origin = c.req.header("Origin");
  return origin === undefined || origin === new URL(c.req.url).origin
    ? next()
    : c.json(rpcError("Invalid Origin"), 403);
};

const maxRequestsPerMinute = 1200;
// This counts only one isolate's requests, so it is a rough limit. Each server's object counts its calls exactly.
let usage = { resetsAt: 0, requests: 0 };

const rateLimit: MiddlewareHandler<RouteScope> = async (c, next) => {
  const now = Date.now();
  if (now >= usage.resetsAt) usage = { resetsAt: now + minute, requests: 0 };
  if (++usage.requests <= maxRequestsPerMinute) return next();
  const retryAfter = String(Math.ceil((usage.resetsAt - now) / second));
  return c.json(rpcError("Too many requests"), 429, { "Retry-After": retryAfter });
};

// The SDK enforces the real limit of 64 KiB. We accept more here so that the body is read in full first. Otherwise a
// client that is still uploading may see a connection reset instead of the 413.
const bodySizeLimit = limitBody(1024 * 1024, (c) => c.json(rpcError("The request body must be at most 64 KiB"), 413));

interface HttpMessage {
  readonly headers: [string, string][];
  readonly body: ArrayBuffer;
}

/**
 * Runs in an object, because the SDK and the tool schemas need more than the Worker's 10 ms of CPU on the Free plan.
 */
export const serveRequest = sharedProcedure({
  name: "mcp.serve",
  object: "mcp",
  async run(ctx, { url, ...request }: HttpMessage & { url: string }): Promise<HttpMessage & { status: number }> {
    const { serve } = await import("./server.ts");
    const response = await serve(ctx, new Request(url, { ...request, method: "POST" }));
    return { status: response.status, headers: [...response.headers], body: await response.arrayBuffer() };
  },
});

export const routes: Routes = new Hono<RouteScope>()
  .use("/mcp", requireEnabled, sameOriginOnly, authenticate, rateLimit)
  .post("/mcp", bodySizeLimit, async (c) => {
    const request = { url: c.req.url, headers: [...c.req.raw.headers], body: await c.req.arrayBuffer() };
    const { body, ...head } = await serveRequest.call(c.var.app, request);
    return new Response(body, head);
  })
  .all("/mcp", (c) => c.json(rpcError("Method not allowed"), 405, { Allow: "POST" }));
