import { expect, test } from "vitest";
import { listSecrets } from "../../platform/variables.ts";
import { aiVariables } from "./variables.ts";

test("a key inside AI_CONFIG is kept out of the log, whether that is text or an object", () => {
  const config = { providers: { own: { model: "small-model", api_key: "sk-0123456789" } } };
  for (const AI_CONFIG of [config, JSON.stringify(config, null, 2)]) {
    expect(listSecrets(aiVariables.declarations, { AI_CONFIG })).toEqual(["sk-0123456789"]);
  }
});
