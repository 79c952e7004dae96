// The built-in features' variables used to be typed as properties of `ctx.config`. The values are still there as long
// as the bot includes the feature that declares them. Read them through that feature's `variables` instead.

declare module "../../platform/config.ts" {
  interface Config {
    /** @deprecated */ readonly DISCORD_CLIENT_SECRET?: string;
    /** @deprecated */ readonly MCP_AUTH_TOKEN?: string;
    /** @deprecated */ readonly DEEPSEEK_API_KEY?: string;
    /** @deprecated */ readonly GEMINI_API_KEY?: string;
    /** @deprecated */ readonly ANTHROPIC_API_KEY?: string;
    /** @deprecated */ readonly GROK_API_KEY?: string;
    /** @deprecated */ readonly BRAVE_API_KEY?: string;
    /** @deprecated */ readonly SEARXNG_URL?: string;
    /** @deprecated */ readonly FINNHUB_API_KEY?: string;
    /** @deprecated */ readonly SMTP_URL?: string;
    /** @deprecated */ readonly SMTP_FROM?: string;
    /** @deprecated */ readonly EMAIL_HASH_SECRET?: string;
    /** @deprecated */ readonly MC_VERIFY_URL?: string;
    /** @deprecated */ readonly MC_VERIFY_SECRET?: string;
    /** @deprecated */ readonly DISCORD_WEB_BASE: string;
    /** @deprecated */ readonly BRAVE_API_BASE: string;
    /** @deprecated */ readonly FINNHUB_API_BASE: string;
    /** @deprecated */ readonly NYT_API_BASE: string;
    /** @deprecated */ readonly GITHUB_WEB_BASE: string;
    /** @deprecated */ readonly STEAM_API_BASE: string;
    /** @deprecated */ readonly APPLE_RELEASES_URL: string;
    /** @deprecated */ readonly NVIDIA_DRIVERS_URL: string;
    /** @deprecated */ readonly AMD_DRIVERS_URL: string;
    /** @deprecated */ readonly INTEL_DRIVERS_URL: string;
    /** @deprecated */ readonly MCP_READ_ONLY: boolean;
    /** @deprecated */ readonly MCP_INSTANCES?: { name: string; url: string }[];
    /** @deprecated */ readonly AI_CONFIG?: unknown;
  }
}

export {};
