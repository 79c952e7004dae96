import { DomainList, type Invite, type Link, toInvite } from "./links.ts";
import type { FilterConfig } from "./types.ts";

const gifHosts = ["tenor.com", "giphy.com", "klipy.com"];
const gifSites = new DomainList(gifHosts);
const discordSites = new DomainList([...gifHosts, "discord.com", "discord.gg", "discordapp.com", "discordapp.net"]);

/** So many people link to these sites that two links are only related if they lead to the same page. */
const popularSites = new DomainList(
  `youtube.com youtu.be twitch.tv x.com twitter.com bsky.app reddit.com instagram.com tiktok.com facebook.com imgur.com
  spotify.com soundcloud.com github.com gitlab.com stackoverflow.com wikipedia.org google.com linkedin.com pinterest.com
  steamcommunity.com steampowered.com roblox.com amazon.com`.split(/\s+/),
);

/** Decides what each link means under a server's settings. */
export class LinkPolicy {
  readonly #blocked: DomainList;
  readonly #allowed: DomainList;
  readonly #blockOthers: boolean;

  constructor({ blockedDomains, allowedDomains, blockOtherLinks }: FilterConfig) {
    this.#blocked = new DomainList(blockedDomains);
    this.#allowed = new DomainList(allowedDomains);
    this.#blockOthers = blockOtherLinks;
  }

  /** If both lists cover a link, the more specific entry wins. */
  isBlocked(link: Link): boolean {
    const address = toInvite(link) ?? link;
    const [blocked, allowed] = [this.#blocked.find(address), this.#allowed.find(address)];
    if (blocked) return blocked.length >= (allowed?.length ?? 0);
    return this.#blockOthers && link.isCertain && !allowed && !discordSites.find(link);
  }

  /** The invites that the admin hasn't allowed. Allowing all of discord.com doesn't allow its invites. */
  listInvites(links: readonly Link[]): Invite[] {
    return links.flatMap((link) => toInvite(link) ?? []).filter((invite) => !this.#allowed.find(invite));
  }

  isGif(link: Link): boolean {
    return gifSites.find(link) !== undefined || (this.isFamiliar(link) && link.path.endsWith(".gif"));
  }

  isFamiliar(link: Link): boolean {
    return [popularSites, discordSites, this.#allowed].some((list) => list.find(link));
  }
}
