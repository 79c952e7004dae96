import * as fc from "fast-check";
import { expect, test } from "vitest";
import { parseAddress, parseDomains } from "./address.ts";
import { parseSmtpUrl } from "./smtp.ts";

const allowed = parseDomains("@Example.EDU, *.bücher.example; gmail.com googlemail.com");

test.each([
  [" Ada+discord@EXAMPLE.edu ", "Ada@example.edu", "ada@example.edu"],
  ["a.b@stud.example.edu", "a.b@stud.example.edu", "a.b@stud.example.edu"],
  ["A.b@googlemail.com", "A.b@googlemail.com", "ab@gmail.com"],
  ["o'neil@BÜCHER.example", "o'neil@xn--bcher-kva.example", "o'neil@xn--bcher-kva.example"],
])("%s is mailed at %s, and counts as %s", (typed, mailbox, identity) => {
  expect(parseAddress(typed, allowed)).toEqual({ mailbox, identity });
});

test.each([
  "a@notexample.edu",
  "a@example.edu.example.org",
  "a@example.org/.example.edu",
  "a@example.org@example.edu",
  "a%example.org@example.edu",
  '"a@example.org"@example.edu',
  "a@example.edu, b@example.org",
  "a@example.edu\r\nBcc: b@example.org",
  "+tag@example.edu",
  "a@edu",
])("%j is refused", (typed) => expect(() => parseAddress(typed, allowed)).toThrow(/address/));

test("whatever is accepted is one plain address on an allowed domain", async () => {
  const piece = fc.constantFrom(..."ab.+@,;<> \r\n\"'%", "example.edu", "@example.edu");
  const property = fc.property(fc.array(piece, { maxLength: 4 }), fc.array(piece, { maxLength: 2 }), (head, tail) => {
    let mailbox = "refused@example.edu";
    try {
      ({ mailbox } = parseAddress(`a${head.join("")}@${tail.join("")}example.edu`, ["example.edu"]));
    } catch {}
    expect(mailbox).toMatch(/^[\w.']+@([a-z.]+\.)?example\.edu$/);
  });
  await fc.assert(property, { seed: 1, numRuns: 1000 });
});

test.each([
  ["smtps://u:p@mail.example.org", { port: 465, secure: true }],
  ["smtp://u:p@mail.example.org?ignoreTLS=true&requireTLS=false", { port: 587, requireTLS: true, ignoreTLS: false }],
  ["smtp://u:p@127.0.0.1.example.org", { requireTLS: true }],
  ["smtp://u%40x:p%2F@[::1]:2525", { host: "::1", requireTLS: false, auth: { user: "u@x", pass: "p/" } }],
])("%s connects with %j", (url, expected) => expect(parseSmtpUrl(url)).toMatchObject(expected));
