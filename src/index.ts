import { dashboard } from "./dashboard/index.ts";
import { features } from "./features/index.ts";
import { schemas } from "./features/schemas.ts";
import { createBot } from "./framework/index.ts";
import { GuildObject } from "./host/objects/guild.ts";
import { SharedObject } from "./host/objects/shared.ts";
import { createWorker } from "./host/worker.ts";

const bot = createBot([...features, dashboard], schemas);

export class Guild extends GuildObject {
  protected readonly bot = bot;
}

export class Shared extends SharedObject {
  protected readonly bot = bot;
}

export { CompanionLink } from "./host/objects/companion-link.ts";
export { Timer } from "./host/objects/timer.ts";

export default createWorker(bot);
