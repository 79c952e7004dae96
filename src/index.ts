// The Worker's entry point. wrangler resolves "#config" to edgewise.config.ts, or to bot.ts if there is no such file.

import bot from "#config";
import { CompanionLinkObject } from "./host/objects/companion-link.ts";
import { GuildObject } from "./host/objects/guild.ts";
import { SharedObject } from "./host/objects/shared.ts";
import { TimerObject } from "./host/objects/timer.ts";
import { createWorker } from "./host/worker.ts";

export class Guild extends GuildObject {
  protected readonly bot = bot;
}

export class Shared extends SharedObject {
  protected readonly bot = bot;
}

export class Timer extends TimerObject {
  protected readonly bot = bot;
}

export class CompanionLink extends CompanionLinkObject {
  protected readonly bot = bot;
}

export default createWorker(bot);
