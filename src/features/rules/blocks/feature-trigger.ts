import type { GuildContext, Person } from "edgewise";
import { sharedPlaceholders } from "edgewise/text";
import { snapshotMember } from "../trigger-event.ts";
import { type Declaration, type FieldValues, type Shape, type Trigger, trigger } from "./block.ts";

type Variables<Name extends string> = Readonly<Record<Name, string>>;

export interface FeatureTriggerDeclaration<Fields extends Shape, Name extends string>
  extends Omit<Declaration<Fields>, "triggers" | "needsChannel" | "supplies"> {
  /** Set to false if its events don't happen in a channel. Rules must then choose where their messages go. */
  readonly hasChannel?: boolean;
  /** The placeholders that it provides to the rule, each with a sample value for dry runs. */
  readonly variables?: Variables<Name>;
  /** Narrows the trigger down by the fields that the admin filled in. By default, every event matches. */
  matches?(variables: Variables<Name>, values: FieldValues<Fields>): boolean;
}

/** Something that happened in a feature, for rules to react to. */
export type FeatureEvent<Name extends string> = {
  /** The member that the rule's filters and actions apply to. */
  readonly user: Person;
  readonly channelId?: string;
} & ([Name] extends [never] ? { readonly variables?: never } : { readonly variables: Variables<Name> });

/** A trigger that its feature fires. */
export type FeatureTrigger<Name extends string> = Trigger & {
  /** Starts the rules that use this trigger. It does nothing for a bot user, or if automation rules are off. */
  fire(ctx: GuildContext, event: FeatureEvent<Name>): Promise<void>;
};

/**
 * Declares an event of your feature that can start a rule. List it under `ruleBlocks` in the manifest.
 *
 * @example
 * const thanked = trigger({
 *   type: "karma.thanked",
 *   label: "Member thanked",
 *   description: "Someone thanks a member",
 *   variables: { "karma.reason": "Helped with a build" },
 * });
 *
 * await thanked.fire(ctx, { user, channelId: ctx.channel.id, variables: { "karma.reason": reason } });
 */
export function featureTrigger<Fields extends Shape, Name extends string = never>({
  variables: sampleVariables,
  matches = () => true,
  ...declaration
}: FeatureTriggerDeclaration<Fields, Name>): FeatureTrigger<Name> {
  const { type, hasChannel = true } = declaration;
  const block = trigger<Fields>({
    ...declaration,
    sampleVariables: { ...sampleVariables },
    supplies: () => [
      ...sharedPlaceholders.map(({ name }) => name),
      ...(hasChannel ? ["channel", "channel.id", "channel.name"] : []),
      ...Object.keys(sampleVariables ?? {}),
    ],
    // Only `fire` and dry runs make events of this type, and both supply the declared variables.
    compile: (values) => (event) => matches(event.variables as Variables<Name>, values),
    explain: (t, matched) => (matched ? t("The sample event matches.") : t("The sample event doesn't match.")),
  });
  return {
    ...block,
    async fire(ctx, { user, channelId, variables }): Promise<void> {
      if (user.bot) return;
      const event = { trigger: type, user: snapshotMember(user), channelId, variables: { ...variables } };
      // Going through the manifest keeps the rules engine out of a bot that doesn't have it.
      for (const feature of ctx.bot.features) await feature.startRules?.(ctx, event);
    },
  };
}
