import { button, type Component, type Guards, mention, update, withServerLocale } from "../../framework/index.ts";
import { looped, paused, resumed, shuffled, skipped, wentBack } from "./changes.ts";
import { queuePages } from "./lists.ts";
import { markRedrawn } from "./player-message.ts";
import { control, djOnly, djWithCompanion, stopMusic } from "./rules.ts";
import { type Session, sessionOf } from "./session.ts";
import { type PlayerButton, playerView } from "./views.ts";

function changing(name: PlayerButton, guards: Guards, change: (session: Session) => Session): Component {
  return button({
    name,
    ...guards,
    async run(ctx) {
      const { after } = await control(ctx, change);
      const latest = sessionOf(ctx) ?? after;
      markRedrawn(ctx, latest, ctx.messageId);
      return update(playerView(withServerLocale(ctx), latest));
    },
  });
}

export const playerButtons: readonly Component[] = [
  changing("music.previous", djWithCompanion, wentBack),
  changing("music.pause", djWithCompanion, paused),
  changing("music.resume", djWithCompanion, resumed),
  changing("music.skip", djWithCompanion, skipped),
  changing("music.shuffle", djOnly, shuffled),
  changing("music.loop", djOnly, looped),
  button({
    name: "music.stop" satisfies PlayerButton,
    ...djOnly,
    async run(ctx) {
      await stopMusic(ctx);
      return ctx.t("{user} stopped the music.", { user: mention.user(ctx.user.id) });
    },
  }),
  button({ name: "music.queue" satisfies PlayerButton, private: true, run: (ctx) => queuePages.open(ctx, {}) }),
];
