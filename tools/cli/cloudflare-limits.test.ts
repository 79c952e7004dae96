import { expect, test } from "vitest";
import { findCloudflareProblems } from "./cloudflare-limits.ts";

test.for([
  ["MC_VERIFY_URL", "http://93.184.216.34:25580", "IP address"],
  ["SEARXNG_URL", "http://searxng:8080", "private hostname"],
  ["MCP_INSTANCES", "a=https://a.example.com,b=http://[2606:2800::1]", "IP address"],
  ["AI_CONFIG", '{"providers":{"own":{"url":"http://localhost:11434/v1"}}}', "private hostname"],
  ["AI_CONFIG", "é".repeat(2561), "5 KB"],
  ["SMTP_URL", "smtp://user:password@mail.example.com:25", "port 25"],
])("%s is named, and its value is not (%#)", ([name, value, cause]) => {
  const problems = findCloudflareProblems({ [name]: value });
  expect(problems).toMatchObject([{ problem: expect.stringMatching(`^${name} .*${cause}`) }]);
  expect(JSON.stringify(problems)).not.toContain(value);
});

test("public names, on any port, are no problem", () => {
  const variables = {
    MC_VERIFY_URL: "http://mc.example.com:25580",
    SMTP_URL: "smtps://user:password@mail.example.com",
    AI_CONFIG: "x".repeat(5120),
  };
  expect(findCloudflareProblems(variables)).toEqual([]);
});
