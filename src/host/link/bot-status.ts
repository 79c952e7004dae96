import type { Config } from "../../platform/config.ts";
import type { CompanionRequest } from "./pending-requests.ts";

const defaultText = "Type /help to get started";
const overrideKey = "status:v1";
/** What `BOT_STATUS` was when the stored order was given. Missing if it was unset. */
const variableKey = "status-variable:v1";

/** The line under the bot's name. A rule's order and the operator's `BOT_STATUS` compete, and the newer one wins. */
export class BotStatus {
  readonly #kv: SyncKvStorage;
  readonly #variable: string | undefined;

  constructor(kv: SyncKvStorage, { BOT_STATUS }: Pick<Config, "BOT_STATUS">) {
    this.#kv = kv;
    this.#variable = BOT_STATUS;
  }

  /** The order that a rule gave, unless the operator has changed the variable since. */
  get override(): CompanionRequest | undefined {
    return this.#kv.get(variableKey) === this.#variable ? this.#kv.get<CompanionRequest>(overrideKey) : undefined;
  }

  get current(): CompanionRequest {
    const text = this.#variable?.toLowerCase() === "none" ? "" : (this.#variable ?? defaultText);
    return this.override ?? { guildId: null, kind: "setStatus", data: { text } };
  }

  setOverride(order: CompanionRequest): void {
    this.#kv.put(overrideKey, order);
    if (this.#variable === undefined) this.#kv.delete(variableKey);
    else this.#kv.put(variableKey, this.#variable);
  }
}
