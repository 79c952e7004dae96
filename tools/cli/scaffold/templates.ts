import type { FeatureName } from "./names.ts";

/** The names that a new feature's index.ts declares, which its manifest therefore can't have. */
export const TEMPLATE_IDENTIFIERS = ["command", "greet", "mention", "option"];

export function renderFeature({ id, title }: FeatureName, identifier: string): string {
  return `import { command, type Feature, mention, option } from "edgewise";

const greet = command({
  name: "${id}",
  description: "Say hello to someone",
  options: { user: option.user("Who to greet").optional() },
  run: (ctx, { user = ctx.user }) => ctx.t("Hello, {name}!", { name: mention.user(user.id) }),
});

// The manifest lists everything that this feature adds to the bot.
export const ${identifier}: Feature = {
  id: "${id}",
  title: "${title}",
  description: "Say hello to other members",
  commands: [greet],
};
`;
}

export function renderTest({ id }: FeatureName): string {
  return `import { expect, test } from "edgewise/testing";

test("/${id} greets a member", async ({ guild }) => {
  const reply = await guild.member.run("${id}", { user: guild.mod });
  expect(reply.text).toBe(\`Hello, <@\${guild.mod.id}>!\`);
});
`;
}

export const CONFIG_TEMPLATE = `import { defineBot } from "edgewise";
import { builtInFeatures } from "edgewise/features";

export default defineBot({ features: [...builtInFeatures] });
`;

export const TSCONFIG_TEMPLATE = `{
  "compilerOptions": {
    "target": "es2024",
    "lib": ["esnext", "webworker"],
    "module": "preserve",
    "moduleResolution": "bundler",
    "allowImportingTsExtensions": true,
    "verbatimModuleSyntax": true,
    "noEmit": true,
    "skipLibCheck": true,
    "strict": true
  },
  "include": ["edgewise.config.ts", "features"]
}
`;
