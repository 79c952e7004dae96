import type { CompanionLinkObject } from "./objects/companion-link.ts";
import type { GuildObject } from "./objects/guild.ts";
import type { SharedObject } from "./objects/shared.ts";
import type { TimerObject } from "./objects/timer.ts";

/** The bindings in wrangler.toml. The variables on the same object are read through `parseConfig`. */
export interface Env {
  readonly GUILD: DurableObjectNamespace<GuildObject>;
  readonly COMPANION_LINK: DurableObjectNamespace<CompanionLinkObject>;
  readonly SHARED: DurableObjectNamespace<SharedObject>;
  readonly TIMER: DurableObjectNamespace<TimerObject>;
}
