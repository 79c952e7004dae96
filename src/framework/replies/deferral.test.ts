import { InteractionResponseType, InteractionType } from "discord-api-types/v10";
import { expect, test } from "vitest";
import { buildAnswer } from "./answer.ts";
import { buildFileDeferral } from "./deferral.ts";
import { update } from "./reply.ts";

const click = { type: InteractionType.MessageComponent, data: { custom_id: "button" }, message: { id: "1" } };
const files = (...sizes) => sizes.map((size) => ({ name: "file", data: new Uint8Array(size) }));
const deferralAfterClick = (reply) => buildFileDeferral(click, buildAnswer(reply, true));

test("small files and forms go in the HTTP response", () => {
  expect(deferralAfterClick({ files: files(80_000) })).toBeUndefined();
  expect(deferralAfterClick({ modal: { custom_id: "form", title: "Form", components: [] } })).toBeUndefined();
});

test("large files defer a click in the way that its answer needs", () => {
  const large = files(50_000, 50_000);
  expect(deferralAfterClick(update({ files: large }))).toEqual({ type: InteractionResponseType.DeferredMessageUpdate });
  expect(deferralAfterClick({ files: large, private: true })).toEqual({
    type: InteractionResponseType.DeferredChannelMessageWithSource,
    data: { flags: 64 },
  });
});
