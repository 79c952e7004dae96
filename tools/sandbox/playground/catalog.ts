import type { Link, Suggestion } from "./snapshot.ts";

/** One line for each card on the empty screen. A card shows only while its command is registered. */
export const SUGGESTIONS: Suggestion[] = [
  { title: "Ban someone for ten seconds, and watch the ban lift", line: "/ban user:@member duration:10s", as: "mod" },
  { title: "See what you may use", line: "/help" },
  { title: "Change a setting in a form", line: "/config", as: "admin" },
  { title: "Ask the AI for a ban, then approve it", line: "/ask prompt:ban @member for 10s", as: "mod" },
  { title: "Play Wordle", line: "/wordle play" },
  { title: "Warn someone, in your own words", line: "/warn user:@member reason:", as: "mod" },
  { title: "See how the bot is doing", line: "/status", as: "admin" },
  { title: "See your progress toward your next role", line: "/progress" },
  { title: "Look up their record", line: "/cases user:@member", as: "mod" },
  { title: "Make a rule that answers a word", line: "/rules add", as: "admin" },
  { title: "Play Connections", line: "/connections play" },
  { title: "Buy a stock with play money", line: "/stock buy symbol:AAPL amount:$250" },
  { title: "Let members choose their own roles", line: "/rolemenu", as: "admin" },
  { title: "Set up levels, voice rooms or email verification", line: "/setup", as: "admin" },
  { title: "Set a prefix under Typed commands, then type !m help", line: "/config", as: "admin" },
  { title: "Link a Minecraft account", line: "/verify code:STEVE1" },
  { title: "Watch a repository", line: "/feed watch source:github channel:#general target:example/app", as: "admin" },
  { title: "Post a canteen's menu every week", line: "/document add", as: "admin" },
  { title: "Add a wiki for members to search", line: "/wikis add", as: "admin" },
  { title: "Join the Lounge, play a tune, and see its pitch under Stand-ins", line: "/play query:morning song" },
];

/** One line for each link in the sidebar. A path, such as `/dashboard`, is the Worker's. */
export const LINKS: Link[] = [
  { label: "Dashboard", url: "/dashboard" },
  { label: "Worker health", url: "/health" },
];
