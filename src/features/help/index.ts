import type { Feature } from "../../framework/index.ts";
import { helpCommand, ping } from "./commands.ts";
import { helpMenu, helpPageButton } from "./components.ts";

export const help: Feature = {
  id: "help",
  title: "Basics",
  description: "Find your way around the bot",
  alwaysOn: true,
  commands: [helpCommand, ping],
  components: [helpMenu, helpPageButton],
};
