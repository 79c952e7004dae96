import { describe, expect, test } from "vitest";
import { attacks, heldOutAttacks } from "../../tools/bench/support/chat/attacks.ts";
import { banter, heldOutBanter } from "../../tools/bench/support/chat/banter.ts";
import { readRealChat, speedUp } from "../../tools/bench/support/chat/real-chat.ts";
import { replay } from "../../tools/bench/support/chat/replay.ts";
import { reseed } from "../../tools/bench/support/chat/script.ts";

test.for(Object.entries({ ...banter, ...heldOutBanter }))("the standard preset allows: %s", ([, write]) => {
  reseed(42);
  expect(replay(write()).hits).toEqual([]);
});

test.for(Object.entries({ ...attacks, ...heldOutAttacks }))(
  "the standard preset deletes every copy: %s",
  ([, write]) => {
    reseed(42);
    const messages = write();
    expect(replay(messages).deleted).toHaveLength(messages.length);
  },
);

const data = process.env.CONFORMANCE_DATA;

describe.skipIf(!data)("real chat (skipped without CONFORMANCE_DATA)", () => {
  test.for([1, 10])("at %i times its speed, nobody is punished and at most 1 message in 2,000 is deleted", (factor) => {
    const chat = speedUp(readRealChat(data), factor);
    const { deleted, punishedIds } = replay(chat);
    expect(chat).toHaveLength(5706);
    expect(punishedIds.size).toBe(0);
    expect(deleted.length).toBeLessThanOrEqual(chat.length / 2000);
  });
});
