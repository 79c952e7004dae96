// biome-ignore-all lint/correctness/noEmptyPattern: Vitest reads the fixtures that are needed from the pattern
import { actAs, actingAs, test as base, enter, expect, tabTo } from "./browser.ts";
import { png, startGallery } from "./gallery.ts";

const test = base.extend({
  gallery: async ({}, use) => {
    const gallery = await startGallery();
    await use(gallery);
    await gallery.close();
  },
  page: async ({ gallery, open }, use) => use(await open(gallery.url)),
});

const photo = { name: "photo.png", mimeType: "image/png", buffer: png() };
const log = (page) => page.getByRole("log");
const button = (page, name) => page.getByRole("button", { name, exact: true });
const width = (image) => image.evaluate((element) => element.naturalWidth);

test("hostile text is shown as text", async ({ page, gallery: { guild } }) => {
  const hostile = '<img src=x onerror="alert(1)"><script>alert(2)</script> [a](javascript:alert(3)) <javascript:/x>';
  guild.member.edit({ nick: "<b>nick</b>" });
  guild.general.post(guild.bot.user, { embeds: [{ title: "<i>title</i>", url: "javascript:alert(4)" }] });
  await enter(page, hostile);
  await log(page)
    .getByText('<img src=x onerror="alert(1)"><script>alert(2)</script> [a](javascript:alert(3))')
    .waitFor();
  await log(page).getByText("<i>title</i>").waitFor();
  await page.getByRole("region", { name: "Members", exact: true }).getByText("<b>nick</b>").waitFor();
  expect(await log(page).locator("a, script, b, i, img:not(.avatar)").count()).toBe(0);
});

test("a command is picked, completed and sent by keyboard alone", async ({ page, gallery }) => {
  const { keyboard } = page;
  await keyboard.press("Alt+3");
  await actingAs(page, "member");
  await keyboard.type("/");
  await page.getByRole("option", { name: "/order" }).waitFor();
  expect(await page.getByRole("option", { name: "/secret" }).count()).toBe(0);

  await keyboard.type("ord\nap");
  await expect
    .poll(() => page.getByRole("listbox").getByRole("option").allTextContents())
    .toEqual(["Apple", "Apricot"]);
  await keyboard.press("ArrowDown");
  await keyboard.type("\n0\n");
  await page.getByText("count: must be at least 1.").waitFor();
  await keyboard.press("Backspace");
  await keyboard.type("2 fo");
  await keyboard.press("Tab");
  await keyboard.type("mo\ngift:true\n");
  await log(page).getByText("Got order").waitFor();
  expect(gallery.received.at(-1).member.user.username).toBe("member");
  expect(gallery.received.at(-1).data.options.map(({ value }) => value)).toEqual([
    "fruit-1",
    2,
    gallery.guild.mod.id,
    true,
  ]);
});

test("an attachment option sends its file", async ({ page, gallery }) => {
  const chooser = page.waitForEvent("filechooser");
  await enter(page, "/order fruit:x count:1 photo:");
  await (await chooser).setFiles(photo);
  await button(page, "Remove photo.png").waitFor();
  await page.keyboard.press("Enter");
  await log(page).getByText("Got order").waitFor();
  expect(Object.values(gallery.received.at(-1).data.resolved.attachments)).toMatchObject([
    { size: photo.buffer.length },
  ]);
});

test("a modal is checked, then filled in by keyboard alone", async ({ page, gallery }) => {
  const { keyboard } = page;
  await keyboard.type("/form\n");
  const form = page.getByRole("dialog", { name: "A form" });
  await form.waitFor();
  await keyboard.type("Al\n");
  await expect
    .poll(() => form.getByRole("alert").allTextContents())
    .toEqual(["Use at least 3 characters.", "This field is required.", "This field is required."]);
  expect(gallery.received).toHaveLength(1);

  await keyboard.type("f");
  await keyboard.press("Tab");
  await keyboard.type("\nmod\n");
  for (const key of ["Tab", "ArrowDown", "Tab", "Tab", "Space"]) await keyboard.press(key);
  await form.getByLabel("Photo", { exact: true }).setInputFiles(photo);
  await tabTo(page, button(page, "Submit"));
  await keyboard.press("Enter");
  await log(page).getByText("Got filled").waitFor();

  const { components, resolved } = gallery.received.at(-1).data;
  expect(components.map(({ component }) => component.value ?? component.values)).toEqual([
    "Alf",
    [gallery.guild.modRole.id],
    "fast",
    ["lime"],
    [Object.keys(resolved.attachments)[0]],
  ]);
  await page.locator("#composer:focus").waitFor();
});

test("buttons and selects reach the bot, and a failure is shown", async ({ page, gallery: { guild, received } }) => {
  await enter(page, "/controls");
  await tabTo(page, button(page, "Edit"), "Shift+Tab");
  await page.keyboard.press("Enter");
  await log(page).getByText("Edited by the button").waitFor();

  for (const [menu, keys, values] of [
    ["Sizes", "\nl\n", ["s", "l"]],
    ["User", "member\n", [guild.member.id]],
    ["Anyone", "admins\n", [guild.adminRole.id]],
    ["Channel", "\n", [guild.voice.id]],
  ]) {
    await button(page, menu).click();
    await page.keyboard.type(keys);
    if (menu === "Sizes") await page.keyboard.press("Escape");
    await expect.poll(() => received.at(-1).data.values).toEqual(values);
  }

  await button(page, "Form").click();
  await button(page, "Submit").click();
  await log(page).getByText("Got filled").waitFor();
  expect(received.at(-1).data.components.map(({ component }) => component?.value)).toEqual([undefined, "Once", true]);

  await button(page, "Fail").click();
  await log(page).getByText("This interaction failed").waitFor();
  await enter(page, "/broken");
  await log(page).getByText("The command failed").waitFor();
  await page.locator("summary", { hasText: /\/broken.*500.*ms/ }).click();
  await page.locator("pre", { hasText: '"name": "broken"' }).waitFor();
});

test("embeds and layouts show their pictures, and none comes from outside", async ({ page }) => {
  await enter(page, "/embed");
  await expect.poll(() => width(page.getByAltText("chart.png"))).toBe(320);
  await page.getByRole("link", { name: "pictures.invalid" }).waitFor();
  expect(await page.locator(".fields").evaluateAll((rows) => rows.map((row) => row.children.length))).toEqual([
    2, 1, 1,
  ]);

  await enter(page, "/layout");
  await page.getByRole("heading", { name: "Now playing" }).waitFor();
  await button(page, "Reveal spoiler").click();
  await expect.poll(() => width(page.locator(".gallery > img").nth(1))).toBe(320);
});

test("thinking, edits, deletes and relative times are live", async ({ page, gallery: { guild } }) => {
  await enter(page, "/slow");
  await log(page).getByText("Edgewise is thinking").waitFor();
  const [message] = guild.general.messages;
  message.edit({ content: `Due <t:${Math.round(Date.now() / 1000) - 5}:R>`, flags: 0 });
  const time = page.locator(".markdown time");
  const first = await time.textContent();
  expect(first).toMatch(/seconds ago/);
  await expect.poll(() => time.textContent()).not.toBe(first);
  message.delete();
  await time.waitFor({ state: "detached" });
  guild.dispatch("TYPING_START", { channel_id: guild.general.id, user_id: guild.bot.id, timestamp: 0 });
  await log(page).getByText("Edgewise is typing").waitFor();
});

test("private replies and direct messages reach one person only", async ({ page, gallery: { guild } }) => {
  await enter(page, "/secret");
  await log(page).getByText("Only you can see this").waitFor();
  guild.member.user.dm.post(guild.bot.user, { content: "Just for member" });
  const unread = page.getByRole("navigation").getByRole("button", { name: "Edgewise 1" });
  await actAs(page, "mod");
  expect(await log(page).textContent()).not.toContain("1234");
  expect(await unread.count()).toBe(0);

  await actAs(page, "member");
  await enter(page, "/secret");
  await page.getByText("member doesn't have permission to use /secret here.").waitFor();
  await unread.click();
  await log(page).getByText("Just for member").waitFor();
});

test("messages, replies, reactions and context commands", async ({ page, gallery: { guild, received } }) => {
  await enter(page, "hello @member");
  await log(page).getByText("hello").hover();
  const [hello] = guild.general.messages;
  expect(hello.pinged).toEqual([guild.member.id]);

  await button(page, "Add a reaction").click();
  await page.keyboard.press("Enter");
  await page.getByRole("button", { name: "👍 1", pressed: true }).click();
  await expect.poll(() => hello.reactions.emojis).toEqual([]);

  await log(page).getByText("hello").hover();
  await button(page, "More").click();
  await page.getByRole("menuitem", { name: "Quote" }).click();
  await expect.poll(() => received.at(-1)?.data.target_id).toBe(hello.id);
  await page.locator(".member", { hasText: "Moderators" }).getByRole("button").click();
  await page.getByRole("menuitem", { name: "Greet" }).click();
  await expect.poll(() => received.at(-1).data.target_id).toBe(guild.mod.id);

  await log(page).getByText("Got Greet").waitFor();
  await log(page).getByText("hello").hover();
  await button(page, "Reply").first().click();
  await page.keyboard.type("and again\n");
  await expect.poll(() => guild.general.messages.at(-1).replyTo).toBe(hello);
});

test("joins, voice, timeouts and the mock services' panels", async ({ page, gallery: { guild } }) => {
  await button(page, "Add a member").click();
  await log(page).getByText("newcomer1 joined the server").waitFor();
  await button(page, "Join Lounge").click();
  await button(page, "Leave Lounge").waitFor();
  expect(guild.admin.voiceChannel).toBe(guild.voice);

  guild.member.edit({ timeoutUntil: new Date(Date.now() + 600_000) });
  await page.getByRole("button", { name: "member Timed out" }).waitFor();
  await actAs(page, "member");
  await enter(page, "let me speak");
  await page.locator(".composer").getByRole("alert").waitFor();
  expect(await page.locator("#composer").inputValue()).toBe("let me speak");

  await button(page, "Mocks").click();
  const mail = page.getByRole("region", { name: "Mail" });
  await mail.getByText("Mock", { exact: true }).waitFor();
  await button(page, "Send a letter").click();
  await mail.getByText("Your code is 123456.").waitFor();
});

test("on a phone, nothing overflows and the side columns are drawers", async ({ page }) => {
  await page.setViewportSize({ width: 360, height: 700 });
  for (const name of ["embed", "controls", "layout"]) await enter(page, `/${name}`);
  await expect.poll(() => page.locator("article:not(.attempt)").count()).toBe(3);
  expect(await page.locator(".timeline").evaluate((element) => element.scrollWidth)).toBeLessThanOrEqual(360);
  await button(page, "Channels").click();
  await button(page, "mod-log").click();
  await page.getByRole("navigation").waitFor({ state: "hidden" });
  await page.getByRole("heading", { name: "#mod-log" }).waitFor();
});
