import { defineBot } from "edgewise";
import { builtInFeatures } from "edgewise/features";
import { action } from "edgewise/rules";
import { expect, test } from "vitest";

const block = (type) => action({ type, label: "A", description: "A", plan: () => ({ summary: "" }) });
const page = (path) => ({ pages: [{ path, label: "Polls", load: () => ({ endpoints: [] }) }] });

test.for([
  [{ ruleBlocks: [block("kick")] }, 'such as "polls.close"'],
  [{ ruleBlocks: [block("polls.close"), block("polls.close")] }, 'the rule block "polls.close"'],
  [{ dashboard: page("/settings") }, "the Settings page is already there"],
  [{ dashboard: page("polls") }, 'such as "/polls"'],
  [{ mcpTools: [{ name: "close_poll" }] }, 'starting with "polls_"'],
  [{ translations: { es: {} } }, "es-ES"],
])("a feature that doesn't fit fails at start-up: %#", ([parts, advice]) => {
  const polls = { id: "polls", title: "Polls", description: "Polls", ...parts };
  let failure = "";
  try {
    defineBot({ features: [...builtInFeatures, polls] });
  } catch (error) {
    failure = `${error.message} ${error.fix}`;
  }
  expect(failure).toContain(advice);
});
