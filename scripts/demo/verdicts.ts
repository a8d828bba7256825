/** Verifies Phase 3 by finding, for each truth, the line of code that makes it true. */
import { dataIn, fileRead, read, type Reply, type Request, submit } from './conversation';

/** The first entry whose `about` fits a truth is its evidence. */
const EVIDENCE = [
  { about: /README/, path: 'README.md', text: 'keep NAME COUNT' },
  { about: /larder (keep|shop)/, path: 'src/commands.js', text: 'shoppingList(stock' },
  { about: /aisle/, path: 'src/aisles.js', text: 'export const byAisle' },
  { about: /ticked/, path: 'src/checklist.js', text: '[ ] ' },
  { about: /below its minimum/, path: 'src/shortfalls.js', text: 'buy: minimum' },
  { about: /minimum/, path: 'src/levels.js', text: 'export function setMinimum' },
];

export function verifyPhase3(request: Request): Reply {
  if (request.round === 0) return read(EVIDENCE.map(({ path }) => path));
  const truths = dataIn(request.prompt, 'Truths')?.split('\n') ?? [];
  return submit({ truths: truths.map((truth, index) => ({ number: index + 1, ...judge(truth, request) })) });
}

function judge(truth: string, request: Request) {
  const isDoubt = truth.includes('Doubt:');
  const known = EVIDENCE.find(({ about }) => about.test(truth));
  if (isDoubt || !known) return { verdict: 'human', reason: 'The demo script cannot judge this.' };

  const { path, text } = known;
  const lines = fileRead(request, path).split('\n');
  const index = lines.findIndex((line) => line.includes(text));
  if (index < 0) return { verdict: 'human', reason: `The demo script did not find its code in ${path}.` };
  return {
    verdict: 'verified',
    reason: `The demo script found its code in ${path}.`,
    evidence: [{ path, line: index + 1 }],
  };
}
