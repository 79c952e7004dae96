import type { ModalData } from "../rules/modal.ts";
import type { Reply } from "./reply.ts";

/**
 * Discord's mobile app, which keeps showing the first modal that it received under each custom ID, in any server.
 * See https://github.com/discord/discord-api-docs/issues/7554.
 */
export class Phone {
  readonly #modals = new Map<string, ModalData>();

  /** Replaces the reply's modal with the one that this phone would show, which is also the one it would submit. */
  open(reply: Reply): Reply {
    const { modal } = reply.interaction;
    if (!modal) return reply;
    if (!this.#modals.has(modal.custom_id)) this.#modals.set(modal.custom_id, modal);
    reply.interaction.modal = this.#modals.get(modal.custom_id);
    return reply;
  }
}
