import { isUnicodeEmoji } from "../../rules/parse.ts";
import { refuse } from "../../world/errors.ts";
import type { Call } from "../call.ts";
import { page } from "../paging.ts";
import { type Route, route } from "../route.ts";

const REACTIONS = "/channels/:channel/messages/:message/reactions";
const CHANGES = { limit: 1, seconds: 0.25 };

function getEmoji({ params: { emoji = "" } }: Call): string {
  return isUnicodeEmoji(emoji) || /^\w+:\d+$/.test(emoji) ? emoji : refuse("unknownEmoji");
}

function clear(call: Call): void {
  call.need("ManageMessages");
  call.message.reactions.clear(call.params.emoji && getEmoji(call));
}

export const reactionRoutes: Route[] = [
  route(`GET ${REACTIONS}/:emoji`, (call) =>
    page(call, call.message.reactions.users(getEmoji(call)), { max: 100, fallback: 25 }),
  ),

  route(
    `PUT ${REACTIONS}/:emoji/@me`,
    (call) => {
      const { reactions } = call.message;
      const emoji = getEmoji(call);
      call.need("ReadMessageHistory");
      call.needActive();
      if (!reactions.emojis.includes(emoji)) {
        call.need("AddReactions");
        if (reactions.emojis.length >= 20) refuse("tooManyReactions");
      }
      reactions.add(emoji, call.world.application.bot);
    },
    CHANGES,
  ),

  route(
    `DELETE ${REACTIONS}/:emoji/@me`,
    (call) => call.message.reactions.remove(getEmoji(call), call.world.application.bot),
    CHANGES,
  ),

  route(
    `DELETE ${REACTIONS}/:emoji/:user`,
    (call) => {
      call.need("ManageMessages");
      call.message.reactions.remove(getEmoji(call), call.user);
    },
    CHANGES,
  ),

  route(`DELETE ${REACTIONS}/:emoji`, clear, CHANGES),
  route(`DELETE ${REACTIONS}`, clear, CHANGES),
];
