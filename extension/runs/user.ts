import type { Place } from '../model/planning/basics';
import { columns } from '../model/display/labels';
import { placeText } from '../model/planning/lookup';
import type { WorkPage } from '../model/journal/runs';

/** Something to show. Its text is plain, and each surface keeps it so. */
export type Block =
  | { kind: 'heading'; text: string }
  | { kind: 'text'; text: string; place?: Place }
  | { kind: 'list'; items: { text: string; place?: Place }[] }
  | { kind: 'table'; headers: string[]; rows: string[][] }
  | { kind: 'code'; text: string }
  /** A model's answer. It may be shown as Markdown, but never with live links or images. */
  | { kind: 'prose'; text: string };

export interface Choice<T extends string> {
  value: T;
  label: string;
  detail?: string;
}

/** Where an asker says so, the plan or task that it is at work on. */
interface Asker {
  lane?: string;
}

export interface Question<T extends string> extends Asker {
  text: string;
  detail?: string;
  /** All that has been shown to lead up to it, for a surface that keeps the question for later. */
  body?: string;
  choices: Choice<T>[];
  /** What an unattended run takes. Null where only a person may answer. */
  recommended: T | null;
}

export interface Confirmation extends Asker {
  text: string;
  detail?: string;
  /** The agreeing button's label. */
  yes: string;
  /** What an unattended run answers. */
  recommended: boolean;
  /** The same as `detail`, in parts, for a surface that can lay it out. */
  page?: WorkPage;
}

/** A command that an agent wants to run. */
export interface Approval {
  lane: string;
  /** The absolute folder that it would run in. */
  cwd: string;
  command: string;
}

/** With `always`, the surface has added it to the user's own list. A `reason` goes to the model. */
export type Permission = { allow: 'once' | 'run' | 'always' } | { allow: false; reason: string };

/** The person behind a run. A question that is dismissed rejects with the reason `cancelled`. */
export interface User {
  choose<T extends string>(question: Question<T>): Promise<T>;
  /** Like `choose`, with room for an answer in the user's own words. */
  ask(question: Question<string>): Promise<string>;
  confirm(confirmation: Confirmation): Promise<boolean>;
  /** Without it, the user is asked through `confirm`. */
  approve?(approval: Approval): Promise<Permission>;
  /** The user has agreed to work that goes on without them. */
  underWay?(): void;
  /** What is happening now, in a few words. */
  progress(text: string): void;
  show(...blocks: Block[]): void;
  /** Copies a text, and opens the page to paste it into. Only where there is a clipboard. */
  handOver?(text: string, page: string | null): Promise<void>;
}

/** Blocks as lines of plain text. */
export function blockLines(blocks: readonly Block[]): string[] {
  const placed = ({ text, place }: { text: string; place?: Place }) =>
    place ? `${text} (${placeText(place)})` : text;
  return blocks.flatMap((block) => {
    switch (block.kind) {
      case 'list':
        return block.items.map((item) => `- ${placed(item)}`);
      case 'table':
        return columns([block.headers, ...block.rows]);
      case 'heading':
        return ['', block.text];
      default:
        return placed(block);
    }
  });
}
