import type { Link, Suggestion } from "./snapshot.ts";

/** One line for each card on the empty screen. A card shows only while its command is registered. */
export const SUGGESTIONS: Suggestion[] = [
  { title: "Ban someone for ten seconds and watch the ban expire", line: "/ban user:@member duration:10s", as: "mod" },
  { title: "See which commands you can use", line: "/help" },
  { title: "Change the server's settings", line: "/config", as: "admin" },
  { title: "Ask the AI to ban someone, then approve it", line: "/ask prompt:ban @member for 10s", as: "mod" },
  { title: "Play Wordle", line: "/wordle play" },
  { title: "Warn someone and give your own reason", line: "/warn user:@member reason:", as: "mod" },
  {
    title: "Turn on raid protection, then click Simulate a raid",
    line: "/raid setup channel:#mod-log timeout:1h",
    as: "admin",
  },
  { title: "Check the bot's status", line: "/status", as: "admin" },
  { title: "See your progress toward your next role", line: "/progress" },
  { title: "Look up a member's moderation history", line: "/cases user:@member", as: "mod" },
  { title: "Create a rule that replies to a keyword", line: "/rules add", as: "admin" },
  { title: "Play Connections", line: "/connections play" },
  { title: "Buy a stock with play money", line: "/stock buy symbol:AAPL amount:$250" },
  { title: "Let members choose their own roles", line: "/rolemenu", as: "admin" },
  { title: "Set up levels, voice rooms or email verification", line: "/setup", as: "admin" },
  { title: "Set a prefix under Prefix commands, then type !m help", line: "/config", as: "admin" },
  { title: "Link a Minecraft account", line: "/verify code:STEVE1" },
  {
    title: "Announce a GitHub repository's releases",
    line: "/feed watch source:github channel:#general target:example/app",
    as: "admin",
  },
  { title: "Post a cafeteria menu every week", line: "/document add", as: "admin" },
  { title: "Add a wiki for members to search", line: "/wikis add", as: "admin" },
  { title: "Join the Lounge, play a tune and see its pitch in the Mocks tab", line: "/play query:morning song" },
];

/** One line for each link in the sidebar. A path, such as `/dashboard`, is the Worker's. Some need a feature. */
export const LINKS: (Link & { feature?: string })[] = [
  { label: "Dashboard", url: "/dashboard", feature: "dashboard" },
  { label: "Worker health", url: "/health" },
];
