import { type Context, Hono } from "hono";
import { TOKEN_SECONDS, type Token } from "../world/oauth.ts";
import type { World } from "../world/world.ts";
import { type Authorization, consentPage, refusalPage } from "./consent.ts";

const SCOPES = ["identify", "guilds"];

/** The authorization code and client credentials grants, and the two routes that accept a user's token. */
export function createOAuthApp(world: World): Hono {
  const { oauth } = world.application;
  return new Hono()
    .on(["GET", "POST"], "/oauth2/authorize", async (c) => {
      const asked = readAuthorization(world, c.req.query());
      // Discord never redirects to a URL that it could not verify.
      if (typeof asked === "string") return c.html(refusalPage(asked), 400);
      if (c.req.method === "GET") return c.html(consentPage(world, asked));
      const user = world.users.get(String((await c.req.parseBody()).user));
      const back = new URL(asked.redirectUri);
      if (user && !user.bot) back.searchParams.set("code", oauth.issueCode({ ...asked, user }));
      else back.searchParams.set("error", "access_denied");
      if (asked.state !== undefined) back.searchParams.set("state", asked.state);
      return c.redirect(back, 303);
    })
    .post("/api/v10/oauth2/token", (c) => exchange(world, c))
    .get("/api/v10/users/@me/:list?", async (c, next) => {
      const token = c.req.header("authorization")?.match(/^Bearer (.+)/)?.[1];
      if (token === undefined) return next();
      const grant = oauth.findGrant(token);
      const scope = c.req.param("list") ?? "identify";
      if (!grant?.scopes.includes(scope)) return c.json({ code: 0, message: "401: Unauthorized" }, 401);
      return c.json(scope === "guilds" ? listGuilds(world, grant.user.id) : grant.user.toJSON());
    });
}

/** Returns the request, or a description of what is wrong with it. */
function readAuthorization({ application }: World, query: Partial<Record<string, string>>): Authorization | string {
  const { client_id, response_type, redirect_uri: redirectUri = "", scope = "", state } = query;
  const scopes = scope.split(" ");
  if (client_id !== application.id) return "Unknown Application";
  if (!application.oauth.redirectUris.includes(redirectUri)) return "Invalid OAuth2 redirect_uri";
  if (response_type !== "code") return "Invalid response_type";
  return scopes.every((each) => SCOPES.includes(each)) ? { redirectUri, scopes, state } : "Invalid scope";
}

async function exchange({ application }: World, c: Context): Promise<Response> {
  if (!c.req.header("content-type")?.startsWith("application/x-www-form-urlencoded")) {
    return c.json({ error: "invalid_request" }, 400);
  }
  const form = new URLSearchParams(await c.req.text());
  const basic = c.req.header("authorization")?.match(/^Basic (.+)/)?.[1];
  const client = basic ? String(Buffer.from(basic, "base64")) : `${form.get("client_id")}:${form.get("client_secret")}`;
  if (client !== `${application.id}:${application.oauth.clientSecret}`) return c.json({ error: "invalid_client" }, 401);
  if (form.get("grant_type") === "client_credentials") {
    const scopes = form.get("scope")?.split(" ") ?? [];
    return tokenResponse(c, application.oauth.issueToken({ user: application.owner, scopes }));
  }
  if (form.get("grant_type") !== "authorization_code") return c.json({ error: "unsupported_grant_type" }, 400);
  const redeemed = application.oauth.redeem(form.get("code") ?? "", form.get("redirect_uri"));
  return redeemed ? tokenResponse(c, redeemed) : c.json({ error: "invalid_grant" }, 400);
}

function tokenResponse(c: Context, { token, scopes }: Token): Response {
  return c.json({ access_token: token, token_type: "Bearer", expires_in: TOKEN_SECONDS, scope: scopes.join(" ") });
}

function listGuilds(world: World, userId: string): object[] {
  return [...world.guilds.values()].flatMap(({ id, name, owner, members }) => {
    const member = members.find((each) => each.id === userId);
    if (!member) return [];
    return { id, name, icon: null, owner: owner === member, permissions: String(member.permissions()), features: [] };
  });
}
