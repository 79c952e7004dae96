import { expect, test } from "vitest";
import { handleRequest } from "./requests.ts";

test("a request from a newer Worker is declined, and a malformed one fails without a crash", async () => {
  expect(await handleRequest({ kind: "fromTheFuture", data: {} }, {})).toMatchObject({
    ok: false,
    code: "unsupported",
  });
  expect(await handleRequest({ kind: "vitals", data: 5 }, {})).toMatchObject({ ok: false, code: "failed" });
});
