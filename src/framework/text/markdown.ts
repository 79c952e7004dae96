export { excerpt, maskedLink, plain, plainLine } from "./escape.ts";

/** Builds mentions, which Discord displays as names. They notify nobody unless the message lists them under `ping`. */
export const mention = {
  user: (id: string): string => `<@${id}>`,
  role: (id: string): string => `<@&${id}>`,
  channel: (id: string): string => `<#${id}>`,
};

/** Builds a timestamp in each reader's time zone: `R` is "in 3 days", `f` a date and time, `d` a date, `t` a time. */
export function timestamp(moment: Date | number, style: "R" | "f" | "d" | "t" = "R"): string {
  return `<t:${Math.floor(Number(moment) / 1000)}:${style}>`;
}

/** The bot's standard embed colors. */
export const colors = { neutral: 0x5865f2, good: 0x57f287, caution: 0xfee75c, bad: 0xed4245 } as const;
