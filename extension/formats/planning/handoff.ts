/** What a paused piece of work left behind: HANDOFF.json, or `.continue-here.md`. */
import { getNodeValue } from 'jsonc-parser';
import { isRecord } from '../../model/config/config';
import type { Handoff } from '../../model/planning/documents';
import { splitFolderName } from '../../model/planning/ids';
import { FrontMatter } from '../text/frontMatter';
import { readJson } from '../text/json';
import { listItem, plain, proseLines } from '../text/markdown';
import { noProblems, type Parser } from '../text/parser';
import { element } from './plan/tasks';

const MAX_WORDS = 300;

function short(text: string): string {
  const line = plain(text);
  return line.length > MAX_WORDS ? `${line.slice(0, MAX_WORDS)}…` : line;
}

const dayIn = (text: string | null) => /\d{4}-\d\d-\d\d/.exec(text ?? '')?.[0] ?? null;
const textOf = (value: unknown) =>
  typeof value === 'string' || typeof value === 'number' ? String(value) : '';

/** "3" of "03-shopping-list". */
function phaseId(written: string | null): string | null {
  return written ? splitFolderName(written, new Set()).id : null;
}

/** The value is null where the file is broken. */
export const parseHandoffJson: Parser<Handoff | null> = (text, path) => {
  const { tree, problem } = readJson(text, 'handoff-invalid');
  const root: unknown = tree ? getNodeValue(tree) : null;
  if (problem || !isRecord(root))
    return { value: null, problems: () => (problem ? [{ ...problem, severity: 'warning' }] : []) };
  const listed = (key: string, field: string) => {
    const items: unknown[] = Array.isArray(root[key]) ? root[key] : [];
    return items.map((item) => short(textOf(isRecord(item) ? item[field] : item))).filter(Boolean);
  };
  const value: Handoff = {
    path,
    line: 1,
    phase: phaseId(textOf(root['phase'])),
    pausedOn: dayIn(textOf(root['timestamp'])),
    nextAction: short(textOf(root['next_action'])),
    obstacles: [...listed('blockers', 'description'), ...listed('human_actions_pending', 'action')],
  };
  return { value, problems: noProblems };
};

export const parseContinueHere: Parser<Handoff> = (text, path) => {
  const front = new FrontMatter(text);
  const blockers = proseLines(element(front.body, 'blockers') ?? '').flatMap(
    (line) => listItem(line)?.text ?? [],
  );
  const value: Handoff = {
    path,
    line: 1,
    phase: phaseId(front.text('phase')),
    pausedOn: dayIn(front.text('last_updated')),
    nextAction: short(element(front.body, 'next_action') ?? ''),
    obstacles: blockers.map(short).filter((blocker) => !/^none\b/i.test(blocker)),
  };
  return { value, problems: noProblems };
};
