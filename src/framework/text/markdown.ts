export { excerpt, maskedLink, plain, plainLine } from "./escape.ts";

/** These show as names. They notify nobody unless the message lists them under `ping`. */
export const mention = {
  user: (id: string): string => `<@${id}>`,
  role: (id: string): string => `<@&${id}>`,
  channel: (id: string): string => `<#${id}>`,
};

/** A moment as each reader's client shows it: `R` is "in 3 days", `f` a date and time, `d` a date. */
export function timestamp(moment: Date | number, style: "R" | "f" | "d" | "t" = "R"): string {
  return `<t:${Math.floor(Number(moment) / 1000)}:${style}>`;
}

export const colors = { neutral: 0x5865f2, good: 0x57f287, caution: 0xfee75c, bad: 0xed4245 } as const;
