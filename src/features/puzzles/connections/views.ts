import type { APIEmbed } from "discord-api-types/v10";
import { colors, type GuildContext, plainLine, type Translate } from "edgewise";
import { mentionWithCachedName } from "edgewise/members";
import { formatDate } from "../dates.ts";
import type { Game } from "../game-manager.ts";
import { type Connections, countMistakes, getCardGroups, getOutcome, listSolvedGroups, lives } from "./rules.ts";

const tiles = ["🟨", "🟩", "🟦", "🟪"];

function formatTitle(t: Translate, { date = "" }: Game<Connections>): string {
  return t("Connections · {date}", { date: formatDate(t, date) });
}

function formatGroup({ titles, cards }: Connections, group: number): string {
  const words = cards.filter((card) => card.group === group).map(({ text }) => plainLine(text));
  return `${tiles[group]} **${plainLine(titles[group] ?? "")}**: ${words.join(", ")}`;
}

function formatStatus(ctx: GuildContext, { last }: Connections): string {
  const { t } = ctx;
  if (!last) return t("Pick four words that belong together, then submit. Anyone can play.");
  const values = { user: mentionWithCachedName(ctx, last.userId) };
  switch (last.verdict) {
    case "right":
      return t("{user} found a group.", values);
    case "one-away":
      return t("{user} was one away!", values);
    case "wrong":
      return t("{user} guessed wrong.", values);
    case "repeat":
      return t("{user} repeated an earlier guess, so it didn't cost a life.", values);
  }
}

export function buildConnectionsEmbed(ctx: GuildContext, game: Game<Connections>): APIEmbed {
  const { t } = ctx;
  const { play } = game;
  const outcome = getOutcome(play);
  const shown = new Set([...listSolvedGroups(play), ...(outcome ? play.titles.keys() : [])]);
  const lost = Math.min(lives, countMistakes(play));
  const hearts = t("Lives: {hearts}", { hearts: "❤️".repeat(lives - lost) + "🖤".repeat(lost) });
  const lines = [...Array.from(shown, (group) => formatGroup(play, group)), "", formatStatus(ctx, play), hearts];
  if (outcome) lines.push(outcome.won ? t("**Solved!**") : t("**Out of lives.**"));
  const color = outcome ? colors[outcome.won ? "good" : "bad"] : colors.neutral;
  return { title: formatTitle(t, game), description: lines.join("\n").trim(), color };
}

export function formatConnectionsShare(t: Translate, game: Game<Connections>): string {
  const rows = game.play.guesses.map((guess) => getCardGroups(game.play, guess).map((group) => tiles[group]));
  return [formatTitle(t, game), ...rows.map((row) => row.join(""))].join("\n");
}
