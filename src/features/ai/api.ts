// `edgewise/ai`: asking the bot's AI for a piece of text.

export { complete } from "./complete.ts";
