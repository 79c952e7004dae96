import type { Jump } from "../wrapper/protocol.ts";

/** The sandbox's time: the real time plus an offset, which grows with each jump. */
export class Timeline {
  /** Oldest first. */
  readonly jumps: Jump[] = [];

  get offset(): number {
    return this.jumps.at(-1)?.offset ?? 0;
  }

  readonly now = (): number => Date.now() + this.offset;

  /** Returns undefined, and changes nothing, if the time has already come. */
  jumpTo(time: number): Jump | undefined {
    const at = Date.now();
    const jump = { at, offset: Math.ceil(time - at) };
    if (jump.offset <= this.offset) return undefined;
    this.jumps.push(jump);
    return jump;
  }

  rewind(): void {
    this.jumps.length = 0;
  }
}
