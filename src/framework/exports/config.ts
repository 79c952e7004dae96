declare module "../feature.ts" {
  interface Feature {
    /** The IDs of the features that it can't work without. The bot doesn't start unless they are listed too. */
    readonly requires?: readonly string[];
  }
}

export { DefinitionError } from "../errors/definition-error.ts";
