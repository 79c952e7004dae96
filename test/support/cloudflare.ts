import { randomUUID } from "node:crypto";
import { type Context, Hono } from "hono";
import { bearerAuth } from "hono/bearer-auth";
import * as z from "zod";
import { serve } from "../../tools/sandbox/listen.ts";

const metadataSchema = z.object({
  main_module: z.string(),
  bindings: z.array(z.looseObject({ name: z.string(), type: z.string() })),
  migrations: z.object({ old_tag: z.string().optional(), new_tag: z.string() }).optional(),
});

interface Script extends z.infer<typeof metadataSchema> {
  tag: string | undefined;
  /** The code of each JavaScript module. */
  modules: string[];
  crons?: unknown;
}

export interface Cloudflare extends AsyncDisposable {
  /** The environment variables that point wrangler at this mock. */
  env: Record<string, string>;
  /** The latest upload of each Worker. */
  scripts: Map<string, Script>;
}

/** A mock of the Cloudflare API calls that wrangler makes to deploy. It records uploads, and never runs them. */
export async function startCloudflare(): Promise<Cloudflare> {
  const token = randomUUID();
  const scripts = new Map<string, Script>();
  const ok = (c: Context, result: unknown): Response => c.json({ success: true, errors: [], messages: [], result });
  const refuse = (c: Context, code: number, message: string): Response =>
    c.json({ success: false, errors: [{ code, message }], messages: [], result: null }, 404);

  async function upload(c: Context): Promise<Response> {
    const name = c.req.param("name") ?? "";
    const form = await c.req.formData();
    const metadata = metadataSchema.parse(JSON.parse(String(form.get("metadata"))));
    const tag = scripts.get(name)?.tag;
    if (!form.has(metadata.main_module)) return refuse(c, 10021, "No such module");
    if (metadata.migrations && metadata.migrations.old_tag !== tag) return refuse(c, 10079, "Wrong migration tag");
    const files = [...form.values()].filter((part) => part instanceof File).filter((file) => file.name.endsWith(".js"));
    const modules = await Promise.all(files.map((file) => file.text()));
    scripts.set(name, { ...metadata, modules, tag: metadata.migrations?.new_tag ?? tag });
    const id = randomUUID();
    return ok(c, { id, deployment_id: id, resources: { script: {} } });
  }

  const app = new Hono()
    .basePath("/accounts/account/workers")
    .use(bearerAuth({ token }))
    .get("/subdomain", (c) => ok(c, { subdomain: "operator" }))
    .get("/scripts", (c) =>
      ok(
        c,
        [...scripts].map(([id, { tag }]) => ({ id, migration_tag: tag })),
      ),
    )
    .put("/scripts/:name", upload)
    .use("/:kind/:name/*", async (c, next) =>
      scripts.has(c.req.param("name")) ? next() : refuse(c, 10007, "No such Worker"),
    )
    .get("/services/:name", (c) =>
      ok(c, {
        default_environment: {
          script: { tag: "tag", last_deployed_from: "wrangler", migration_tag: scripts.get(c.req.param("name"))?.tag },
        },
      }),
    )
    .get("/workers/:name", (c) => ok(c, { subdomain: { enabled: true, previews_enabled: false } }))
    .get("/scripts/:name/secrets", (c) =>
      ok(
        c,
        scripts.get(c.req.param("name"))?.bindings.filter(({ type }) => type === "secret_text"),
      ),
    )
    .post("/scripts/:name/versions", upload)
    .post("/scripts/:name/deployments", (c) => ok(c, { id: randomUUID() }))
    .patch("/scripts/:name/script-settings", (c) => ok(c, {}))
    .get("/scripts/:name/deployments", (c) => ok(c, { deployments: [] }))
    .post("/scripts/:name/subdomain", (c) => ok(c, { enabled: true, previews_enabled: false }))
    .put("/scripts/:name/schedules", async (c) => {
      Object.assign(scripts.get(c.req.param("name")) ?? {}, { crons: await c.req.json() });
      return ok(c, {});
    })
    .notFound((c) => refuse(c, 7003, `The mock has no ${c.req.method} ${c.req.path}`));

  const { url, close } = await serve(app.fetch);
  const env = { CLOUDFLARE_API_BASE_URL: url, CLOUDFLARE_API_TOKEN: token, CLOUDFLARE_ACCOUNT_ID: "account" };
  return { env, scripts, [Symbol.asyncDispose]: close };
}
