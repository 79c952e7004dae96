import * as z from "zod";
import { job, registerServerCommands, staggerAcrossGuilds } from "../../../framework/index.ts";
import { findGuildsWithCommands } from "../store.ts";

/** Cron also runs this, to repair the commands after a restore or after another program overwrote them. */
export const registerCommandsJob = job({
  name: "rules.register",
  payload: z.object({}),
  plan: async ({ db }) => staggerAcrossGuilds(await findGuildsWithCommands(db)),
  run: (ctx) => registerServerCommands(ctx),
});
