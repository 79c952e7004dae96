import {
  button,
  type Cooldown,
  day,
  type GuildContext,
  job,
  localMap,
  type MemberContext,
  type Message,
  minute,
  row,
  second,
  staleComponentError,
  timestamp,
  tryOrLog,
  UserError,
  withServerLocale,
} from "edgewise";
import { getToday } from "edgewise/time";
import * as z from "zod";
import { fetchVisibility, recordReveal, type Visibility, wasRevealedElsewhere } from "./ranking.ts";
import { redrawBoard } from "./redraw.ts";
import type { PuzzleKind, Result } from "./schema.ts";
import { saveResults } from "./store.ts";

const idleLimit = 30 * minute;
/** After this long, Discord has accepted or dropped the response to every earlier click. */
const redrawDelay = 3 * second;

export interface Game<Play> extends Visibility {
  /** Random, because members can read it in the buttons' custom IDs. */
  readonly id: string;
  readonly channelId: string;
  /** The puzzle's date. Practice games have none. */
  readonly date?: string;
  readonly isDaily: boolean;
  /** Missing from games that older versions stored. */
  readonly startedBy?: string;
  /** The players could have known the answer, so the result is not saved. */
  readonly isUnranked?: boolean;
  /** Everyone who has made a guess. They all get the same result. */
  readonly players: readonly string[];
  readonly revision: number;
  readonly movedAt: number;
  readonly play: Play;
}

export type Outcome = Pick<Result, "won" | "score">;

interface PuzzleDefinition<Play> {
  readonly kind: PuzzleKind;
  /** The date of the earliest puzzle in the archive. */
  readonly firstDate: string;
  /** Sets up that day's puzzle. The source may send another day's, so the result says which it is. */
  fetch(ctx: GuildContext, date: string): Promise<{ readonly date: string; readonly play: Play }>;
  getOutcome(play: Play): Outcome | undefined;
  /** How many of the puzzle's answers the board shows. */
  countAnswersShown(play: Play): number;
  /** Builds the board, except for a finished game's Share button. At least one button must carry `boardState`. */
  draw(ctx: GuildContext, game: Game<Play>): Message;
  /** Formats a finished game for sharing, without revealing the answer. */
  formatShare(ctx: GuildContext, game: Game<Play>): string;
}

/** Shared by every command and button that posts a new board. */
export const startLimit: Cooldown = { name: "puzzles", per: "user", uses: 10, window: minute };

export const boardState = z.object({ id: z.string(), revision: z.number() });

export function hasExpired({ movedAt }: Game<unknown>): boolean {
  return Date.now() - movedAt >= idleLimit;
}

/** Runs the games of one kind of puzzle. Each channel has one game at a time, stored in the guild object. */
export class GameManager<Play> {
  readonly puzzle: PuzzleDefinition<Play>;
  readonly redrawJob;
  readonly buttons;
  readonly #games;
  /** The ID of each channel's latest game. */
  readonly #latest;
  readonly #showButton;
  readonly #shareButton;

  constructor(puzzle: PuzzleDefinition<Play>) {
    const { kind } = puzzle;
    this.puzzle = puzzle;
    this.#games = localMap<Game<Play>>(`${kind}.games`, { lifetime: 7 * day });
    this.#latest = localMap<string>(`${kind}.channels`, { lifetime: day });
    this.redrawJob = job({
      name: `${kind}.settle`,
      payload: z.object({ id: z.string() }),
      key: ({ id }) => id,
      retry: { alertAfter: false },
      run: async (ctx, { id }) => {
        const game = this.#games.get(ctx, id);
        if (game) await this.redraw(ctx, game);
      },
    });
    this.#showButton = button({
      name: `${kind}.show`,
      cooldown: startLimit,
      run: (ctx) => this.#present(ctx, this.getActive(ctx)),
    });
    this.#shareButton = button({
      name: `${kind}.share`,
      state: boardState,
      private: true,
      run: (ctx, { id }) => {
        const game = this.#games.get(ctx, id);
        if (!game || !puzzle.getOutcome(game.play)) throw staleComponentError();
        return puzzle.formatShare(ctx, game);
      },
    });
    this.buttons = [this.#showButton, this.#shareButton];
  }

  /** Returns the channel's unfinished game, even if it has expired. */
  findUnfinished(ctx: GuildContext, channelId: string): Game<Play> | undefined {
    const game = this.#games.get(ctx, this.#latest.get(ctx, channelId) ?? "");
    return game && !this.puzzle.getOutcome(game.play) ? game : undefined;
  }

  forget(ctx: GuildContext, { channelId }: Game<Play>): void {
    this.#latest.delete(ctx, channelId);
  }

  /** Returns the game with this ID, or else the channel's game. Throws a `UserError` unless it can still be played. */
  getActive(ctx: MemberContext, id?: string): Game<Play> {
    const { kind, getOutcome } = this.puzzle;
    const command = ctx.t.command(`${kind} play`);
    const game = id === undefined ? this.findUnfinished(ctx, ctx.channel.id) : this.#games.get(ctx, id);
    if (!game) throw new UserError("There's no game in progress here. Start one with `{command}`.", { command });
    if (getOutcome(game.play)) throw new UserError("That game is over. Start another with `{command}`.", { command });
    if (!hasExpired(game)) return game;
    throw new UserError("That game expired after 30 minutes of inactivity. Start another with `{command}`.", {
      command,
    });
  }

  /** Returns the new board, or an ephemeral notice if the channel already has a game. */
  async start(ctx: MemberContext, deal: () => Promise<Pick<Game<Play>, "date" | "play">>): Promise<Message> {
    const channelId = ctx.channel.id;
    return ctx.lock(`${this.puzzle.kind}/${channelId}`, async () => {
      const running = this.findUnfinished(ctx, channelId);
      if (running && !hasExpired(running)) {
        const content = ctx.t("A game is already in progress here. Finish it first, or wait until it expires {when}.", {
          when: timestamp(running.movedAt + idleLimit),
        });
        const show = this.#showButton.view(ctx, {}, { label: ctx.t("Show board") });
        return { content, components: [row(show)], private: true };
      }
      const { date, play } = await deal();
      const visibility = date === undefined ? {} : await fetchVisibility(ctx);
      // Resume an expired game of the same puzzle. Otherwise its guesses would become free clues.
      const expired = this.#findGamesByDate(ctx, date).find(
        (game) => game.channelId === channelId && game.players.length > 0 && !this.puzzle.getOutcome(game.play),
      );
      const fresh = {
        id: crypto.randomUUID(),
        channelId,
        date,
        isDaily: date === getToday(ctx),
        players: [],
        revision: 0,
        play,
      };
      const started = { ...(expired ?? fresh), ...visibility, startedBy: ctx.user.id, movedAt: Date.now() };
      const game = this.#withRanking(ctx, started);
      this.#games.set(ctx, game.id, game);
      this.#latest.set(ctx, channelId, game.id);
      return this.#present(ctx, game);
    });
  }

  /** Stores the move and returns the new board. There must be no `await` between reading `before` and calling this. */
  move(ctx: GuildContext, before: Game<Play>, play: Play, guesser?: string): Message {
    const players = guesser === undefined ? before.players : [...new Set([...before.players, guesser])];
    const { kind, countAnswersShown } = this.puzzle;
    const revealsAnswer = countAnswersShown(play) > countAnswersShown(before.play);
    const isUnranked = before.isUnranked || (revealsAnswer && this.#hasPlayedElsewhere(ctx, before, guesser));
    const moved = { ...before, play, players, isUnranked, revision: before.revision + 1, movedAt: Date.now() };
    const game = this.#withRanking(ctx, moved);
    if (revealsAnswer) recordReveal(ctx, kind, game);
    this.#games.set(ctx, game.id, game);

    const { date, isDaily } = game;
    const outcome = this.puzzle.getOutcome(play);
    if (outcome && date !== undefined && !game.isUnranked) {
      saveResults(ctx, { kind, players, result: { ...outcome, date, isDaily } });
    }
    return this.#present(ctx, game);
  }

  /** Edits the board in place, for moves whose response is not the board. Returns false if no board was found. */
  redraw(ctx: GuildContext, game: Game<Play>): Promise<boolean> {
    return redrawBoard(ctx, game, () => this.#draw(ctx, this.#games.get(ctx, game.id) ?? game));
  }

  /** Returns the past week's games of that day's puzzle. Practice games never share a puzzle. */
  #findGamesByDate(ctx: GuildContext, date: string | undefined): Game<Play>[] {
    return date === undefined ? [] : this.#games.entries(ctx).flatMap(([, game]) => (game.date === date ? [game] : []));
  }

  #hasPlayedElsewhere(ctx: GuildContext, { id, date }: Game<Play>, userId = ""): boolean {
    return this.#findGamesByDate(ctx, date).some((other) => other.id !== id && other.players.includes(userId));
  }

  #withRanking(ctx: GuildContext, game: Game<Play>): Game<Play> {
    return wasRevealedElsewhere(ctx, this.puzzle.kind, game) ? { ...game, isUnranked: true } : game;
  }

  /**
   * Returns the board, and redraws it once the clicks have stopped. Responses to simultaneous clicks reach Discord in
   * any order, and a command's response leaves a duplicate board behind.
   */
  #present(ctx: GuildContext, game: Game<Play>): Message {
    ctx.debounce(`redraw/${game.id}`, redrawDelay, async () => {
      // A timer costs more than the move itself, so the job is scheduled only if the redraw fails.
      const isRedrawn = await tryOrLog(ctx, this.redraw(ctx, game));
      if (!isRedrawn) await tryOrLog(ctx, this.redrawJob.schedule(ctx, { id: game.id }));
    });
    return this.#draw(ctx, game);
  }

  #draw(caller: GuildContext, game: Game<Play>): Message {
    const ctx = withServerLocale(caller);
    const content = game.isUnranked
      ? ctx.t("-# Not ranked: this puzzle has already been played in this server.")
      : undefined;
    const board = { content, ...this.puzzle.draw(ctx, game) };
    if (!this.puzzle.getOutcome(game.play)) return board;
    return { ...board, components: [row(this.#shareButton.view(ctx, game, { label: ctx.t("Share") }))] };
  }
}
