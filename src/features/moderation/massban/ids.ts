import { createdAt, day } from "edgewise";

/** Links to a user's profile contain their ID. In any other link, an ID is a server's, channel's or message's. */
const otherLink = /https?:\/\/(?!(?:\w+\.)?discord(?:app)?\.com\/users\/)[^\s,;"']*/gi;
/** Channel and role mentions, custom emoji and commands. */
const otherMention = /<(?:#|@&|a?:\w{1,32}:|\/[^:<>]{1,100}:)\d+>/g;
/** Anything that was probably meant as an ID, including what a spreadsheet makes of one, such as `1.23457E+17`. */
const idLike = /\d[.,]\d{1,20}e\+1[6-9]|\d{15,}/gi;

export interface ParsedIds {
  /** Without duplicates. */
  readonly ids: string[];
  /** Numbers that can't be IDs, such as one that was cut off or two that ran together. */
  readonly invalid: string[];
}

/** Finds the user IDs in text of any form: a list, mentions, CSV, JSON, or lines copied from a log. */
export function parseUserIds(text: string): ParsedIds {
  const cleaned = text.replace(otherLink, " ").replace(otherMention, " ");
  const found = [...new Set(cleaned.match(idLike))];
  return { ids: found.filter(isPossibleId), invalid: found.filter((number) => !isPossibleId(number)) };
}

function isPossibleId(text: string): boolean {
  return /^[1-9]\d{16,19}$/.test(text) && createdAt(text) < Date.now() + day;
}

export function compareIds(a: string, b: string): number {
  return a.length - b.length || Number(a > b) - Number(a < b);
}
