import type { CompanionCapability, PrivilegedIntent } from "../../platform/link/protocol.ts";
import { markTransient } from "../errors/transient.ts";
import { UserError } from "../errors/user-error.ts";
import type { Companion } from "../services/companion.ts";

export function companionOffline(): UserError {
  return markTransient(
    new UserError(
      "That requires my live connection to Discord, which is currently offline. Try again in a minute, or ask whoever hosts this bot to start its companion service.",
    ),
  );
}

export function companionOutdated(): UserError {
  return new UserError(
    "That requires a newer version of the bot's companion service. Ask whoever hosts this bot to update it.",
  );
}

/** A privileged intent that must be turned on, or a capability that older companions lack. */
export type CompanionRequirement = PrivilegedIntent | CompanionCapability;

/** Throws a `UserError` unless the companion is online and meets these requirements. */
export async function assertCompanion(
  { companion }: { readonly companion: Companion },
  requirements: readonly CompanionRequirement[] = [],
): Promise<void> {
  const { online, refusedIntents, missingCapabilities } = await companion.state();
  if (!online) throw companionOffline();
  if (missingCapabilities.some((name) => requirements.includes(name))) throw companionOutdated();
  // Imported here so that the Worker can start without building the protocol's schemas.
  const { PORTAL_SWITCHES } = await import("../../platform/link/protocol.ts");
  const list = refusedIntents
    .filter((intent) => requirements.includes(intent))
    .map((intent) => PORTAL_SWITCHES[intent]);
  if (list.length === 0) return;
  throw new UserError(
    "That requires {switches}. Ask whoever hosts this bot to turn that on in the Discord Developer Portal.",
    {
      switches: { list },
    },
  );
}
