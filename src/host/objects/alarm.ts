/** Lets several users share an object's single alarm. After it fires, each user that still needs it must set it again. */
export class Alarm {
  readonly #storage: DurableObjectStorage;
  #dueAt = Number.POSITIVE_INFINITY;

  constructor(state: DurableObjectState) {
    this.#storage = state.storage;
    void state.blockConcurrencyWhile(async () => {
      this.#dueAt = (await state.storage.getAlarm()) ?? Number.POSITIVE_INFINITY;
    });
  }

  /** Makes sure that the alarm fires by this time. The change commits together with the storage writes around it. */
  ringBy(time: number): void {
    if (time >= this.#dueAt) return;
    this.#dueAt = time;
    void this.#storage.setAlarm(time);
  }

  /** Call it when the alarm has fired or been deleted. */
  rang(): void {
    this.#dueAt = Number.POSITIVE_INFINITY;
  }
}
