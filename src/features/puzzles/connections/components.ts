import { type Button, button, type Message, row, update } from "edgewise";
import { cacheName } from "edgewise/members";
import * as z from "zod";
import { boardState, GameManager } from "../game-manager.ts";
import { connectionsSource } from "../source.ts";
import {
  type Connections,
  dealCards,
  deselect,
  getOutcome,
  groupSize,
  listSolvedGroups,
  shuffle,
  submit,
  toggle,
} from "./rules.ts";
import { buildConnectionsEmbed, formatConnectionsShare } from "./views.ts";

export const connectionsGames: GameManager<Connections> = new GameManager({
  kind: "connections",
  firstDate: "2023-06-12",
  async fetch(ctx, requested) {
    const { date, categories } = await connectionsSource.call(ctx, requested);
    return { date, play: dealCards(categories) };
  },
  getOutcome,
  countAnswersShown: (play) => (getOutcome(play) ? play.titles.length : listSolvedGroups(play).length),
  formatShare: ({ t }, game) => formatConnectionsShare(t, game),
  draw(ctx, game): Message {
    const { t } = ctx;
    const { cards, grid, selected } = game.play;
    const buttons = grid.map((card) =>
      cardButton.view(
        ctx,
        { id: game.id, card },
        { label: cards[card]?.text, style: selected.includes(card) ? "primary" : "secondary" },
      ),
    );
    const rows = Array.from({ length: grid.length / groupSize }, () => row(...buttons.splice(0, groupSize)));
    const controls = row(
      shuffleButton.view(ctx, game, { label: t("Shuffle") }),
      deselectButton.view(ctx, game, { label: t("Deselect"), disabled: selected.length === 0 }),
      submitButton.view(ctx, game, { label: t("Submit"), style: "success", disabled: selected.length !== groupSize }),
    );
    return { embeds: [buildConnectionsEmbed(ctx, game)], components: [...rows, controls] };
  },
});

const cardButton = button({
  name: "connections.pick",
  state: z.object({ id: z.string(), card: z.int() }),
  run(ctx, { id, card }) {
    const game = connectionsGames.getActive(ctx, id);
    return update(connectionsGames.move(ctx, game, toggle(game.play, card)));
  },
});

function controlButton(
  name: string,
  act: (play: Connections, userId: string) => Connections,
): Button<typeof boardState> {
  return button({
    name,
    state: boardState,
    run(ctx, { id }) {
      const game = connectionsGames.getActive(ctx, id);
      const play = act(game.play, ctx.user.id);
      cacheName(ctx, ctx.user);
      const guesser = play.guesses.length > game.play.guesses.length ? ctx.user.id : undefined;
      return update(connectionsGames.move(ctx, game, play, guesser));
    },
  });
}

const shuffleButton = controlButton("connections.shuffle", shuffle);
const deselectButton = controlButton("connections.deselect", deselect);
const submitButton = controlButton("connections.submit", submit);

export const connectionsComponents = [
  cardButton,
  shuffleButton,
  deselectButton,
  submitButton,
  ...connectionsGames.buttons,
];
