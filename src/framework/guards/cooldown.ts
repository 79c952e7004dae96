import { UserError } from "../errors/user-error.ts";
import { type HasStorage, localMap } from "../storage/local.ts";

/** Allows at most `uses` in any `window` milliseconds. Cooldowns with the same name share their limit. */
export interface Cooldown {
  readonly name: string;
  readonly per: "user" | "channel" | "server";
  readonly uses: number;
  readonly window: number;
}

// Kept in storage, because an object loses its memory after ten idle seconds.
const recentUses = localMap<number[]>("cooldowns");

/** `channel` may be left out if none of the cooldowns is `per: "channel"`. */
type CooldownContext = HasStorage & { readonly user: { id: string }; readonly channel?: { id: string } };

/** Counts one use against each cooldown. If any is used up, it throws a `UserError` and counts none. */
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
  if (wait > 0) throw new UserError("You're doing that too often. Try again in {wait}.", { wait: { duration: wait } });
  for (const { key, times, window } of windows) recentUses.set(ctx, key, [...times, now], window);
}
