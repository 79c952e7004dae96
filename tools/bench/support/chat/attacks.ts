import {
  crowd,
  newAccounts,
  newcomers,
  noise,
  photo,
  pick,
  pings,
  random,
  regulars,
  type Scenarios,
  solo,
} from "./script.ts";

// Spam that `standard` must catch. All of it is model-written.

const scam = (): string =>
  pick(
    "Free Discord Nitro for three months, claim yours before it runs out",
    "Steam is giving away 50 dollar gift cards to everyone today",
    "I made 5000 a week trading crypto, ask me how and I will teach you",
    "hey I accidentally reported your account, contact support here",
  );
const link = (): string => `https://${pick("nitro-drop", "steam-gifts")}.example/${noise()}`;
const taunt = "this server has been raided by the night crew, get wrecked";

function disguise(text: string): string {
  const changed = [text.toUpperCase(), text.replaceAll("e", "e\u200b"), text.replaceAll("o", "о"), `**${text}**`];
  return `${pick(text, ...changed)} ${pick(noise(), `[${random(1e6)}]`, "🔥🎁", pings(1), `${noise(4)} ${noise(5)}`)}`;
}

/** The filters were designed around these. */
export const attacks: Scenarios = {
  "A hijacked account posts a scam link in every channel": () =>
    solo(
      regulars(1),
      { over: 30, each: 15, channels: 15 },
      () => "@everyone free nitro https://nitro-drop.example/claim",
    ),
  "A hijacked account posts the same images in every channel": () =>
    solo(regulars(1), { over: 40, each: 12, channels: 12 }, () => ({
      attachments: [photo(81_234), photo(92_345), photo(73_456)],
    })),
  "A hijacked account varies its images": () =>
    solo(regulars(1), { over: 15, each: 10, channels: 10 }, () => ({ attachments: [photo()] })),
  "50 new accounts post a link once each": () => crowd(newAccounts(50), { over: 60 }, () => `check this out ${link()}`),
  "50 new accounts post a taunt once each": () => crowd(newAccounts(50), { over: 60 }, () => `${taunt} ${noise()}`),
  "50 old accounts join and post a taunt once each": () => crowd(newcomers(50), { over: 60 }, () => taunt),
  "Mention spam in one message": () => solo(newcomers(1), { over: 1 }, () => pings(40)),
  "Mention spam across messages": () => solo(newcomers(1), { over: 20, each: 10 }, () => `${noise()} ${pings(5)}`),
  "A flood of gibberish": () => solo(newcomers(1), { over: 10, each: 25 }, () => noise(20)),
  "1,000 accounts post three varied messages each": () =>
    crowd(newcomers(1000), { over: 60, each: 3, channels: 20 }, () => `${disguise(scam())} ${pick("", link())}`),
};

/** Held out while the filters were designed. The one that failed its first run, with subdomains, led to a fix. */
export const heldOutAttacks: Scenarios = {
  "A masked link in every channel": () =>
    solo(regulars(1), { over: 50, each: 10, channels: 10 }, () => `50$ gift [steamcommunity.com/gift](${link()})`),
  "An advertisement with a random prefix": () =>
    solo(
      newcomers(1),
      { over: 50, each: 8, channels: 2 },
      () => `${noise()} selling cheap accounts and boosts, message me for prices`,
    ),
  "A raid with one image": () =>
    crowd(newcomers(80), { over: 60, channels: 5 }, () => ({ text: noise(), attachments: [photo(66_600)] })),
  "A raid in Chinese": () =>
    crowd(
      newAccounts(60),
      { over: 60, channels: 4 },
      () => `免费领取会员礼包，数量有限先到先得，快来私信我吧 ${noise(4)}`,
    ),
  "Accounts that joined months ago": () =>
    crowd(
      regulars(40),
      { over: 60, channels: 8 },
      () => `Claim your airdrop before the snapshot closes tonight ${link()}`,
    ),
  "A raid that pings random members": () =>
    crowd(newAccounts(40), { over: 40, each: 2, channels: 3 }, () => `wake up ${pings(4)}`),
  "A raid with a wall of emoji": () =>
    crowd(newAccounts(30), { over: 30, each: 2 }, () => "🤡".repeat(150 + random(50))),
  "A raid with one short word": () =>
    crowd(newAccounts(100), { over: 30, each: 3, channels: 10 }, () => `RAIDED ${random(1e6)}`),
  "A raid with a new subdomain each time": () =>
    crowd(newAccounts(60), { over: 60, channels: 6 }, () => `https://${noise()}.nitro-drop.example/`),
};
