import { DurableObject } from "cloudflare:workers";
import type { Bot } from "../framework/services/bot.ts";
import type { Env } from "./env.ts";

type ObjectClass = new (state: DurableObjectState, env: Env) => DurableObject<Env>;
type Implementation<Instance> = abstract new (state: DurableObjectState, env: Env) => Instance;
type MethodName<Instance> = {
  [Key in keyof Instance]-?: Instance[Key] extends (...args: never[]) => unknown ? Key : never;
}[Exclude<keyof Instance, keyof Rpc.DurableObjectBranded>];

/**
 * Creates the Durable Object classes that wrangler.toml names. Each one imports its code when an object is first
 * called, so the Worker starts without it, and the time counts against the object's much higher CPU limit.
 */
export function createObjectClasses(bot: Bot): Record<"Guild" | "Shared" | "Timer" | "CompanionLink", ObjectClass> {
  return {
    Guild: createLazyClass(bot, async () => (await import("./objects/guild.ts")).GuildObject, {
      interact: true,
      deliver: true,
      alarm: true,
      runJob: true,
      runProcedure: true,
      reload: true,
      diagnose: true,
      listPermissionTips: true,
      checkMembership: true,
      deleteData: true,
    }),
    Shared: createLazyClass(bot, async () => (await import("./objects/shared.ts")).SharedObject, {
      runProcedure: true,
      planTimers: true,
      ensureTimers: true,
    }),
    Timer: createLazyClass(bot, async () => (await import("./objects/timer.ts")).TimerObject, {
      arm: true,
      ensure: true,
      cancel: true,
      alarm: true,
    }),
    CompanionLink: createLazyClass(bot, async () => (await import("./objects/companion-link.ts")).CompanionLinkObject, {
      fetch: true,
      webSocketMessage: true,
      webSocketClose: true,
      webSocketError: true,
      state: true,
      order: true,
    }),
  };
}

/** Returns a class that forwards `methods` to the real object. Their type makes sure that none is left out. */
function createLazyClass<Instance extends object>(
  bot: Bot,
  load: () => Promise<Implementation<Instance>>,
  methods: NoInfer<Record<MethodName<Instance>, true>>,
): ObjectClass {
  async function createInstance(state: DurableObjectState, env: Env): Promise<object> {
    return Object.assign(Reflect.construct(await load(), [state, env]), { bot });
  }

  return class LazyObject extends DurableObject<Env> {
    #instance: Promise<object> | undefined;

    static {
      for (const name of Object.keys(methods)) {
        Reflect.set(LazyObject.prototype, name, async function (this: LazyObject, ...args: unknown[]) {
          // Like a constructor, this holds back other events, and resets the object if it fails.
          this.#instance ??= this.ctx.blockConcurrencyWhile(() => createInstance(this.ctx, this.env));
          const instance = await this.#instance;
          return Reflect.apply(Reflect.get(instance, name), instance, args);
        });
      }
    }
  };
}
