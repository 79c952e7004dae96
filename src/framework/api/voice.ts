// `edgewise/voice`: what the companion reports about audio.

export type { MusicProblem, TrackInfo } from "../../platform/link/protocol.ts";
