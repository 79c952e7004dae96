import { dashboard } from "./dashboard/index.ts";
import { features } from "./features/index.ts";
import { schemas } from "./features/schemas.ts";
import { createBot } from "./framework/index.ts";
import { GuildObject } from "./runtime/objects/guild.ts";
import { SharedObject } from "./runtime/objects/shared.ts";
import { createWorker } from "./runtime/worker.ts";

const bot = createBot([...features, dashboard], schemas);

export class Guild extends GuildObject {
  protected readonly bot = bot;
}

export class Shared extends SharedObject {
  protected readonly bot = bot;
}

export { CompanionLink } from "./runtime/objects/companion-link.ts";
export { Timer } from "./runtime/objects/timer.ts";

export default createWorker(bot);
