import { field, type GuildContext, settingsSection } from "edgewise";
import * as z from "zod";
import { parseDomains } from "./address.ts";

export const featureId = "email";

export const emailSettings = settingsSection({
  id: "email",
  title: "Email verification",
  description: "Choose the allowed domains and the role, then post the button with `/email`",
  schema: z
    .object({
      domains: field
        .custom(z.array(z.string()).max(20, "You can add up to 20 domains."), {
          label: "Allowed domains",
          hint: "Separate domains with commas. Subdomains are included",
          placeholder: "example.edu",
          length: { max: 1000 },
          parse: parseDomains,
          format: (domains) => domains.join(", "),
          show: (domains) => domains.join(", "),
        })
        .default([]),
      role: field.role("Verified role", { access: "proof" }).optional(),
    })
    .refine(
      ({ domains, role }) => (domains.length === 0) === !role,
      "Enter at least one domain and choose a role, or leave both empty.",
    ),
});

/** Throws if no role is set. Handlers can rely on it, because they run only once the feature is set up. */
export function getVerifiedRole({ settings }: GuildContext): string {
  const { role } = settings.get(emailSettings);
  if (!role) throw new Error("Email verification is not set up");
  return role;
}
