import { fileURLToPath } from "node:url";
import type { SandboxCompanion } from "../sandbox/companion/index.ts";
import type { Sandbox } from "../sandbox/index.ts";

const entry = fileURLToPath(new URL("scripted-companion.ts", import.meta.url));

/** Real companion processes: an active one and its standby, each replaced when it is killed. */
export class Companions {
  /** Includes the killed ones, whose logs are still checked. */
  readonly all: SandboxCompanion[] = [];
  readonly #alive = new Set<SandboxCompanion>();
  readonly #sandbox: Sandbox;

  constructor(sandbox: Sandbox) {
    this.#sandbox = sandbox;
  }

  async spawn(): Promise<void> {
    const companion = await this.#sandbox.upstreams.companions.spawn({ entry });
    this.all.push(companion);
    this.#alive.add(companion);
  }

  /** The companion that holds the lease and is connected to Discord, if any. */
  async active(): Promise<SandboxCompanion | undefined> {
    for (const companion of [...this.#alive]) {
      const [shard] = (await companion.health().catch(() => undefined))?.shards ?? [];
      if (shard?.role === "active" && shard.gateway) return companion;
    }
    return undefined;
  }

  async replace(companion: SandboxCompanion): Promise<void> {
    this.#alive.delete(companion);
    await companion.kill();
    await this.spawn();
  }
}
