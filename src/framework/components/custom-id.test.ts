import * as fc from "fast-check";
import { expect, test } from "vitest";
import * as z from "zod";
import { bareContext } from "../../../test/support/bare-context.ts";
import { decodeState, encodeCustomId, parseComponentName, withNonce } from "./custom-id.ts";

test("a nonce makes an ID unique, and keeps its name, its state and Discord's length limit", async () => {
  const ctx = bareContext({});
  const schema = z.object({ text: z.string() });
  const texts = fc.oneof(fc.string({ maxLength: 120, size: "max" }), fc.constant("ends in ~0123abcd"));
  await fc.assert(
    fc.property(texts, (text) => {
      const first = withNonce(ctx, encodeCustomId(ctx, "form", schema, { text }));
      const second = withNonce(ctx, first);
      expect(second).not.toBe(first);
      expect(second.length).toBeLessThanOrEqual(100);
      expect([parseComponentName(second), decodeState(ctx, schema, second)]).toEqual(["form", { text }]);
    }),
  );
  expect(parseComponentName(withNonce(ctx, "stateless"))).toBe("stateless");
});
