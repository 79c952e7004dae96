import { setTimeout } from "node:timers/promises";

export interface FaultOptions {
  /** Answer with this status, such as 429 or 502, in place of the real answer. */
  status?: number;
  /** Discord's error code to send with the status. */
  code?: number;
  /** Send an HTML page, as Cloudflare does, in place of JSON. */
  html?: boolean;
  /** Seconds that a 429 asks the bot to wait. */
  retryAfter?: number;
  /** False leaves the rate limit headers off a 429. */
  headers?: boolean;
  /** Answer as Discord does to a banned IP address: a 429 with no rate limit headers, and `retryAfter` only if given. */
  ipBan?: boolean;
  /** Hit only the calls that carry the bot's token, which leaves out interactions and webhooks. */
  tokenOnly?: boolean;
  /** Close the connection with no answer. */
  drop?: boolean;
  /** Milliseconds to stall. */
  delay?: number;
  /** Stall until `lift()`. */
  hold?: boolean;
  /** Make the change first, then stall or fail. */
  afterApplying?: boolean;
  /** How many calls to hit. By default all, until `lift()`. */
  times?: number;
}

interface FaultTarget {
  method: string;
  path: string;
  usesToken?: boolean;
}

/** `"PUT /guilds/:guild/bans/:user"`. `:name` and `*` match one segment, `**` the rest; the method is optional. */
function routeMatcher(route: string): (call: FaultTarget) => boolean {
  const escaped = route.replace(/[.+?^${}()|[\]\\]/g, "\\$&");
  const source = escaped.replace(/\*\*|\*|(?<=\/):\w+/g, (wildcard) => (wildcard === "**" ? ".*" : "[^/]+"));
  const pattern = new RegExp(`^${route.includes(" ") ? "" : "\\w+ "}${source}$`);
  return ({ method, path }) => pattern.test(`${method} ${path}`);
}

export class Fault {
  readonly options: FaultOptions;
  hits = 0;
  readonly #matches: ReturnType<typeof routeMatcher>;
  readonly #reached = Promise.withResolvers<void>();
  readonly #lifted = Promise.withResolvers<void>();
  #active = true;

  constructor(route: string, options: FaultOptions) {
    this.#matches = routeMatcher(route);
    this.options = options;
  }

  /** Resolves when the first call runs into the fault. */
  get reached(): Promise<void> {
    return this.#reached.promise;
  }

  /** Ends the fault and releases the calls that it held. */
  lift(): void {
    this.#active = false;
    this.#lifted.resolve();
  }

  claim(call: FaultTarget): boolean {
    if (!this.#active || this.hits >= (this.options.times ?? Infinity) || !this.#matches(call)) return false;
    if (this.options.tokenOnly && !call.usesToken) return false;
    this.hits++;
    return true;
  }

  async stall(): Promise<void> {
    const { delay, hold } = this.options;
    this.#reached.resolve();
    if (delay) await setTimeout(delay);
    if (hold) await this.#lifted.promise;
  }
}

export class Faults {
  #faults: Fault[] = [];

  inject(route: string, options: FaultOptions): Fault {
    const fault = new Fault(route, options);
    this.#faults.push(fault);
    return fault;
  }

  liftAll(): void {
    for (const fault of this.#faults) fault.lift();
    this.#faults = [];
  }

  /** The first fault that hits this call. */
  claim(call: FaultTarget): Fault | undefined {
    return this.#faults.find((fault) => fault.claim(call));
  }
}
