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

// Harmless chat that resembles spam. All of it is model-written.

const copypasta = "I used to be a casual like you, until I took a critical hit to the knee and never logged off again";
const friend = "<@100000000000000001>";

/** The filters were designed around these. */
export const banter: Scenarios = {
  "Forty people say gg": () => crowd(regulars(40), { over: 8 }, () => pick("gg", "GG", "gg wp", "ggs")),
  "Birthday wishes": () =>
    crowd([...regulars(30), ...newcomers(8)], { over: 40 }, () =>
      pick("happy birthday!!", `happy birthday ${friend} 🎂`, `Happy birthday ${friend}, hope you have a great day`),
    ),
  "The same emoji": () => crowd(regulars(60), { over: 20, each: 3 }, () => "🎉".repeat(1 + random(20))),
  "The same sticker": () => crowd([...regulars(20), ...newAccounts(15)], { over: 20 }, () => "Wumpus Wave"),
  "The same GIF": () =>
    crowd([...regulars(10), ...newcomers(25)], { over: 30 }, () => "https://tenor.com/view/cat-jam-gif-18110512"),
  "A stream's hype": () =>
    crowd([...regulars(120), ...newcomers(80)], { over: 60, each: 5 }, () =>
      pick("W", "LETS GOOOOO", "<:pog:100000000000000002>", "NO WAY HE ACTUALLY DID THAT", "clip it", "KEKW"),
    ),
  "New members say hello": () =>
    crowd([...newcomers(40), ...newAccounts(20)], { over: 45 }, () => pick("hello everyone", "Hello everyone!", "hi")),
  "New members paste a required phrase": () =>
    crowd(
      [...newcomers(30), ...newAccounts(20)],
      { over: 60 },
      () => "I have read the rules and I agree to follow them",
    ),
  "Bot commands": () => [
    ...crowd([...regulars(20), ...newcomers(10)], { over: 60, each: 2, channels: 2 }, () =>
      pick("!rank", "!daily", "owo hunt", "!play never gonna give you up rick astley"),
    ),
    ...solo(regulars(3), { over: 30, each: 15 }, () => "$wa"),
  ],
  "A copypasta among regulars": () => crowd(regulars(25), { over: 40, each: 2 }, () => copypasta),
  "Code pastes": () =>
    solo(
      [...regulars(1), ...newcomers(1)],
      { over: 55, each: 6 },
      () =>
        `\`\`\`rust\n// src/main.rs\nfn main() {\n    let total = items.iter().map(|item| item.${noise(4)}).sum();\n    println!("{total}");\n}\n\`\`\``,
    ),
  "An album, one photo at a time": () => solo(regulars(1), { over: 6, each: 12 }, () => ({ attachments: [photo()] })),
  "Six short lines quickly": () =>
    solo(
      [...regulars(1), ...newcomers(1)],
      { over: 4, each: 6 },
      (line) => ["wait", "no", "omg", "did you see", "that", "lol"][line] ?? "",
    ),
  "New Year in several languages": () =>
    crowd([...regulars(80), ...newcomers(10)], { over: 30, channels: 6 }, () =>
      pick(
        "С Новым годом, друзья, счастья вам и здоровья!",
        "あけましておめでとうございます",
        "新年快乐",
        "كل عام وأنتم بخير",
        "नया साल मुबारक हो",
        "สวัสดีปีใหม่",
      ),
    ),
  "Everyone shares the same trailer": () =>
    crowd(regulars(12), { over: 30, channels: 3 }, () => `${pick("", "IT'S OUT", "omg")} https://youtu.be/aqz-KE-bpKQ`),
  "A helper links to the manual": () =>
    solo(regulars(1), { over: 50, each: 6, channels: 3 }, () => `https://docs.example.org/guide/${noise()}`),
  "An organizer pings the team": () => solo(regulars(1), { over: 1 }, () => `raid starts in ten minutes ${pings(12)}`),
};

/** Held out while the filters were designed. The one that failed its first run, with screenshots, led to a fix. */
export const heldOutBanter: Scenarios = {
  "A counting game": () =>
    crowd([...regulars(6), ...newcomers(6)], { over: 60, each: 8 }, () => String(1000 + random(100))),
  "Wordle results": () =>
    crowd(
      [...regulars(15), ...newcomers(10)],
      { over: 60 },
      () => `Daily Quordle 1,204\n${`${pick("🟩⬛🟨⬛⬛", "🟨🟨⬛⬛🟩").repeat(2)}\n`.repeat(12)}`,
    ),
  "Introductions from a template": () =>
    crowd(
      [...newcomers(10), ...newAccounts(4)],
      { over: 60 },
      () =>
        `Name: ${noise(5)}\nAge: ${18 + random(20)}\nWhere are you from: ${pick("Peru", "Ohio", "Oslo")}\nFavorite game: ${pick("chess", "Zelda", "Tetris")}\nHow did you find us: ${pick("a friend", "YouTube")}`,
    ),
  "Newcomers post screenshots on launch day": () =>
    crowd(newcomers(40), { over: 60, channels: 4 }, () => ({
      text: pick("", "look", "is this a bug or am I missing something"),
      attachments: [photo()],
    })),
  "Newcomers share their own profiles": () =>
    crowd(newcomers(15), { over: 60 }, () => `here is my profile, feel free to follow https://github.com/${noise()}`),
  "An outage": () =>
    crowd([...regulars(30), ...newcomers(30)], { over: 60, channels: 3 }, () =>
      pick("is the server down?", "same", "is it down for anyone else", "cant log in", "+1"),
    ),
  "Paying respects": () => crowd(regulars(30), { over: 15, each: 4 }, () => "F"),
  "A goal": () =>
    crowd([...regulars(50), ...newcomers(20)], { over: 12, each: 3 }, () =>
      pick(`G${"O".repeat(3 + random(40))}L`, "VAMOOOS", "⚽".repeat(10), "que golazo por favor no lo puedo creer"),
    ),
  "Good morning in every channel": () => solo(regulars(1), { over: 40, each: 5, channels: 5 }, () => "good morning!"),
  "Dice rolls": () =>
    solo(regulars(4), { over: 60, each: 8 }, () => `!roll 1d20+${random(6)} to hit the goblin with my axe`),
  "Regulars welcome a newcomer": () =>
    crowd(regulars(20), { over: 30 }, () => `Welcome to the server ${friend}, glad to have you here!`),
  "A greeter welcomes each arrival": () =>
    solo(
      regulars(1),
      { over: 60, each: 6 },
      () => `Welcome ${pings(1)}, please have a look around and grab some roles`,
    ),
  "Trivia answers": () =>
    crowd([...regulars(15), ...newcomers(15)], { over: 10 }, () =>
      pick("the lord of the rings return of the king", "titanic"),
    ),
  "A giveaway's entry phrase": () =>
    crowd([...regulars(100), ...newcomers(60)], { over: 60 }, () => "I would love to win the golden ticket"),
  "Laughter in Portuguese, Korean and Japanese": () =>
    crowd(regulars(20), { over: 30, each: 4 }, () => pick("k", "ㅋ", "w", "草").repeat(3 + random(12))),
  "An artist posts a comic page by page": () =>
    solo(regulars(1), { over: 40, each: 8 }, (page) => ({
      text: `The Last Lighthouse, chapter two, page ${page + 1}`,
      attachments: [photo()],
    })),
};
