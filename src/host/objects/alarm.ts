/** Shares an object's one alarm. When it rings, whoever still needs it must ask again. */
export class Alarm {
  readonly #storage: DurableObjectStorage;
  #dueAt = Number.POSITIVE_INFINITY;

  constructor(state: DurableObjectState) {
    this.#storage = state.storage;
    void state.blockConcurrencyWhile(async () => {
      this.#dueAt = (await state.storage.getAlarm()) ?? Number.POSITIVE_INFINITY;
    });
  }

  /** Commits together with the storage writes around it. */
  ringBy(time: number): void {
    if (time >= this.#dueAt) return;
    this.#dueAt = time;
    void this.#storage.setAlarm(time);
  }

  rang(): void {
    this.#dueAt = Number.POSITIVE_INFINITY;
  }
}
