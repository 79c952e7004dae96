import { UserError } from "../errors/user-error.ts";
import { type HasStorage, localMap } from "../storage/local.ts";

/** At most `uses` in any stretch of `window` milliseconds. Whatever declares the same name shares the allowance. */
export interface Cooldown {
  readonly name: string;
  readonly per: "user" | "channel" | "server";
  readonly uses: number;
  readonly window: number;
}

// Stored, because an object's memory goes after ten idle seconds.
const recentUses = localMap<number[]>("cooldowns");

/** Outside a command or click there may be no channel, and then no cooldown is `per: "channel"`. */
type CooldownContext = HasStorage & { readonly user: { id: string }; readonly channel?: { id: string } };

/** Counts one use against each cooldown, or refuses and counts none. */
export function spendCooldowns(ctx: CooldownContext, cooldowns: readonly Cooldown[]): void {
  const now = Date.now();
  const subjects = { user: ctx.user.id, channel: ctx.channel?.id, server: "" };
  const windows = cooldowns.map(({ name, per, uses, window }) => {
    const key = `${name}/${subjects[per]}`;
    const times = (recentUses.get(ctx, key) ?? []).filter((time) => time > now - window);
    const blocking = times.at(-uses);
    return { key, times, window, wait: blocking === undefined ? 0 : blocking + window - now };
  });

  const wait = Math.max(0, ...windows.map((entry) => entry.wait));
  if (wait > 0) throw new UserError("Slow down a little: try again in {wait}.", { wait: { duration: wait } });
  for (const { key, times, window } of windows) recentUses.set(ctx, key, [...times, now], window);
}
