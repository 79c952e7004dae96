import { createBot } from "../../src/framework/index.ts";
import { translator } from "../../src/framework/text/translate.ts";
import { createDebounce } from "../../src/platform/debounce.ts";
import { createLock } from "../../src/platform/lock.ts";
import { createLogger } from "../../src/platform/log.ts";
import { memoryStorage } from "./memory-storage.ts";

/** A minimal context for unit tests that run without a sandbox. Add the services that the test needs. */
export function bareContext<Services extends object>(services: Services): object & Services {
  return {
    bot: createBot([]),
    config: {},
    t: translator("en-US"),
    log: createLogger("error"),
    storage: memoryStorage(),
    lock: createLock(),
    debounce: createDebounce(),
    ...services,
  };
}
