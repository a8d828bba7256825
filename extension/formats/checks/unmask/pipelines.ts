/** A last step that only displays must not decide. A blanket `pipefail` would fail `grep x f | wc -l`. */
import type { Pipeline } from 'unbash';
import { isNegated, mayFail } from '../exitStatus';
import { isSearch } from '../programs';
import { anyOf, type Edit, insertAt, programOf } from '../syntax';
import type { ParsedScript } from './source';

const DISPLAYS = anyOf('tail head tee cat less more');
/** These may write for ever, and rely on `head` to stop them. The empty name is a loop or a group. */
const MAY_NEVER_END = /^(?:yes|seq|cat|tail|tr|od|base64|)$/;
const KILLED_BY_SIGPIPE = 141;

/** `npm test | tail -5` */
export function pipelineEdits(pipeline: Pipeline, source: ParsedScript): Edit[] {
  const { commands } = pipeline;
  const index = commands.findLastIndex((command) => !DISPLAYS.test(programOf(command)));
  const deciding = commands[Math.max(index, 0)];
  const displays = commands.slice(Math.max(index, 0) + 1);
  if (!deciding || displays.length === 0 || source.pipefail || isNegated(pipeline)) return [];
  // In `tsc | grep error | head`, finding nothing may well be the good result.
  if (!mayFail(deciding, source) || (index > 0 && isSearch(deciding))) return [];

  const status = `PIPESTATUS[${Math.max(index, 0)}]`;
  const heads = displays.filter((command) => programOf(command) === 'head');
  const opening = insertAt(pipeline.pos, commands[0]?.type === 'Subshell' ? '( ' : '(');
  if (heads.length && mayNeverEnd(pipeline)) {
    const exit = `; exit $((${status} == ${KILLED_BY_SIGPIPE} ? 0 : ${status})))`;
    return [opening, insertAt(pipeline.end, exit)];
  }
  // A runner that is cut off by `head` never reaches its verdict, so the rest of its output is read too.
  const drained = heads.flatMap(({ pos, end }) => [
    insertAt(pos, '{ '),
    insertAt(end, '; cat >/dev/null; }'),
  ]);
  return [opening, ...drained, insertAt(pipeline.end, `; exit \${${status}})`)];
}

export function mayNeverEnd({ commands: [first] }: Pipeline): boolean {
  const isInlineScript =
    first?.type === 'Command' && first.args[0]?.text === '-c' && /sh$/.test(programOf(first));
  return isInlineScript || MAY_NEVER_END.test(programOf(first));
}
