import type { GuildContext } from "../context.ts";
import { UserError } from "../errors/user-error.ts";
import type { Feature } from "../feature.ts";
import { refreshRoleHierarchy } from "../guards/fetch-hierarchy.ts";
import { type Sections, switches } from "./section.ts";

/** Whether only the server's owner can turn the feature on or off, because only they can change its settings. */
export function isServerOwnerOnly({ settings = [] }: Feature): boolean {
  return settings.some(({ serverOwnerOnly }) => serverOwnerOnly);
}

/** Throws if the changes touch something that only the owner can change, and `userId` isn't the owner. */
export async function assertMayChangeSettings(
  ctx: GuildContext,
  userId: string,
  before: Sections,
  changes: Sections,
): Promise<void> {
  const refusal = findSectionRefusal(ctx, changes) ?? findSwitchRefusal(ctx, before, { ...before, ...changes });
  // Ownership can be transferred, so this never relies on the cache.
  if (refusal && (await refreshRoleHierarchy(ctx)).server.owner_id !== userId) throw refusal;
}

function findSectionRefusal({ bot, t }: GuildContext, changes: Sections): UserError | undefined {
  const section = Object.keys(changes)
    .map((id) => bot.sections.get(id)?.section)
    .find((each) => each?.serverOwnerOnly);
  return section && new UserError("Only the server owner can change {title}.", { title: t.declared(section.title) });
}

function findSwitchRefusal(
  { bot, settings, t }: GuildContext,
  before: Sections,
  after: Sections,
): UserError | undefined {
  const isOnIn = (sections: Sections, { id }: Feature): boolean =>
    switches.schema.parse(sections[switches.id])[id] !== false;

  for (const feature of bot.features.filter(isServerOwnerOnly)) {
    const title = t.declared(feature.title);
    if (isOnIn(before, feature) !== isOnIn(after, feature)) {
      return new UserError("Only the server owner can turn {title} on or off.", { title });
    }
    const needed = listRequirements(bot.features, feature).find((each) => isOnIn(before, each) && !isOnIn(after, each));
    if (needed && settings.isOn(feature)) {
      return new UserError("{title} depends on {needed}, so only the server owner can turn {needed} off.", {
        title,
        needed: t.declared(needed.title),
      });
    }
  }
  return undefined;
}

/** The feature, and everything that it requires, directly or not. */
function listRequirements(features: readonly Feature[], feature: Feature): Feature[] {
  const found = new Set([feature]);
  for (const { requires = [] } of found) {
    for (const other of features) if (requires.includes(other.id)) found.add(other);
  }
  return [...found];
}
