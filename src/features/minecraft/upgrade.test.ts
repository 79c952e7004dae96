import { expect, test } from "vitest";
import { bareContext } from "../../../test/support/bare-context.ts";
import { createBot } from "../../framework/index.ts";
import { minecraft } from "./index.ts";

test("a timer of the retired refill job ends without using Postgres or Discord", async () => {
  const job = createBot([minecraft]).jobs.get("minecraft.recall-restrictions");
  expect(await job.run(bareContext({}), {})).toBeUndefined();
});
