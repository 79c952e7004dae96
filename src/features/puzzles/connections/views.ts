import type { APIEmbed } from "discord-api-types/v10";
import {
  colors,
  type GuildContext,
  mentionWithCachedName,
  plainLine,
  type Translate,
} from "../../../framework/index.ts";
import { showDate } from "../dates.ts";
import type { Game } from "../table.ts";
import { type Connections, groupsOf, lives, mistakesIn, outcomeOf, solvedGroups } from "./rules.ts";

const tiles = ["🟨", "🟩", "🟦", "🟪"];

function titleOf(t: Translate, { date = "" }: Game<Connections>): string {
  return t("Connections of {date}", { date: showDate(t, date) });
}

function groupLine({ titles, cards }: Connections, group: number): string {
  const words = cards.filter((card) => card.group === group).map(({ text }) => plainLine(text));
  return `${tiles[group]} **${plainLine(titles[group] ?? "")}**: ${words.join(", ")}`;
}

function statusLine(ctx: GuildContext, { last }: Connections): string {
  const { t } = ctx;
  if (!last) return t("Pick four that belong together, then submit. Anyone can play.");
  const values = { user: mentionWithCachedName(ctx, last.userId) };
  switch (last.verdict) {
    case "right":
      return t("{user} found a group.", values);
    case "one-away":
      return t("{user} was one away!", values);
    case "wrong":
      return t("{user} missed.", values);
    case "repeat":
      return t("{user} repeated a guess, which costs nothing.", values);
  }
}

export function connectionsEmbed(ctx: GuildContext, game: Game<Connections>): APIEmbed {
  const { t } = ctx;
  const { play } = game;
  const outcome = outcomeOf(play);
  const shown = new Set([...solvedGroups(play), ...(outcome ? play.titles.keys() : [])]);
  const lost = Math.min(lives, mistakesIn(play));
  const hearts = t("Lives: {hearts}", { hearts: "❤️".repeat(lives - lost) + "🖤".repeat(lost) });
  const lines = [...Array.from(shown, (group) => groupLine(play, group)), "", statusLine(ctx, play), hearts];
  if (outcome) lines.push(outcome.won ? t("**Solved!**") : t("**Out of lives.**"));
  const color = outcome ? colors[outcome.won ? "good" : "bad"] : colors.neutral;
  return { title: titleOf(t, game), description: lines.join("\n").trim(), color };
}

export function connectionsShare(t: Translate, game: Game<Connections>): string {
  const rows = game.play.guesses.map((guess) => groupsOf(game.play, guess).map((group) => tiles[group]));
  return [titleOf(t, game), ...rows.map((row) => row.join(""))].join("\n");
}
