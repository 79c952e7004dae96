import { delimiter, dirname } from "node:path";
import manifest from "../../../package.json" with { type: "json" };
import { withDatabase } from "../../../tools/database/connection.ts";
import { packagePath } from "../../../tools/package.ts";
import { test as base, expect } from "../../harness.ts";
import { Folder, machineNode } from "../../support/cli.ts";
import { startCloudflare } from "../../support/cloudflare.ts";

export const timeout = 600_000;
export const example = packagePath("examples/suggestions");
export const typescript = `typescript@${manifest.devDependencies.typescript}`;

/** Someone else's folder, on the machine's own Node and with none of this checkout's programs on the PATH. */
export class Project extends Folder {
  command = ["npx", "--offline", "edgewise"];

  constructor(env) {
    const inherited = (process.env.PATH ?? "").split(delimiter).filter((path) => !path.includes("node_modules"));
    super({ PATH: [dirname(machineNode), ...inherited].join(delimiter), ...env });
  }

  /** Runs a program that must succeed, and returns its output. */
  async run(args, env) {
    const { code, output } = await this.spawn(args, env).finished;
    expect(code, `${args.join(" ")}\n${output}`).toBe(0);
    return output;
  }

  npx(...args) {
    return this.run(["npx", "--offline", ...args]);
  }

  /** npm needs this machine's settings to reach its registry. */
  npm(...args) {
    return this.run(["npm", ...args, "--prefer-offline", "--no-audit", "--no-fund"], {
      ...process.env,
      PATH: this.env.PATH,
    });
  }
}

/** The real wrangler uploads to a mock of Cloudflare's API, and the sandbox's Worker plays the deployed one. */
export const test = base.extend({
  services: async ({ startSandbox, databaseUrl }, use) => {
    const { discord, guild, url } = await startSandbox({ commands: [] });
    await using cloudflare = await startCloudflare();
    await use({
      env: { ...cloudflare.env, DISCORD_API_BASE: discord.apiBase },
      flags: { init: ["--token", discord.token, "--database-url", databaseUrl], deploy: ["--url", url] },
      async expectSuggestionsDeployed() {
        expect(cloudflare.scripts.get("edgewise").modules.some((code) => code.includes("suggestions.announce"))).toBe(
          true,
        );
        expect(guild.member.commands().map(({ name }) => name)).toEqual(expect.arrayContaining(["suggest", "help"]));
        const votes = await withDatabase(databaseUrl, (client) => client.query("select * from suggestion_votes"));
        expect(votes.fields.map(({ name }) => name)).toContain("in_favor");
      },
    });
  },
});
