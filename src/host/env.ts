import type { CompanionLink } from "./objects/companion-link.ts";
import type { GuildObject } from "./objects/guild.ts";
import type { SharedObject } from "./objects/shared.ts";
import type { Timer } from "./objects/timer.ts";

/** The bindings of wrangler.toml. The variables beside them are read through `parseConfig`. */
export interface Env {
  readonly GUILD: DurableObjectNamespace<GuildObject>;
  readonly COMPANION_LINK: DurableObjectNamespace<CompanionLink>;
  readonly SHARED: DurableObjectNamespace<SharedObject>;
  readonly TIMER: DurableObjectNamespace<Timer>;
}
