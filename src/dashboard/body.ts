import { decodeTextFile } from "edgewise/text";
import type { Context } from "hono";
import type { Scope } from "./scope.ts";

/** An unreadable body is treated as empty, so that each page can reject it with its own message. */
export async function readBody({ req }: Context<Scope>): Promise<{ form: string; json: unknown }> {
  if (req.header("Content-Type")?.startsWith("application/json")) {
    return { form: "", json: await req.json().catch(() => undefined) };
  }
  const form = new URLSearchParams();
  for (const [name, value] of await req.formData().catch(() => [])) {
    const text = typeof value === "string" ? value : decodeTextFile(await value.bytes());
    // Browsers send line breaks as CRLF, and Postgres cannot store a NUL.
    form.append(name, text.replaceAll("\r\n", "\n").replaceAll("\0", ""));
  }
  return { form: String(form), json: undefined };
}
