// The Worker's entry point. The build resolves "#config" to edgewise.config.ts, or to bot.ts if there is no such file.

import bot from "#config";
import { createObjectClasses } from "./host/object-classes.ts";
import { createWorker } from "./host/worker.ts";

export const { Guild, Shared, Timer, CompanionLink } = createObjectClasses(bot);

export default createWorker(bot);
