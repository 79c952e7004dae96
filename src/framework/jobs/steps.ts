import type { Awaitable } from "../context.ts";
import { UserError } from "../errors/user-error.ts";

export interface StepOptions {
  /**
   * For work that must never happen twice. If an earlier attempt started the step and then threw or crashed, the step
   * throws `StepInterrupted` instead of running again.
   */
  readonly atMostOnce?: boolean;
}

export type RunStep = <T>(name: string, work: () => Awaitable<T>, options?: StepOptions) => Promise<T>;

/** An `atMostOnce` step may or may not have taken effect. Unless the job catches this, it gives up. */
export class StepInterrupted extends UserError {
  constructor() {
    super("I was interrupted while doing that. Check whether it took effect, and try again if not.");
  }
}

/** By step name. Only an `atMostOnce` step is ever stored as `"started"`. */
export type StepRecords = Readonly<Record<string, "started" | { readonly result?: unknown }>>;

interface StepStore {
  read(): StepRecords | undefined;
  write(records: StepRecords): void;
}

export function createStepRunner(store: StepStore): RunStep {
  return async <T>(name: string, work: () => Awaitable<T>, { atMostOnce }: StepOptions = {}): Promise<T> => {
    const records = store.read() ?? {};
    const earlier = Object.hasOwn(records, name) ? records[name] : undefined;
    if (earlier === "started") throw new StepInterrupted();
    if (earlier) return earlier.result as T;

    if (atMostOnce) store.write({ ...records, [name]: "started" });
    // The first attempt gets the JSON form too, so that it cannot rely on something that a retry would lack.
    const finished: { result: T } = JSON.parse(JSON.stringify({ result: await work() }));
    // Read again, since steps may run in parallel.
    store.write({ ...store.read(), [name]: finished });
    return finished.result;
  };
}
