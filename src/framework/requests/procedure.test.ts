import { expect, test, vi } from "vitest";
import { bareContext } from "../../../test/support/bare-context.ts";
import { DiscordError } from "../../platform/discord/errors.ts";
import { command, createBot, isRefusal, isTransient, ProcedureFailure, sharedProcedure, UserError } from "../index.ts";
import { answerInWorker } from "../interactions/dispatch.ts";
import { runSharedProcedure } from "./shared-procedure.ts";

function setUp(thrown) {
  const failing = sharedProcedure({ name: "failing", object: "test", run: () => Promise.reject(thrown) });
  const ask = command({ name: "ask", description: "Asks", scope: "stateless", run: (ctx) => failing.call(ctx, {}) });
  const log = { debug: vi.fn(), info: vi.fn(), warn: vi.fn(), with: () => log };
  const ctx = bareContext({
    log,
    bot: createBot([{ id: "test", title: "Test", alwaysOn: true, commands: [ask], sharedProcedures: [failing] }]),
    callShared: (_object, name, input) => runSharedProcedure(ctx, name, input),
  });
  return { ctx, failing };
}

const interaction = { type: 2, data: { type: 1, name: "ask" }, user: { id: "1" }, channel: {}, app_permissions: "0" };
const outage = new DiscordError("GET /: HTTP 502", { status: 502, uncertain: true });

test.for([
  ["an outage", outage, "failed", "Discord is having issues"],
  ["a refusal", new UserError("No."), "refused", "No."],
])("%s behind a shared procedure is counted as what it is", async ([, thrown, outcome, text]) => {
  const { ctx } = setUp(thrown);
  expect((await answerInWorker(ctx, interaction)).response.data.content).toContain(text);
  expect(ctx.log.info).toHaveBeenCalledWith("Interaction", expect.objectContaining({ outcome }));
});

test("code that catches refusals does not catch an outage", async () => {
  const { ctx, failing } = setUp(outage);
  const error = await failing.call(ctx, {}).catch((thrown) => thrown);
  expect([error instanceof ProcedureFailure, error instanceof UserError, isRefusal(error)]).toEqual([
    true,
    false,
    false,
  ]);
});

test("an error is transient behind a procedure if it was transient inside it", async () => {
  const errors = [outage, new UserError("No.")]
    .map(setUp)
    .map(({ ctx, failing }) => failing.call(ctx, {}).catch((thrown) => thrown));
  expect((await Promise.all(errors)).map(isTransient)).toEqual([true, false]);
});
