import { expect, test } from "../../harness.ts";
import { getPagePath, logIn } from "../../support/dashboard.ts";
import { operatorRules, setRules } from "../../support/rules.ts";

const draft = (text, more = {}) => ({
  name: "Greet",
  enabled: "on",
  "trigger.type": "message",
  "trigger.text": "hello",
  "steps.0.type": "reply",
  "steps.0.text": text,
  op: "save",
  ...more,
});
const saved = async (sandbox, guild) => (await operatorRules(sandbox, guild)).json();
const addressIn = ({ html }) => /action="([^"]+\/rules\/\w+)" id="builder"/.exec(html)[1];

test("a stale save overwrites nothing and loses nothing", async ({ sandbox, guild }) => {
  const [admin, owner] = [await logIn(sandbox, guild.admin), await logIn(sandbox, guild.owner)];
  const address = addressIn(await admin.post(getPagePath(guild, "/rules/new"), draft("First")));
  const texts = async () => (await saved(sandbox, guild)).map(({ steps }) => steps[0].text);

  const both = await Promise.all([
    admin.post(address, draft("By admin", { revision: "1" })),
    owner.post(address, draft("By owner", { revision: "1" })),
  ]);
  expect(both.map(({ status }) => status).sort(), both[0].text).toEqual([200, 409]);
  expect(both.find(({ status }) => status === 409).text).toMatch(
    /Someone changed.*By (admin.*By owner|owner.*By admin)/,
  );
  expect(await texts()).toEqual([both[0].status === 200 ? "By admin" : "By owner"]);

  expect((await admin.post(address, draft("Stale", { revision: "1", op: "overwrite 1" }))).status).toBe(409);
  await admin.post(address, draft("Chosen", { revision: "1", op: "overwrite 2" }));
  expect((await owner.post(`${address}/delete`, { revision: "2" })).text).toContain("just changed");
  await owner.post(`${address}/delete`, { revision: "3" });
  expect((await admin.post(address, draft("Late", { revision: "3" }))).text).toContain("Someone deleted");
  await admin.post(address, draft("Late", { revision: "3", op: "copy" }));
  expect(await texts()).toEqual(["Late"]);
});

test("an outage keeps the draft, and its text stays text", async ({ sandbox, guild }) => {
  const admin = await logIn(sandbox, guild.admin);
  await admin.get(getPagePath(guild, "/rules"));
  sandbox.bridge.failNext(/"rules"/);
  const { status, html } = await admin.post(getPagePath(guild, "/rules/new"), draft("</textarea><b>Mine"));
  expect([status, html]).toEqual([503, expect.stringContaining("&lt;/textarea&gt;&lt;b&gt;Mine")]);
});

test("an export imports elsewhere, and a bad file names its fault", async ({ sandbox, guild }) => {
  const rule = { trigger: { type: "message", text: "hi" }, steps: [{ type: "reply", text: "Ü" }] };
  await setRules(sandbox, guild, rule, {});
  const exported = (await (await logIn(sandbox, guild.admin)).get(getPagePath(guild, "/rules/export"))).html;
  const other = sandbox.discord.createGuild();
  const admin = await logIn(sandbox, other.admin);
  const importing = async (json) => (await admin.post(getPagePath(other, "/rules/import"), { json })).text;

  expect(await importing(exported.slice(0, -2))).toContain("isn't valid JSON");
  expect(await importing(`\ufeff${exported}`)).toContain("Imported 2 new rules");
  expect(await saved(sandbox, other)).toEqual(JSON.parse(exported));
  expect(await importing(exported.replace("Ü", "Changed"))).toContain("Another rule already has this name");
  const upload = async (bytes) => (await admin.upload(getPagePath(other, "/rules/import"), "file", bytes)).text;
  const renamed = exported.replaceAll("Rule ", "Regel ").replace('"reply"', '" Reply"');
  expect(await upload(Buffer.from(renamed, "latin1"))).toMatch(/Line \d+ contains a character that couldn't be read/);
  expect(await upload(Buffer.from(`\ufeff${renamed}`, "utf16le"))).toContain("Imported 2 new rules");
  expect((await saved(sandbox, other))[0]).toMatchObject({ name: "Regel 1", steps: rule.steps });
  const foreign = { version: 1, name: "One", steps: [{ type: "add_role", role: guild.modRole.id }] };
  expect(await importing(JSON.stringify(foreign))).toMatch(/Deleted or hidden \(\d+\).*no role with the ID/);
});
