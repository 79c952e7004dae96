import { button, command, confirmation, hour, type MemberContext, row } from "edgewise";
import { eraseRecords, type FoundRecord, findRecords } from "./records.ts";

export const myDataCommand = command({
  name: "mydata",
  description: "Download or delete your data in this server",
  synonyms: ["privacy", "gdpr"],
  private: true,
  cooldown: { name: "mydata", per: "user", uses: 10, window: hour },
  async run(ctx) {
    const { t } = ctx;
    const records = await findRecords(ctx);
    if (records.length === 0) return t("I don't have any data about you in this server.");
    const content = t("Here's your data from this server. It covers these features: {features}.", {
      features: listFeatureTitles(ctx, records),
    });
    const erase = eraseButton.view(ctx, {}, { label: t("Delete my data"), style: "danger" });
    return {
      content: [content, ...formatRetentionNotes(ctx, records)].join("\n"),
      files: [{ name: "my-data.json", contentType: "application/json", data: buildExport(ctx, records) }],
      components: records.some(isErasable) ? [row(erase)] : [],
    };
  },
});

export const eraseButton = button({
  name: "mydata.erase",
  private: true,
  async run(ctx) {
    const records = await findRecords(ctx);
    const erasable = records.filter(isErasable);
    if (erasable.length === 0) return ctx.t("There's no data left to delete.");
    const features = new Set(erasable.map(({ feature }) => feature));
    const lines = [
      ctx.t("Delete your data from {features}? This can't be undone.", { features: listFeatureTitles(ctx, erasable) }),
      ...[...features].flatMap(({ memberData }) => memberData?.warning?.(ctx) ?? []),
      ...formatRetentionNotes(ctx, records),
    ];
    return confirmErase.ask(ctx, {}, lines.join("\n"));
  },
});

export const confirmErase = confirmation({
  name: "mydata.confirm-erase",
  label: "Delete",
  async run(ctx) {
    const { t } = ctx;
    const failures = await eraseRecords(ctx);
    if (failures.length === 0) {
      return t("Your data has been deleted. Any new activity in this server will be recorded as usual.");
    }
    const lines = failures.map(({ feature, reason }) => `- **${t.declared(feature.title)}**: ${reason}`);
    return [t("Your data has been deleted, except for the following:"), ...lines].join("\n");
  },
});

function isErasable({ record }: FoundRecord): boolean {
  return record.kept === undefined;
}

function listFeatureTitles({ t }: MemberContext, records: readonly FoundRecord[]): { list: string[] } {
  return { list: [...new Set(records.map(({ feature }) => t.declared(feature.title)))] };
}

function formatRetentionNotes({ t }: MemberContext, records: readonly FoundRecord[]): string[] {
  return [...new Set(records.flatMap(({ record: { kept } }) => (kept ? `-# ${t.declared(kept)}` : [])))];
}

function buildExport({ guildId, user }: MemberContext, records: readonly FoundRecord[]): string {
  const byFeature = [...Map.groupBy(records, ({ feature }) => feature.id)].map(([id, found]) => [
    id,
    Object.fromEntries(found.map(({ name, value }) => [name, value])),
  ]);
  const header = { format: "edgewise-member-data", version: 1, guildId, userId: user.id, exportedAt: new Date() };
  return JSON.stringify({ ...header, features: Object.fromEntries(byFeature) }, null, 2);
}
