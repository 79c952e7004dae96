import { parseObjectLocation } from "../platform/config.ts";
import type { Env } from "./env.ts";

type Stub<Binding extends keyof Env> = ReturnType<Env[Binding]["getByName"]>;

/**
 * Returns a Durable Object stub. Always use this, because it passes a location hint. Without one, Cloudflare creates
 * the object near its first caller, often the operator's laptop or companion, and never moves it.
 */
export function getStub<Binding extends keyof Env>(env: Env, binding: Binding, name: string): Stub<Binding> {
  return env[binding].getByName(name, { locationHint: parseObjectLocation(env) }) as Stub<Binding>;
}
