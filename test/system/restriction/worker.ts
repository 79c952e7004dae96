import { createBot } from "../../../src/framework/index.ts";
import { GuildObject } from "../../../src/host/objects/guild.ts";
import { createWorker } from "../../../src/host/worker.ts";
import { features } from "./features.ts";

const bot = createBot(features);

// The other objects, as they are.
export * from "../../../src/index.ts";

export class Guild extends GuildObject {
  protected readonly bot = bot;
}

export default createWorker(bot);
