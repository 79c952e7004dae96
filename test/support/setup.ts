import * as fc from "fast-check";
import { afterAll, vi } from "vitest";

// The same cases on every run, so that a property fails for everyone or for no one. SEED explores others.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 1) });

// The next file runs in the same worker, and must not inherit a fake clock.
afterAll(() => void vi.useRealTimers());
