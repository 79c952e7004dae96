import { Hono } from "hono";
import { html } from "hono/html";

export interface SearchBehavior {
  searxng: "results" | "nothing" | "engines-down" | "json-off";
  duckduckgo: "results" | "nothing" | "challenge";
}

export const BRAVE_KEY = "mock-key-for-brave";

/** Brave's and SearXNG's JSON, and DuckDuckGo's HTML page. Every result is made up from the query. */
export function searchRoutes(moods: () => SearchBehavior): Hono {
  return new Hono()
    .get("/brave/web/search", (c) => {
      const { q = "", text_decorations } = c.req.query();
      const refuse = (code: string): Response => c.json({ type: "ErrorResponse", error: { code, status: 422 } }, 422);
      if (c.req.header("x-subscription-token") !== BRAVE_KEY) return refuse("SUBSCRIPTION_TOKEN_INVALID");
      if (q === "" || q.length > 400 || q.split(/\s+/).length > 50) return refuse("VALIDATION");
      const description = text_decorations === "false" ? "A scripted result." : "A <strong>scripted</strong> result.";
      const results = [{ title: `All about ${q}`, url: "https://example.org/brave", description }];
      return c.json({ type: "search", web: { type: "search", results } });
    })
    .get("/searxng/search", (c) => {
      const { q = "", format } = c.req.query();
      const mood = moods().searxng;
      if (format !== "json" || mood === "json-off") return c.text("Forbidden", 403);
      const results = [
        { title: `All about ${q}`, url: "https://example.org/searxng", content: "A scripted result." },
        { url: "https://example.org/untitled" },
      ];
      return c.json({
        results: mood === "results" ? results : [],
        unresponsive_engines: mood === "engines-down" ? [["brave", "timeout"]] : [],
      });
    })
    .post("/duckduckgo", async (c) => {
      const { q } = await c.req.parseBody();
      const mood = moods().duckduckgo;
      if (mood === "challenge" || c.req.header("user-agent") !== "Mozilla/5.0") {
        return c.html('<div class="anomaly-modal">Select all squares containing a duck</div>', 202);
      }
      if (mood === "nothing") return c.html('<div class="no-results">No results.</div>');
      return c.html(html`
        <a class="result__a" href="https://duckduckgo.com/y.js?ad=1">Buy ${q}</a>
        <a class="result__snippet" href="#">An advertisement.</a>
        <a rel="nofollow" class="result__a" href="//duckduckgo.com/l/?uddg=https%3A%2F%2Fexample.org%2Fduck&amp;rut=1">Q&amp;A: <b>${q}</b></a>
        <a class="result__snippet" href="#">It&#x27;s <b>scripted</b>.</a>`);
    });
}
