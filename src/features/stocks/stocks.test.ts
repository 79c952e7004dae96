import { cutConnection, describe, expect, refusal, test } from "../../../test/harness.ts";

let listed = 0;
/** Quotes are cached for all servers, so each test lists symbols of its own. */
function list(sandbox, price, previousClose) {
  const symbol = `T${++listed}`;
  sandbox.upstreams.finnhub.list(symbol, { price, previousClose });
  return symbol;
}
const callsFor = (sandbox, text) => sandbox.upstreams.finnhub.calls.filter((call) => call === text).length;
const buy = (member, symbol, amount, how) => member.run("stock buy", { symbol, amount }, how);
const sell = (member, symbol, amount, how) => member.run("stock sell", { symbol, amount }, how);

async function own(sandbox, member, guild, cash, holdings) {
  const owner = [guild.id, member.id];
  await sandbox.sql("insert into stock_portfolios values ($1, $2, $3)", [...owner, cash]);
  for (const row of holdings)
    await sandbox.sql("insert into stock_holdings values ($1,$2,$3,$4,$5)", [...owner, ...row]);
}

describe("trading", () => {
  test("$1000 with $1,000 in hand succeeds, and selling it back loses nothing", async ({ sandbox, guild }) => {
    const symbol = list(sandbox, 187.33);
    const bought = await buy(guild.member, ` $${symbol.toLowerCase()} `, "$1,000.00");
    expect(bought.text).toContain(`Bought 5.3381 **${symbol}** at $187.33 for $999.99`);
    expect(bought.text).toMatch(/Cash\s+\$0\.01/);
    expect((await sell(guild.member, symbol, "ALL")).text).toMatch(/Cash\s+\$1,000\.00\s+Realized profit\s+\$0\.00/);
    expect(await sandbox.sql("select from stock_holdings where guild_id = $1", [guild.id])).toEqual([]);
  });

  test("averages the cost, realizes profit against it, and lists the trades", async ({ sandbox, guild }) => {
    const symbol = list(sandbox, 30);
    await own(sandbox, guild.member, guild, 100, [[symbol, 3, 10]]);
    await buy(guild.member, symbol, "1");
    expect((await sell(guild.member, symbol, "$60")).text).toMatch(/Sold 2 .*\$130\.00.*\+\$30\.00/s);
    expect((await guild.member.run("stock history")).text).toMatch(/Sold 2 .*\(\+\$30\.00\)\n.*Bought 1 /);
  });

  test("refuses privately what cannot be done, and changes nothing", async ({ sandbox, guild }) => {
    const [symbol, other] = [list(sandbox, 100), list(sandbox, 1)];
    await buy(guild.member, symbol, "2");
    const refused = async (act, ...order) => (await act(guild.member, ...order, refusal)).text;
    expect(await refused(buy, symbol, "8.0001")).toContain("That costs $800.01, but you only have $800.00");
    expect(await refused(buy, symbol, "999999999999")).toContain("That costs $99,999,999,999,900.00");
    expect(await refused(buy, symbol, "0,500")).toContain("comma");
    expect(await refused(buy, "SHOP.TO", "1")).toContain("`SHOP.TO` isn't covered");
    expect(await refused(sell, symbol, "2.0001")).toContain(`You only own 2 **${symbol}**`);
    expect(await refused(sell, other, "all")).toContain(`You don't own any **${other}**`);
    expect(await sandbox.sql("select from stock_trades where guild_id = $1", [guild.id])).toHaveLength(1);
  });

  test("a trade whose answer is lost is not offered for a blind retry", async ({ sandbox, guild, expectErrors }) => {
    expectErrors(cutConnection);
    const symbol = list(sandbox, 10);
    sandbox.bridge.dropNextReply(/stock_trades/);
    expect((await buy(guild.member, symbol, "1", refusal)).text).toContain("Check `/stock history`");
    expect((await guild.member.run("stock history")).text).toContain("Bought 1 ");
  });

  test("a reset previews the loss, and works once", async ({ sandbox, guild }) => {
    await own(sandbox, guild.member, guild, 5, [[list(sandbox, 50), 2, 10]]);
    const question = await guild.member.run("stock reset");
    expect(question.text).toContain("worth $105.00");
    expect((await question.click("Reset")).message.components).toEqual([]);
    expect((await guild.member.run("stock portfolio")).text).toMatch(/No shares yet.*Cash\s+\$1,000\.00/s);
  });

  test("the eleventh command in 30 s is refused", async ({ guild }) => {
    await Promise.all(Array.from({ length: 10 }, () => guild.member.run("stock history")));
    expect((await guild.member.run("stock leaderboard", {}, refusal)).text).toContain("doing that too often");
  });

  test("suggests listings to buy, and holdings to sell", async ({ sandbox, guild }) => {
    await own(sandbox, guild.member, guild, 0, [["MSFT", 1.5, 1]]);
    const suggested = (name, symbol) => expect.poll(() => guild.member.autocomplete(name, { symbol }));
    await suggested("stock buy", "appl").toMatchObject([{ name: "AAPL · APPLE INC", value: "AAPL" }]);
    await suggested("stock buy", "$Appl").toHaveLength(1);
    await suggested("stock sell", "ms").toMatchObject([{ name: "MSFT · 1.5", value: "MSFT" }]);
    expect(callsFor(sandbox, "search APPL")).toBe(1);
  });
});

describe("quotes", () => {
  test("all servers share one call for a symbol", async ({ sandbox, guild }) => {
    const symbol = list(sandbox, 110, 100);
    const askers = [guild.member, guild.mod, sandbox.discord.createGuild().member];
    const replies = await Promise.all(askers.map((member) => member.run("stock price", { symbol })));
    for (const { text } of replies) expect(text).toMatch(/\$110\.00.*\$100\.00.*\+\$10\.00 \(\+10\.00%\)/s);
    expect(callsFor(sandbox, `quote ${symbol}`)).toBe(1);
  });

  test("a quote of zero is not traded at, counted or cached", async ({ sandbox, guild }) => {
    const symbol = list(sandbox, 0);
    await own(sandbox, guild.member, guild, 100, [[symbol, 2, 25]]);
    expect((await sell(guild.member, symbol, "all", refusal)).text).toContain("couldn't find a price");
    expect((await guild.member.run("stock leaderboard")).text).toMatch(/\$150\.00.*⏳.*No current price/s);
    sandbox.upstreams.finnhub.list(symbol, { price: 30 });
    expect((await sell(guild.member, symbol, "all")).text).toContain("for $60.00");
  });

  test("an outage is named, and a 429 stops the calls", async ({ sandbox, guild }) => {
    const symbol = list(sandbox, 1);
    sandbox.upstreams.finnhub.fail(502);
    expect((await buy(guild.member, symbol, "1", refusal)).text).toContain("Finnhub is having issues");
    sandbox.upstreams.finnhub.fail(429);
    for (const _ of [1, 2])
      expect((await buy(guild.member, symbol, "1", refusal)).text).toContain("limit for price lookups");
    expect(callsFor(sandbox, `quote ${symbol}`)).toBe(2);
    await sandbox.wipe();
  });

  test("1,000 players cost a call a symbol, within the limit, with room to trade", async ({ sandbox, guild }) => {
    const { finnhub } = sandbox.upstreams;
    const symbols = Array.from({ length: 80 }, () => list(sandbox, 2));
    await sandbox.sql("insert into stock_portfolios select $1, n, 0 from generate_series(1, 1000) n", [guild.id]);
    await sandbox.sql(
      "insert into stock_holdings select $1, n, ($2::text[])[n % 80 + 1], n, 2 from generate_series(1, 1000) n",
      [guild.id, symbols],
    );
    const { text } = await guild.member.run("stock leaderboard");
    expect(text).toMatch(/🥇 <@1000> \*\*\$2,000\.00\*\* · \+\$1,000\.00 \(\+100\.00%\).*Page 1 of 100/s);
    expect(new Set(finnhub.calls).size).toBe(finnhub.calls.length);
    expect(finnhub.calls.length).toBeGreaterThanOrEqual(25);
    expect(finnhub.calls.length).toBeLessThanOrEqual(45);
    expect((await buy(guild.member, list(sandbox, 1), "1")).text).toContain("Bought");

    const askers = Array.from({ length: 20 }, (_, index) => guild.addMember(`asker-${index}`));
    const replies = await Promise.all(askers.map((asker) => asker.run("stock price", { symbol: list(sandbox, 1) })));
    expect(replies.some((reply) => reply.text.includes("limit for price lookups"))).toBe(true);
    expect(finnhub.refused).toEqual([]);
    await sandbox.wipe();
  });
});

test("a portfolio has its figures in text and a chart, whatever the name", async ({ sandbox, guild }) => {
  const owner = guild.addMember("Ярослава <&> 🚀 Довгоіменна-Їжак");
  const holdings = [120, 80, 95, 140, 60, 101, 99].map((price, index) => [list(sandbox, price), 7 - index, 100]);
  await own(sandbox, owner, guild, 250.5, holdings);
  const { text, message } = await guild.member.run("stock portfolio", { user: owner });
  expect(text).toContain("7 × $120.00 = $840.00 · +$140.00 (+20.00%)");
  expect(text).toMatch(/Total\s+\$3,086\.50\s+Profit\s+\+\$2,086\.50 \(\+208\.65%\)/);

  const png = Buffer.from(await (await fetch(message.embeds[0].image.url)).arrayBuffer());
  expect([png.toString("latin1", 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual(["PNG", 880, 420]);
});

test("a portfolio has no chart where Attach Files is denied", async ({ guild }) => {
  guild.general.overwrite(guild.bot, { deny: ["AttachFiles"] });
  const { message } = await guild.member.run("stock portfolio");
  expect([message.attachments, message.embeds[0].image]).toEqual([[], undefined]);
});

describe("splits", () => {
  const applySplit = async (guild, symbol, ratio, date = "2024-06-10") =>
    (await guild.admin.run("stock split", { symbol, ratio, date })).click("Apply split");

  test.for([
    ["10 for 1", 10, true],
    ["2 for 1", 52, true],
    ["1 for 10", 950, true],
    ["an ordinary loss", 75, false],
    ["an ordinary gain", 200, false],
  ])("after %s, a price of %i is noted as a possible split: %s", async ([, price, isNoted], { sandbox, guild }) => {
    const symbol = list(sandbox, price);
    await own(sandbox, guild.member, guild, 0, [[symbol, 10, 100]]);
    const [portfolio, leaderboard] = await Promise.all(
      ["stock portfolio", "stock leaderboard"].map((name) => guild.member.run(name)),
    );
    expect(leaderboard.text).toContain(`${guild.member.mention} (${guild.member.user.name})`);
    for (const { text } of [portfolio, leaderboard, await sell(guild.member, symbol, "1")]) {
      expect(text.includes("may have had a stock split")).toBe(isNoted);
    }
  });

  test("an applied split restores the value, once, even after a sale", async ({ sandbox, guild }) => {
    const symbol = list(sandbox, 10);
    for (const holder of [guild.member, guild.mod]) await own(sandbox, holder, guild, 0, [[symbol, 10, 100]]);
    await sell(guild.mod, symbol, "all");
    await buy(guild.owner, symbol, "5");
    expect((await applySplit(guild, symbol, "10 for 1")).text).toContain("2 portfolios");
    expect((await applySplit(guild, symbol, "10:1", "2024-06-11")).text).toContain("No portfolio");
    const { text } = await guild.member.run("stock leaderboard");
    expect(text.match(/\*\*\$1,000\.00\*\*/g)).toHaveLength(3);
    expect(text).not.toContain("may have had a stock split");
    expect((await guild.member.run("stock history")).text).toContain(`**${symbol}** split: shares increased by 90`);
    expect((await sell(guild.member, symbol, "all")).text).toMatch(/Sold 100 .*Realized profit\s+\$0\.00/s);
  });

  test("a reverse split takes back the false gain, and never more than is held", async ({ sandbox, guild }) => {
    const symbol = list(sandbox, 1000);
    for (const holder of [guild.member, guild.mod]) await own(sandbox, holder, guild, 0, [[symbol, 10, 100]]);
    await sell(guild.mod, symbol, "2");
    await applySplit(guild, symbol, "1-for-10");
    const held = "select user_id, shares::float8, average_cost::float8 from stock_holdings where guild_id = $1";
    expect(await sandbox.sql(held, [guild.id])).toEqual([{ user_id: guild.member.id, shares: 1, average_cost: 1000 }]);
  });

  test("only managers apply one, with a clear ratio and a past date", async ({ guild }) => {
    const refused = async (person, options) =>
      (await person.run("stock split", { symbol: "KO", ratio: "2:1", date: "2024-06-10", ...options }, refusal)).text;
    expect(await refused(guild.member)).toContain("Manage Server");
    for (const ratio of ["10", "0:1", "3:3"]) expect(await refused(guild.admin, { ratio })).toContain("`10:1`");
    for (const date of ["6/10/24", "2024-02-30"]) expect(await refused(guild.admin, { date })).toContain("2024-06-10");
    expect(await refused(guild.admin, { date: "2999-01-01" })).toContain("hasn't opened");
  });
});
