/** STATE.md between two milestones. */
import { removeFrontKey, removeLines, replaceSection, setFrontKey } from '../../text/edits';
import { blocks, plain, proseLines, sourceOf } from '../../text/markdown';
import { inline } from '../../text/render';
import { setFields, under, withActivity, withCounts } from './edit';
import { positionLines } from './read';

const NO_PHASE_KEYS = ['current_phase', 'current_phase_name', 'current_plan'];
const NO_COUNTS = { total_phases: 0, completed_phases: 0, total_plans: 0, completed_plans: 0, percent: 0 };
// "- ~~The API is down~~", "- [x] The API is down", "- RESOLVED: The API is down"
const SOLVED = /^[-*+] (?:~~.*~~|\[x\]|\W*(?:resolved|solved)\b)/i;

export function asAwaitingMilestone(original: string, version: string, at: Date): string {
  const status = 'Awaiting next milestone';
  const keyed = setFrontKey(
    setFrontKey(NO_PHASE_KEYS.reduce(removeFrontKey, original), 'milestone', version),
    'status',
    status,
  );
  const phase = `Milestone ${inline(version)} complete`;
  const placed = setFields(keyed, positionLines, {
    phase,
    'current phase': phase,
    plan: '—',
    'current plan': '—',
    status,
  });
  const refocused = setFields(placed, under(/project reference/i), {
    'current focus': 'Planning the next milestone',
  });
  const solved = under(/^blockers/i)(proseLines(refocused)).filter(({ text }) => SOLVED.test(text));
  const cleared = replaceSection(
    removeLines(
      refocused,
      solved.map(({ number }) => number),
    ),
    /^decisions$/i,
    'None yet.',
  );
  return withActivity(cleared, { text: `Milestone ${version} completed and archived`, at, head: null });
}

/** The lines that `asAwaitingMilestone` clears, for the archive to keep. */
export function decisionsInState(text: string): string {
  const block = blocks(proseLines(text)).find((one) => /^decisions$/i.test(plain(one.text)));
  const said = block ? sourceOf(text)(block).trim() : '';
  return /^_?none( yet)?\.?_?$/i.test(said) ? '' : said;
}

/** Position and counts follow from the new roadmap, through `recordInState`. */
export function asStartedMilestone(original: string, version: string, name: string): string {
  const bare = withCounts(NO_PHASE_KEYS.reduce(removeFrontKey, original), NO_COUNTS);
  const keys = { milestone: version, milestone_name: name, status: 'planning' };
  const keyed = Object.entries(keys).reduce((text, [key, value]) => setFrontKey(text, key, value), bare);
  return setFields(keyed, positionLines, { milestone: inline(`${version} ${name}`) });
}
