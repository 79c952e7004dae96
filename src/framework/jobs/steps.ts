import type { Awaitable } from "../context.ts";
import { UserError } from "../errors/user-error.ts";

interface StepOptions<T> {
  /**
   * For work that must never happen twice. If an earlier attempt started the step and then threw or crashed, the step
   * throws `StepInterrupted` instead of running again.
   */
  readonly atMostOnce?: boolean;
  /**
   * For work whose effect can be looked up. Called first if an earlier attempt started the step and did not finish it.
   * It returns the step's result, or `undefined` if the work did not take effect and must run again.
   */
  recover?(startedAt: number): Awaitable<T | undefined>;
}

export type RunStep = <T>(name: string, work: () => Awaitable<T>, options?: StepOptions<T>) => Promise<T>;

/** An `atMostOnce` step may or may not have taken effect. Unless the job catches this, it gives up. */
export class StepInterrupted extends UserError {
  constructor() {
    super("I was interrupted while doing that. Check whether it worked, and try again if it didn't.");
  }
}

/** By step name. A start is stored only for steps with `atMostOnce` or `recover`. */
export type StepRecords = Readonly<Record<string, { readonly startedAt?: number; readonly result?: unknown }>>;

interface StepStore {
  read(): StepRecords | undefined;
  write(records: StepRecords): void;
}

export function createStepRunner(store: StepStore): RunStep {
  // Reads the records again each time, since steps may run in parallel.
  const save = (name: string, record: StepRecords[string]): void => store.write({ ...store.read(), [name]: record });

  function finish<T>(name: string, result: T): T {
    // The first attempt gets the JSON form too, so that it cannot rely on something that a retry would lack.
    const record: { result: T } = JSON.parse(JSON.stringify({ result }));
    save(name, record);
    return record.result;
  }

  return async <T>(name: string, work: () => Awaitable<T>, { atMostOnce, recover }: StepOptions<T> = {}) => {
    const records = store.read() ?? {};
    const earlier = Object.hasOwn(records, name) ? records[name] : undefined;
    if (earlier) {
      if (earlier.startedAt === undefined) return earlier.result as T;
      const recovered = await recover?.(earlier.startedAt);
      if (recovered !== undefined) return finish<T>(name, recovered);
      if (atMostOnce) throw new StepInterrupted();
    }
    if (atMostOnce || recover) save(name, { startedAt: Date.now() });
    return finish(name, await work());
  };
}
