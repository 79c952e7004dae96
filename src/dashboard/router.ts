import { clip, type Feature, reportFailure } from "edgewise";
import { type Context, Hono, type MiddlewareHandler } from "hono";
import { etag } from "hono/etag";
import { secureHeaders } from "hono/secure-headers";
import { findAdmin } from "./auth/access.ts";
import { noticeCookie, sessionCookie } from "./auth/cookies.ts";
import { login, requireSession } from "./auth/login.ts";
import { getRedirectUri } from "./auth/oauth.ts";
import { readBody } from "./body.ts";
import { errorResponse, wantsJson } from "./errors.ts";
import { loadPages } from "./navigation.ts";
import { type Endpoint, getEndpointId, serverPath } from "./page.ts";
import { servePage } from "./procedure.ts";
import type { Scope } from "./scope.ts";
import { disabledPage, loginPage, pickerPage } from "./ui/public-pages.ts";
import { dashboardVariables } from "./variables.ts";

/** This many characters fit in a 4 KB cookie after percent-encoding, in any language. */
const maxNoticeLength = 400;
const guildIdPattern = /^[1-9]\d{16,18}$/;
const noAccess =
  "To open this server's dashboard, you need to be its owner or have the Manage Server permission. Staff roles can only open the pages that are meant for them.";
const noSuchPage = "This page doesn't exist. Check the URL, or go back to your servers.";

const strictHeaders = secureHeaders({
  // With `no-referrer`, browsers would submit our own forms with `Origin: null`.
  referrerPolicy: "same-origin",
  xFrameOptions: "DENY",
  contentSecurityPolicy: {
    defaultSrc: ["'none'"],
    scriptSrc: ["'self'"],
    styleSrc: ["'self'"],
    imgSrc: ["'self'"],
    connectSrc: ["'self'"],
    formAction: ["'self'"],
    baseUri: ["'none'"],
    frameAncestors: ["'none'"],
  },
});

const requireSetup: MiddlewareHandler<Scope> = async (c, next) => {
  c.header("Cache-Control", "no-store");
  const url = new URL(c.req.url);
  const isLoopback = ["127.0.0.1", "localhost", "[::1]"].includes(url.hostname);
  if (url.protocol === "http:" && !isLoopback) return c.redirect(url.href.replace("http:", "https:"), 308);
  if (!dashboardVariables.read(c.env.app.config).DISCORD_CLIENT_SECRET)
    return c.html(disabledPage(getRedirectUri(c.req.url)), 503);
  return next();
};

/** Builds the dashboard's routes for a bot with these features. */
export async function createRouter(features: readonly Feature[]): Promise<Hono<Scope>> {
  const pages = await loadPages(features);
  const router = new Hono<Scope>({ strict: false })
    .basePath("/dashboard")
    .use(strictHeaders)
    .get("/assets/:name", etag(), async (c) => {
      const asset = await (await import("./assets/index.ts")).findAsset(pages, c.req.param("name"));
      return asset
        ? c.body(asset.text, 200, { "Content-Type": asset.type, "Cache-Control": "no-cache" })
        : c.notFound();
    })
    .use(requireSetup)
    .route("/", login)
    .get("/", async (c) => {
      const session = await sessionCookie.read(c);
      if (!session) return c.html(loginPage({}));
      const admins = await Promise.all(session.guildIds.map((id) => findAdmin(c.env.app, id, session.userId)));
      const servers = admins.flatMap((admin) => admin?.server ?? []);
      return c.html(pickerPage(c.env.app, session, servers));
    })
    .use(requireSession)
    .post("/logout", async (c) => {
      await sessionCookie.take(c);
      return c.redirect("/dashboard", 303);
    })
    .notFound((c) => errorResponse(c, 404, noSuchPage))
    .onError((error, c) => errorResponse(c, 503, reportFailure(c.env.app, error)));

  for (const endpoint of pages.flatMap(({ endpoints }) => endpoints)) {
    router.on(endpoint.method, `/servers/:guildId${endpoint.path}`, (c) => forwardToGuild(c, endpoint));
  }
  return router;
}

/** Every request to a guild object goes through here, so no page can skip the access check. */
async function forwardToGuild(c: Context<Scope>, endpoint: Endpoint): Promise<Response> {
  const { guildId = "", ...params }: Record<string, string> = c.req.param();
  const { userId, csrf } = c.var.session;
  const isChange = endpoint.method === "POST";
  const admin = guildIdPattern.test(guildId) && (await findAdmin(c.env.app, guildId, userId, isChange));
  if (!admin) return errorResponse(c, 403, noAccess);

  const answer = await servePage.call(c.env.app, guildId, {
    endpoint: getEndpointId(endpoint),
    admin,
    csrf,
    params,
    query: new URL(c.req.url).search,
    ...(isChange ? await readBody(c) : { form: "", json: undefined }),
    wantsJson: wantsJson(c),
    notice: isChange || wantsJson(c) ? undefined : await noticeCookie.take(c),
  });
  if ("forbidden" in answer) return errorResponse(c, 403, noAccess);
  if ("notFound" in answer) return errorResponse(c, 404, noSuchPage);
  if ("html" in answer) return c.html(answer.html, answer.status);
  if ("redirect" in answer) {
    if (answer.notice) await noticeCookie.write(c, clip(answer.notice, maxNoticeLength));
    return c.redirect(serverPath(guildId, answer.redirect), 303);
  }
  const { json, status = 200, download } = answer;
  if (download) c.header("Content-Disposition", `attachment; filename="${download.replace(/[^\w.-]+/g, "-")}"`);
  return c.body(JSON.stringify(json, null, download ? 2 : 0), status, { "Content-Type": "application/json" });
}
