import type { PrivilegedIntent } from "../../platform/link/protocol.ts";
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

/** Throws a `UserError` unless the companion is online and has these intents. */
export async function assertCompanion(
  { companion }: { readonly companion: Companion },
  intents: readonly PrivilegedIntent[] = [],
): Promise<void> {
  const { online, refusedIntents } = await companion.state();
  if (!online) throw companionOffline();
  // Imported here so that the Worker can start without building the protocol's schemas.
  const { PORTAL_SWITCHES } = await import("../../platform/link/protocol.ts");
  const list = intents.filter((intent) => refusedIntents.includes(intent)).map((intent) => PORTAL_SWITCHES[intent]);
  if (list.length === 0) return;
  throw new UserError(
    "That requires {switches}. Ask whoever hosts this bot to turn that on in the Discord Developer Portal.",
    {
      switches: { list },
    },
  );
}
