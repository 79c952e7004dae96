import { addDays, getLocalDate } from "edgewise/time";
import { configure, describe, expect, refusal, test } from "../../../test/harness.ts";

let published = 0;
/** Puzzles are cached for all servers, so each test publishes on a date of its own. */
function publish(sandbox, kind, puzzle) {
  const date = addDays("2024-01-01", published++);
  sandbox.upstreams.nyt.publish(kind, date, puzzle);
  return date;
}
const startWordle = (sandbox, member, solution) =>
  member.run("wordle play", { puzzle: publish(sandbox, "wordle", { solution }) });
const guess = (member, word, how) => member.run("wordle guess", { word }, how);
const named = (person) => `${person.mention} (${person.user.name})`;
const isRanked = async (member, kind = "wordle") => /Played\s+1/.test((await member.run(`${kind} stats`)).text);
const boardsIn = (guild) => guild.general.messages.filter((message) => !message.deleted && message.embeds.length > 0);

describe("Wordle", () => {
  test("is played together by command and form, then shared and counted", async ({ sandbox, guild }) => {
    // Another file's `random` may have cached one of this file's dates.
    await sandbox.wipe();
    const puzzle = publish(sandbox, "wordle", { solution: "apple" });
    await guild.member.run("wordle play", { puzzle });
    const queries = () => sandbox.bridge.queries.filter(({ params }) => params.includes(guild.id)).length;
    const before = queries();
    const board = await guess(guild.member, " ALLEE ");
    expect(queries()).toBe(before);
    expect(board.text).toContain("🟩🟨⬛⬛🟩 `ALLEE`");
    expect(board.text).toContain("🟩 A E\n🟨 L\n⬜ B C D");
    expect(JSON.stringify(board.message.toJSON())).not.toMatch(/apple/i);

    const won = await (await guild.mod.click(board.message, "Guess")).submit({ "Your guess": "Apple" });
    expect(board.text).toContain("Solved in 2 guesses!");
    expect(queries()).toBe(before);
    expect((await won.click("Share")).text).toMatch(/^Wordle · .*: 2\/6\n🟩🟨⬛⬛🟩\n🟩🟩🟩🟩🟩$/u);

    await guild.member.run("wordle play", { puzzle });
    await guess(guild.member, "apple");
    const { text } = await guild.member.run("wordle stats");
    expect(text).toMatch(/Played\s+1\s+Won\s+100%\s+Streak\s+0 .*`1` {2}0\n`2` █+ 1/s);
    for (const player of [guild.member, guild.mod]) expect(text).toContain(`${named(player)} 1 win (average: 2)`);
    expect(sandbox.upstreams.nyt.calls).toEqual([`wordle ${puzzle}`]);
  });

  test("a non-word or a repeat is free, and the solution is always a word", async ({ sandbox, guild }) => {
    expect((await guess(guild.member, "crane", refusal)).text).toContain("no game in progress");
    const board = await startWordle(sandbox, guild.member, "zzxqj");
    const refused = await (await board.click("Guess")).submit({ "Your guess": "qqqqq" }, refusal);
    expect(refused.text).toContain("isn't in the word list");
    await (await refused.click("Edit and try again")).submit({ "Your guess": "crane" });
    expect(board.text).toContain("`CRANE`");
    expect((await guess(guild.mod, "crane", refusal)).text).toContain("already been guessed");
    expect((await guess(guild.mod, "cran", refusal)).text).toContain("five letters");
    expect((await guess(guild.mod, "zzxqj")).text).toContain("Solved in 2");
  });

  test("eight guesses at once take six turns, and leave one board even if tidying fails once", async ({
    sandbox,
    guild,
  }) => {
    const fault = guild.faults.inject("GET /channels/:channel/messages", { status: 401, times: 1 });
    await startWordle(sandbox, guild.member, "apple");
    const words = ["crane", "moist", "dough", "fjord", "night", "brick", "vowel", "squid"];
    const replies = await Promise.all(words.map((word) => guess(guild.member, word)));
    expect(replies.filter((reply) => reply.private)).toHaveLength(2);
    await expect
      .poll(() => boardsIn(guild).map(({ text }) => text))
      .toEqual([expect.stringContaining("The word was ||APPLE||")]);
    expect(fault.hits).toBe(1);
  });

  test("one game a channel, which survives a deploy", async ({ sandbox, guild }) => {
    const starts = await Promise.all([guild.member, guild.mod].map((member) => startWordle(sandbox, member, "apple")));
    const refused = starts.filter((reply) => reply.private);
    expect(refused.map(({ text }) => text)).toEqual([expect.stringContaining("A game is already in progress")]);
    await guess(guild.member, "crane");
    await sandbox.restart();
    expect(await refused[0].click("Show board")).toMatchObject({
      private: false,
      text: expect.stringContaining("CRANE"),
    });
  });

  test("today is the server's, and a win starts a streak even while Postgres is down", async ({ sandbox, guild }) => {
    // A zone whose date differs from UTC's now, and will not turn within the hour.
    const zone = new Date().getUTCHours() < 10 ? "Pacific/Pago_Pago" : "Pacific/Kiritimati";
    await configure(guild, "server", { "Time zone": zone });
    sandbox.upstreams.nyt.publish("wordle", getLocalDate(zone, Date.now()), { solution: "tulip" });
    await guild.member.run("wordle play");
    sandbox.bridge.down();
    expect((await guess(guild.member, "tulip")).text).toContain("Solved in 1 guess!");
    sandbox.bridge.heal();
    expect((await guild.member.run("wordle stats")).text).toMatch(/Streak\s+1 \(best 1\)/);
  });

  test("has colorblind tiles, by setting and by button", async ({ sandbox, guild }) => {
    await configure(guild, "puzzles", { "Colorblind tiles": true });
    await startWordle(sandbox, guild.member, "apple");
    const board = await guess(guild.member, "allee");
    expect(board.text).toContain("🟧🟦⬛⬛🟧");
    expect((await board.click("Standard colors")).text).toContain("🟩🟨⬛⬛🟩");
  });

  test("takes guesses in chat, and leaves other chat alone", async ({ sandbox, guild, companion }) => {
    const board = await startWordle(sandbox, guild.member, "apple");
    const said = ["nice one", "qqqqq", "Crane"].map((text) => guild.member.say(text));
    await expect.poll(() => said.map(({ deleted }) => deleted)).toEqual([false, false, true]);
    expect(board.text).toMatch(/`CRANE`.*5 guesses left/s);
    expect(JSON.stringify(guild.log)).toContain("**QQQQQ** isn't in the word list");
    await expect.poll(() => guild.general.messages.some(({ text }) => text.includes("word list"))).toBe(false);

    await configure(guild, "puzzles", { "Guess in chat": false });
    guild.member.say("apple");
    await companion.settled();
    expect((await guess(guild.member, "moist")).text).toContain("4 guesses left");
  });

  test("a bystander's message is no guess, unless it replies to the board", async ({ sandbox, guild, companion }) => {
    const board = await startWordle(sandbox, guild.member, "apple");
    const hello = guild.mod.say("hello");
    const chat = [hello, guild.member.say("howdy", { replyTo: hello })];
    chat.push(guild.mod.say("great", { replyTo: (await guild.mod.run("wordle stats")).message }));
    const guesses = [guild.mod.say("crane", { replyTo: board.message }), guild.mod.say("moist")];
    await companion.settled();
    await expect.poll(() => guesses.map(({ deleted }) => deleted)).toEqual([true, true]);
    expect(chat.map(({ deleted }) => deleted)).toEqual([false, false, false]);
    expect(board.text).toContain(`\`MOIST\` ${named(guild.mod)}`);
    expect(board.text).toContain("4 guesses left");
  });

  test("a guess in chat shows where Embed Links is denied", async ({ sandbox, guild, companion: _ }) => {
    await startWordle(sandbox, guild.member, "apple");
    guild.general.overwrite(guild.bot, { deny: ["EmbedLinks"] });
    guild.member.say("crane");
    await expect.poll(() => guild.general.messages.some(({ text }) => text.includes("`CRANE`"))).toBe(true);
  });

  test("once the answer is public, neither a replay nor a parallel game is ranked", async ({ sandbox, guild }) => {
    const puzzle = publish(sandbox, "wordle", { solution: "apple" });
    const channel = guild.addChannel("other");
    await guild.admin.run("wordle play", { puzzle }, { channel });
    await guild.member.run("wordle play", { puzzle });
    expect((await guess(guild.member, "apple")).text).not.toContain("Not ranked");
    expect((await guild.mod.run("wordle play", { puzzle })).text).toContain("Not ranked");
    await guess(guild.mod, "apple");
    expect((await guess(guild.admin, "apple", { channel })).text).toContain("Not ranked");
    const players = [guild.member, guild.mod, guild.admin];
    expect(await Promise.all(players.map((player) => isRanked(player)))).toEqual([true, false, false]);
  });

  test("a private game spoils the puzzle only for its channel and players", async ({ sandbox, guild }) => {
    const puzzle = publish(sandbox, "wordle", { solution: "apple" });
    const solve = async (starter, solver, channel) => {
      await starter.run("wordle play", { puzzle }, { channel });
      return (await guess(solver, "apple", { channel })).text.includes("Not ranked") ? "unranked" : "ranked";
    };
    const [staff, admins] = ["staff", "admins"].map((name) => guild.addChannel(name));
    for (const channel of [staff, admins]) {
      channel.overwrite(guild.everyone, { deny: ["ViewChannel"] });
      for (const person of [guild.bot, guild.mod]) channel.overwrite(person, { allow: ["ViewChannel"] });
    }
    const thread = guild.addThread(guild.general, "mine", { by: guild.member, private: true });
    expect(await solve(guild.member, guild.member, thread)).toBe("ranked");
    expect(await solve(guild.mod, guild.mod, staff)).toBe("ranked");
    expect(await solve(guild.admin, guild.admin, staff)).toBe("unranked");
    expect(await solve(guild.owner, guild.mod, admins)).toBe("unranked");
    expect(await solve(guild.owner, guild.owner, guild.general)).toBe("ranked");
  });
});

describe("the source", () => {
  test("when it is down, a practice Wordle is offered", async ({ sandbox, guild }) => {
    sandbox.upstreams.nyt.fail(503);
    const offer = await guild.member.run("connections play", { puzzle: "2023-07-01" }, refusal);
    expect(offer.text).toContain("can't get puzzles");
    expect(await offer.click("Practice Wordle")).toMatchObject({
      private: false,
      text: expect.stringContaining("6 guesses left"),
    });
  });

  test("a missing, ambiguous or other day is named as such", async ({ sandbox, guild }) => {
    const play = async (puzzle, how) => (await guild.member.run("wordle play", { puzzle }, how)).text;
    expect(await play("3/4/2024", refusal)).toMatch(/could mean `2024-03-04`.*`2024-04-03`/);
    expect(await play(publish(sandbox, "wordle", null), refusal)).toContain("has no puzzle for 2024-01");
    expect(await play(publish(sandbox, "wordle", { print_date: "2022-02-02" }))).toMatch(
      /received the one for February 2, 2022.*Wordle · February 2, 2022/s,
    );
  });
});

describe("Connections", () => {
  const categoriesOf = (card) =>
    [..."ABCD"].map((name) => ({ title: `Group ${name}`, level: -1, cards: [1, 2, 3, 4].map((n) => card(name + n)) }));
  const start = (sandbox, guild, card = (content) => ({ content }), how = undefined) =>
    guild.member.run(
      "connections play",
      { puzzle: publish(sandbox, "connections", { categories: categoriesOf(card) }) },
      how,
    );
  const buttons = (board) => board.message.components.flatMap((row) => row.components);
  const selected = (board) => buttons(board).filter(({ style }) => style === 1);
  async function submit(board, words) {
    for (const word of words.split(" ")) await board.click(word);
    return (await board.click("Submit")).text;
  }

  test("is won, with one away named and a repeat free", async ({ sandbox, guild }) => {
    const board = await start(sandbox, guild);
    expect(board.message.components.map((row) => row.components.length)).toEqual([4, 4, 4, 4, 3]);
    expect(JSON.stringify(board.message.toJSON())).not.toContain("Group");
    expect(await submit(board, "A1 A2 A3 B1")).toContain(`${named(guild.member)} was one away!\nLives: ❤️❤️❤️🖤`);
    expect(await submit(board, "B1 A3 A2 A1")).toContain("didn't cost a life.\nLives: ❤️❤️❤️🖤");
    expect(await submit(board, "D1 D2 D3 D4")).toContain("🟪 **Group D**");
    expect(buttons(board)).toHaveLength(12 + 3);
    for (const name of "ABC") await submit(board, `${name}1 ${name}2 ${name}3 ${name}4`);
    expect(board.text).toContain("Solved!");
    expect((await board.click("Share")).text).toContain("\n🟨🟨🟨🟩\n🟪🟪🟪🟪\n");
    expect((await guild.member.run("connections stats")).text).toMatch(/`1` █+ 1.*1 win \(average: 1\)/s);
  });

  test("a group found in public leaves only that game ranked", async ({ sandbox, guild }) => {
    const puzzle = publish(sandbox, "connections", { categories: categoriesOf((content) => ({ content })) });
    const board = await guild.member.run("connections play", { puzzle });
    await submit(board, "A1 A2 A3 A4");
    const copy = await guild.mod.run("connections play", { puzzle }, { channel: guild.addChannel("other") });
    expect(copy.text).toContain("Not ranked");
    expect(await submit(board, "B1 B2 B3 B4")).not.toContain("Not ranked");
  });

  test("is lost with the fourth miss, which shows every group", async ({ sandbox, guild }) => {
    const board = await start(sandbox, guild);
    for (const n of "1234") await submit(board, `A${n} B${n} C${n} D${n}`);
    expect(board.text).toMatch(/Group A.*Group B.*Group C.*Group D.*🖤🖤🖤🖤.*Out of lives/su);
    expect(buttons(board).map(({ label }) => label)).toEqual(["Share"]);
  });

  test("simultaneous clicks pick four, and an old board that lands last is redrawn", async ({ sandbox, guild }) => {
    const board = await start(sandbox, guild);
    const old = structuredClone(board.message.components);
    await Promise.all(["A1", "A2", "B1", "B2", "C1", "C2"].map((word) => guild.mod.click(board.message, word)));
    board.message.components = old;
    await expect.poll(() => selected(board)).toHaveLength(4);
    await board.click("Deselect");
    expect(selected(board)).toEqual([]);

    const labels = () => buttons(board).map(({ label }) => label);
    const before = labels();
    await board.click("Shuffle");
    expect(labels()).not.toEqual(before);
    expect(labels().sort()).toEqual(before.sort());
  });

  test("images are played by their alt text, or else refused", async ({ sandbox, guild }) => {
    const image_url = "https://example.invalid/card.svg";
    expect((await start(sandbox, guild, () => ({ image_url }), refusal)).text).toContain("uses images");
    const board = await start(sandbox, guild, (image_alt_text) => ({ image_url, image_alt_text }));
    expect(await submit(board, "A1 A2 A3 A4")).toContain("found a group");
  });
});
