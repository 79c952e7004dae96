import type { Feature } from "edgewise";
import { helpCommand, ping } from "./commands.ts";
import { helpMenu, helpPageButton } from "./components.ts";

/** Learn how to use the bot. */
export const help: Feature = {
  id: "help",
  title: "Help",
  description: "Learn how to use the bot",
  alwaysOn: true,
  commands: [helpCommand, ping],
  components: [helpMenu, helpPageButton],
};
