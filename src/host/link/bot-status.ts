import type { Config } from "../../platform/config.ts";
import type { CompanionRequest } from "./pending-requests.ts";

const defaultText = "Type /help to get started";
const overrideKey = "status:v1";
/** The value of `BOT_STATUS` when the override was stored. Missing if the variable was not set. */
const variableKey = "status-variable:v1";

/** The line under the bot's name. A rule or the operator's `BOT_STATUS` can set it, and the later change wins. */
export class BotStatus {
  readonly #kv: SyncKvStorage;
  readonly #variable: string | undefined;

  constructor(kv: SyncKvStorage, { BOT_STATUS }: Pick<Config, "BOT_STATUS">) {
    this.#kv = kv;
    this.#variable = BOT_STATUS;
  }

  /** The status that a rule set, unless the operator has changed the variable since. */
  get override(): CompanionRequest | undefined {
    return this.#kv.get(variableKey) === this.#variable ? this.#kv.get<CompanionRequest>(overrideKey) : undefined;
  }

  get current(): CompanionRequest {
    const text = this.#variable?.toLowerCase() === "none" ? "" : (this.#variable ?? defaultText);
    return this.override ?? { guildId: null, kind: "setStatus", data: { text } };
  }

  setOverride(request: CompanionRequest): void {
    this.#kv.put(overrideKey, request);
    if (this.#variable === undefined) this.#kv.delete(variableKey);
    else this.#kv.put(variableKey, this.#variable);
  }
}
