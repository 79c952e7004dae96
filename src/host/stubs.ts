import { parseObjectLocation } from "../platform/config.ts";
import type { Env } from "./env.ts";

type Stub<Binding extends keyof Env> = ReturnType<Env[Binding]["getByName"]>;

/**
 * The only way to reach a Durable Object. Cloudflare creates an object near its first caller unless that call has a
 * location hint, and never moves it. The first caller is often the operator's laptop or companion.
 */
export function stubFor<Binding extends keyof Env>(env: Env, binding: Binding, name: string): Stub<Binding> {
  return env[binding].getByName(name, { locationHint: parseObjectLocation(env) }) as Stub<Binding>;
}
