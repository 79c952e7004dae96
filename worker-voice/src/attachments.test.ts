import { expect, test } from "vitest";
import { isDiscordUrl } from "./attachments.ts";

test.for([
  ["https://cdn.discordapp.com/attachments/1/2/message.txt?ex=1", true],
  ["https://proxy.example/attachments/1/message.txt", true],
  ["https://proxy.example/api/v10/users/@me", false],
  ["http://cdn.discordapp.com/attachments/1/2/message.txt", false],
  ["https://cdn.discordapp.com.example/attachments/1/2/message.txt", false],
  ["https://cdn.discordapp.com@other.example/attachments/1/2/message.txt", false],
])("%s may be downloaded: %s", ([url, allowed]) => {
  expect(isDiscordUrl(url, "https://proxy.example/api")).toBe(allowed);
});
