import { button, type Component, type Guards, mention, update, withServerLocale } from "edgewise";
import { pauseSession, playPrevious, resumeSession, setLoopMode, shuffleQueue, skipTrack } from "./actions.ts";
import { queuePages } from "./commands/queue.ts";
import { changeSession, stopMusic } from "./controls.ts";
import { djOnly, djWithCompanion } from "./guards.ts";
import { markRedrawn } from "./jobs/player-message.ts";
import { getSession, type Session } from "./session.ts";
import { type PlayerButton, playerView } from "./views.ts";

function controlButton(name: PlayerButton, guards: Guards, change: (session: Session) => Session): Component {
  return button({
    name,
    ...guards,
    async run(ctx) {
      const { after } = await changeSession(ctx, change);
      const latest = getSession(ctx) ?? after;
      markRedrawn(ctx, latest, ctx.messageId);
      return update(playerView(withServerLocale(ctx), latest));
    },
  });
}

export const playerButtons: readonly Component[] = [
  controlButton("music.previous", djWithCompanion, playPrevious),
  controlButton("music.pause", djWithCompanion, pauseSession),
  controlButton("music.resume", djWithCompanion, resumeSession),
  controlButton("music.skip", djWithCompanion, skipTrack),
  controlButton("music.shuffle", djOnly, shuffleQueue),
  controlButton("music.loop", djOnly, setLoopMode),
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
