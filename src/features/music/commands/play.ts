import { command, option } from "edgewise";
import { djWithCompanion } from "../guards.ts";
import { requestTracks } from "../jobs/lookup.ts";

export const play = command({
  name: "play",
  description: "Play a track in your voice channel or add it to the queue",
  prefix: { aliases: ["p"], refusesFirst: true },
  tool: true,
  ...djWithCompanion,
  options: { query: option.string("A search term or link", { max: 1000 }) },
  run: (ctx, { query }) => requestTracks(ctx, query, false),
});

export const playlist = command({
  name: "playlist",
  description: "Add a whole playlist or album to the queue",
  prefix: { aliases: ["pl"], refusesFirst: true },
  ...djWithCompanion,
  options: { url: option.string("A link to the playlist", { max: 1000 }) },
  run: (ctx, { url }) => requestTracks(ctx, url, true),
});
