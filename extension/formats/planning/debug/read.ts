import type { DebugSession } from '../../../model/planning/documents';
import { baseName } from '../../../model/planning/ids';
import { FrontMatter } from '../../text/frontMatter';
import { plain } from '../../text/markdown';
import type { Parser } from '../../text/parser';

export const parseDebugSession: Parser<DebugSession> = (text, path) => {
  const front = new FrontMatter(text);
  const moved = /\/resolved\//i.test(path);
  const status = front.word('status') ?? (moved ? 'resolved' : 'unknown');
  const title = plain(front.text('trigger') ?? baseName(path).replace(/\.md$/i, ''));
  const resolved = moved || /^(resolved|fixed|solved|closed)/.test(status);
  return { value: { path, line: 1, title, status, resolved }, problems: front.problems };
};
