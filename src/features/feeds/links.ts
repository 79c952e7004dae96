const trackingParameter =
  /^(?:(?:utm|mtm|pk|mc|at|ns|wt)[_.].*|fbclid|gclid|msclkid|igshid|xtor|cmpid|ocid|ref|rss|(?:php|j)sess(?:ion)?id)$/i;

/** Splits a URL into its host and the rest, for comparing. It drops the parts that vary for the same page. */
export function normalizeLink(link: string): { host: string; path: string } | undefined {
  const url = /^https?:\/\//i.test(link) ? URL.parse(link) : null;
  if (!url) return undefined;
  const query = new URLSearchParams([...url.searchParams].filter(([name]) => !trackingParameter.test(name)));
  query.sort();
  const pathname = url.pathname.replace(/;jsessionid=.*/i, "").replace(/\/$/, "");
  // A changelog tells its entries apart by fragment, but some sites put their tracking there.
  const fragment = trackingParameter.test(/^#([^=]+)=/.exec(url.hash)?.[1] ?? "") ? "" : url.hash;
  return { host: url.host.replace(/^www\./, ""), path: `${pathname}?${query}${fragment}` };
}
