import { UserError } from "edgewise";
import type { feedVariables } from "./variables.ts";

/** A place where releases are announced. The operator sets its URL, and an admin only picks a target there. */
interface ReleaseSource {
  readonly service: string;
  /** Turns the admin's input into the stored target and a title. */
  resolve(input: string): { target: string; title: string };
  buildUrl(urls: ReturnType<typeof feedVariables.read>, target: string): string;
}

/** Postgres stores these keys, so they never change. */
export const releaseLabels = {
  github: "GitHub releases",
  steam: "Steam news",
  apple: "Apple releases",
  nvidia: "NVIDIA drivers",
  amd: "AMD drivers",
  intel: "Intel Arc drivers",
} as const;

export type ReleaseKind = keyof typeof releaseLabels;

const appleProducts = ["iOS", "iPadOS", "macOS", "tvOS", "visionOS", "watchOS", "Xcode"];

function withoutTarget(kind: ReleaseKind): ReleaseSource["resolve"] {
  return (input) => {
    if (input !== "") throw new UserError("That source doesn't need a target. Leave it empty.");
    return { target: "", title: releaseLabels[kind] };
  };
}

export const releaseSources: Readonly<Record<ReleaseKind, ReleaseSource>> = {
  github: {
    service: "GitHub",
    resolve(input) {
      const path = input.replace(/^(https?:\/\/|git@)?(www\.)?github\.com[/:]/i, "");
      const repository = /^[\w-]+\/(?!\.\.?(\/|$))[\w.-]+/.exec(path)?.[0].replace(/\.git$/, "");
      if (!repository) throw new UserError("Enter a GitHub repository, such as cloudflare/workerd, as the target.");
      return { target: repository.toLowerCase(), title: repository };
    },
    // The REST API allows 60 calls an hour for each IP address, and Workers share their addresses.
    buildUrl: (urls, repository) => `${urls.GITHUB_WEB_BASE}/${repository}/releases.atom`,
  },
  steam: {
    service: "Steam",
    resolve(input) {
      const [, id, name] = /(?:^|\/app\/)(\d{1,10})(?:$|[/?#](?:(\w+)(?:$|[/?#]))?)/.exec(input) ?? [];
      if (!id) throw new UserError("Enter the game's store URL or app ID as the target.");
      return { target: id, title: name?.replace(/_+/g, " ").trim() || `Steam app ${id}` };
    },
    buildUrl: (urls, id) =>
      `${urls.STEAM_API_BASE}/ISteamNews/GetNewsForApp/v2/?appid=${id}&count=20&maxlength=600&feeds=steam_community_announcements`,
  },
  apple: {
    service: "Apple",
    resolve(input) {
      if (input === "") return { target: "", title: releaseLabels.apple };
      const product = appleProducts.find((name) => name.toLowerCase() === input.toLowerCase());
      if (product) return { target: product, title: `Apple releases: ${product}` };
      throw new UserError("Leave the target empty, or choose one of: {values}.", { values: appleProducts.join(", ") });
    },
    buildUrl: (urls) => urls.APPLE_RELEASES_URL,
  },
  nvidia: {
    service: "NVIDIA",
    resolve: withoutTarget("nvidia"),
    // The lookup requires a card, so an RTX 3080 on Windows 11 represents the current Game Ready branch.
    buildUrl: (urls) =>
      `${urls.NVIDIA_DRIVERS_URL}?func=DriverManualLookup&psid=120&pfid=929&osID=135&languageCode=1033&isWHQL=1&dch=1&sort1=0&numberOfResults=5`,
  },
  amd: {
    service: "AMD",
    resolve: withoutTarget("amd"),
    buildUrl: (urls) => urls.AMD_DRIVERS_URL,
  },
  intel: {
    service: "Intel",
    resolve: withoutTarget("intel"),
    buildUrl: (urls) => urls.INTEL_DRIVERS_URL,
  },
};
