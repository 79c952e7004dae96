import { createBot } from "../../src/framework/index.ts";
import { translator } from "../../src/framework/text/translate.ts";
import { createDebounce } from "../../src/platform/debounce.ts";
import { createLock } from "../../src/platform/lock.ts";
import { createLogger } from "../../src/platform/log.ts";
import { memoryStorage } from "./memory-storage.ts";

/** What any code may expect of a context, for tests that move the clock. Add the services that the test is about. */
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
