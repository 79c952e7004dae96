import { describe, expect, refusal, test } from "./fixture/harness.ts";

describe("buttons", () => {
  test.for([
    ["short state in the id", 'a:"#,', /^echo:/],
    ["long state in the object", "long ".repeat(40).trim(), /^echo#/],
  ])("carry %s", async ([, text, id], { guild }) => {
    const reply = await guild.member.run("buttons", { text });
    expect(reply.message.components[0].components[0].custom_id).toMatch(id);
    expect((await reply.click("Echo")).text).toBe(text + text);
  });

  test("that are stale get a polite answer", async ({ guild }) => {
    const reply = await guild.member.run("buttons");
    for (const { label } of reply.message.components[1].components) {
      expect(await reply.click(label), label).toMatchObject({
        text: expect.stringContaining("expired"),
        private: true,
      });
    }
  });

  test("for the invoker refuse anyone else", async ({ guild }) => {
    const reply = await guild.member.run("buttons");
    expect((await guild.admin.click(reply.message, "Mine", refusal)).text).toContain(
      "Only the person who ran the command",
    );
    expect((await reply.click("Mine")).text).toBe("yours");
  });

  test("stop working while their feature is off", async ({ guild }) => {
    const reply = await guild.member.run("buttons");
    const panel = await guild.admin.run("config");
    await (await panel.select("fixture")).click("Turn off");
    expect((await reply.click("Echo", refusal)).text).toContain("turned off");
  });
});

test("each of the five menus hands over what was chosen", async ({ guild }) => {
  const menus = await guild.member.run("menus");
  const choose = async (menu, values) => (await menus.select(values, { menu })).text;
  expect(await choose("string", ["a", "b"])).toBe("a,b");
  expect(await choose("user", guild.mod)).toBe("mod");
  expect(await choose("role", guild.modRole)).toBe("Moderators");
  expect(await choose("channel", guild.general)).toBe("general");
  expect(await choose("any", [guild.mod, guild.adminRole])).toBe("mod,Admins");
});

describe("forms", () => {
  test("open with their defaults and return typed values", async ({ guild }) => {
    const form = await guild.member.run("survey");
    expect(form.modal.fields.find(({ label }) => label === "Wait").prefill).toBe("1m30s");
    const proof = new File(["x"], "proof.png");
    const reply = await form.submit({ Essay: " words ", Wait: "2 Hours", Colour: "blue", Extras: ["a"], Proof: proof });
    expect(JSON.parse(reply.text)).toEqual({
      essay: "words",
      wait: 7_200_000,
      colour: "blue",
      extras: ["a"],
      proof: ["proof.png"],
      topic: "tea",
    });
  });

  test("name what is wrong, and reopen with all that was typed", async ({ guild }) => {
    const form = await guild.member.run("survey");
    const first = await form.submit({ Essay: "lovely spam", Wait: "soon", Colour: "red" }, refusal);
    expect(first.text).toContain("**Wait**: That isn't a valid duration");

    const reopened = await first.click("Edit and try again");
    expect(reopened.modal.fields.map(({ prefill }) => prefill)).toEqual(["lovely spam", "soon", ["red"], [], []]);
    const second = await reopened.submit({ Wait: "5m" }, refusal);
    expect(second.text).toContain("**Essay**: No spam.");

    const done = await (await second.click("Edit and try again")).submit({ Essay: "lovely" });
    expect(JSON.parse(done.text)).toMatchObject({ essay: "lovely", wait: 300_000, colour: "red", topic: "tea" });
  });

  test("offer only roles that both the bot and the admin could hand out", async ({ guild }) => {
    const manager = guild.addMember("manager", {
      roles: [guild.addRole("Managers", { permissions: ["ManageGuild"] })],
    });
    const plain = guild.addRole("Plain");
    const save = async (person, Roles) => {
      const page = await (await person.run("config")).select("fixture");
      return (await (await page.click("Edit Fixture")).submit({ Roles })).text;
    };
    expect(await save(guild.owner, guild.adminRole)).toContain("move my role above Admins");
    expect(await save(guild.owner, guild.botRole)).toContain("can't be assigned");
    expect(await save(manager, plain)).toContain("you need the Manage Roles permission");
    expect(await save(guild.admin, [plain, guild.modRole])).toContain("Saved");
  });
});

describe("the pager", () => {
  test("shows every item once, however long the lines", async ({ guild }) => {
    const list = await guild.member.run("numbers", { total: 25 });
    const seen = [];
    for (const page of [1, 2, 3]) {
      expect(list.text).toContain(`Page ${page} of 3`);
      seen.push(...[...list.text.matchAll(/item (\d+)/g)].map(([, number]) => Number(number)));
      if (page < 3) await list.click("Next");
    }
    expect(seen).toEqual(Array.from({ length: 25 }, (_, index) => index + 1));
    await expect(list.click("Next")).rejects.toThrow("disabled");
    expect((await list.click("Previous")).text).toContain("Page 2 of 3");
    expect((await guild.mod.click(list.message, "Next", refusal)).text).toContain(
      "Only the person who ran the command",
    );
  });

  test("needs no buttons for a short or empty list", async ({ guild }) => {
    expect((await guild.member.run("numbers", { total: 10 })).message.components).toEqual([]);
    expect((await guild.member.run("numbers", { total: 0 })).text).toContain("Nothing.");
  });
});

describe("a confirmation", () => {
  test("is for the one who asked, and acts once", async ({ guild }) => {
    const question = await guild.mod.run("launch");
    expect((await guild.admin.click(question.message, "Confirm", refusal)).text).toContain(
      "Only the person who ran the command",
    );
    const clicks = await Promise.all([question.click("Confirm"), question.click("Confirm")]);
    expect(clicks.map(({ text }) => text.slice(0, 11)).sort()).toEqual(["This has ex", "launched it"]);
  });

  test("can be cancelled", async ({ guild }) => {
    const question = await guild.mod.run("launch");
    expect((await question.click("Cancel")).text).toContain("Canceled");
    expect(question.message.components).toEqual([]);
  });

  test("checks permissions again at the click", async ({ guild }) => {
    const question = await guild.mod.run("launch");
    guild.mod.removeRole(guild.modRole);
    expect((await question.click("Confirm", refusal)).text).toContain("You need Ban Members");
  });
});
