import type { AdminContext } from "edgewise/dashboard";
import type { DryRun } from "../dry-run.ts";
import type { BaseRevision } from "../editing.ts";
import type { Rule, SavedRule } from "../format.ts";
import type { Problem } from "../problems.ts";

/** Everything needed to render the rule builder. */
export interface BuilderState {
  readonly ctx: AdminContext;
  readonly rule: Rule;
  /** The revision that the draft is based on, and the one that is saved now. A new rule has neither. */
  readonly base?: BaseRevision;
  readonly current?: SavedRule;
  readonly problems: readonly Problem[];
  /** Whether the draft differs from the saved rule. */
  readonly isEdited: boolean;
  /** Whether empty fields are shown as errors, which starts once the admin has tried to save or test. */
  readonly isStrict?: boolean;
  readonly dryRun?: DryRun;
  /** The submitted form, which also holds the dry run's inputs. */
  readonly form?: URLSearchParams;
  /** The ID of the element to focus, and the announcement for screen readers. */
  readonly focus?: string;
  readonly announcement?: string;
}
