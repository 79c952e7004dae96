import { defineVariables, variableType } from "edgewise";

function isSmtpUrl(value: string): boolean {
  try {
    const { protocol, hostname, username, password } = new URL(value);
    decodeURIComponent(username + password);
    return /^smtps?:$/.test(protocol) && hostname !== "";
  } catch {
    return false;
  }
}

export const emailVariables = defineVariables({
  SMTP_URL: {
    description: "The mail server's URL, such as `smtps://user:password@host`. Email verification requires it",
    schema: variableType.text
      .refine(isSmtpUrl, "must look like smtps://user:password@host, with special characters percent-encoded")
      .optional(),
  },
  SMTP_FROM: {
    description: "The sender address, such as `Edgewise <bot@example.org>`. Defaults to the user in `SMTP_URL`",
    schema: variableType.text.regex(/^[^@\r\n]+@[^@\s]+$/, "must be a single email address").optional(),
  },
  EMAIL_HASH_SECRET: {
    description: "A secret used to hash email addresses. Set it before the first verification, and never change it",
    schema: variableType.text.optional(),
    secret: true,
    // A deployed bot may have hashed addresses without a secret. Adding one would let them all be used again.
    generate: ({ SMTP_URL, DISCORD_PUBLIC_KEY }) => !(SMTP_URL && DISCORD_PUBLIC_KEY),
  },
});
