import * as z from "zod";
import { type Button, button, cacheName, type Message, row, update } from "../../../framework/index.ts";
import { boardState, Table } from "../table.ts";
import { type Connections, deselect, groupSize, outcomeOf, shuffle, solvedGroups, submit, toggle } from "./rules.ts";
import { connectionsEmbed, connectionsShare } from "./views.ts";

export const connectionsTable: Table<Connections> = new Table({
  kind: "connections",
  outcomeOf,
  countAnswersShown: (play) => (outcomeOf(play) ? play.titles.length : solvedGroups(play).length),
  share: ({ t }, game) => connectionsShare(t, game),
  draw(ctx, game): Message {
    const { t } = ctx;
    const { cards, grid, selected } = game.play;
    const buttons = grid.map((card) =>
      pick.view(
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
    return { embeds: [connectionsEmbed(ctx, game)], components: [...rows, controls] };
  },
});

const pick = button({
  name: "connections.pick",
  state: z.object({ id: z.string(), card: z.int() }),
  async run(ctx, { id, card }) {
    const game = connectionsTable.live(ctx, id);
    return update(await connectionsTable.move(ctx, game, toggle(game.play, card)));
  },
});

function control(name: string, act: (play: Connections, userId: string) => Connections): Button<typeof boardState> {
  return button({
    name,
    state: boardState,
    async run(ctx, { id }) {
      const game = connectionsTable.live(ctx, id);
      const play = act(game.play, ctx.user.id);
      cacheName(ctx, ctx.user);
      const guesser = play.guesses.length > game.play.guesses.length ? ctx.user.id : undefined;
      return update(await connectionsTable.move(ctx, game, play, guesser));
    },
  });
}

const shuffleButton = control("connections.shuffle", shuffle);
const deselectButton = control("connections.deselect", deselect);
const submitButton = control("connections.submit", submit);

export const connectionsComponents = [
  pick,
  shuffleButton,
  deselectButton,
  submitButton,
  ...connectionsTable.components,
];
