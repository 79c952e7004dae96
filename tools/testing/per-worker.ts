type WorkerFixture<T> = [(context: object, use: (value: T) => Promise<void>) => Promise<void>, { scope: "worker" }];

/** A fixture that starts once in a worker. Vitest alone would start it again for every `test.extend` built on it. */
export function perWorker<T extends { close(): Promise<void> }>(start: () => Promise<T>): WorkerFixture<T> {
  let started: Promise<T> | undefined;
  let users = 0;
  return [
    // biome-ignore lint/correctness/noEmptyPattern: Vitest reads what a fixture needs from its first parameter.
    async ({}, use) => {
      started ??= start();
      const value = await started;
      users++;
      await use(value);
      if (--users > 0) return;
      started = undefined;
      await value.close();
    },
    { scope: "worker" },
  ];
}
