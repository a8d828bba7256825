import type { PromptSection } from '../../agents/agent';

/** The rest of the window is for the prompt, the tools and the work itself. */
const BRIEF_SHARE = 0.5;
/** Few, because code and scripts other than Latin take more tokens than English prose. */
const BYTES_PER_TOKEN = 3;
/** The tags around a section. */
const FRAME_BYTES = 64;

export function sizeOf({ label, text }: PromptSection): number {
  return Buffer.byteLength(label) + Buffer.byteLength(text) + FRAME_BYTES;
}

/** The bytes that a brief may still take. A text goes in whole or not at all, so none passes for more than it is. */
export class BriefRoom {
  constructor(public bytes: number) {}

  static inWindow(tokens: number): BriefRoom {
    return new BriefRoom(tokens * BRIEF_SHARE * BYTES_PER_TOKEN);
  }

  /** Takes the room for these, even where there is none. */
  spend(data: readonly PromptSection[]): void {
    for (const section of data) this.bytes -= sizeOf(section);
  }

  /** Those that fit. The most useful must come first. */
  take(data: readonly PromptSection[]): PromptSection[] {
    const taken: PromptSection[] = [];
    for (const section of data) {
      if (sizeOf(section) > this.bytes) continue;
      this.spend([section]);
      taken.push(section);
    }
    return taken;
  }
}
