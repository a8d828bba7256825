import architect from '../../prompts/architect.md';
import archivist from '../../prompts/archivist.md';
import auditor from '../../prompts/auditor.md';
import cartographer from '../../prompts/cartographer.md';
import checker from '../../prompts/checker.md';
import debug from '../../prompts/debugger.md';
import executor from '../../prompts/executor.md';
import expander from '../../prompts/expander.md';
import fixer from '../../prompts/fixer.md';
import guide from '../../prompts/guide.md';
import historian from '../../prompts/historian.md';
import integrator from '../../prompts/integrator.md';
import interviewer from '../../prompts/interviewer.md';
import investigator from '../../prompts/investigator.md';
import mapper from '../../prompts/mapper.md';
import planner from '../../prompts/planner.md';
import researcher from '../../prompts/researcher.md';
import reviewer from '../../prompts/reviewer.md';
import roadmapper from '../../prompts/roadmapper.md';
import specifier from '../../prompts/specifier.md';
import tester from '../../prompts/tester.md';
import verifier from '../../prompts/verifier.md';
import { isPlanningPath, isResultRecord, isStatusRecord, isTestPath } from '../model/files/pathKinds';
import type { Policy, Role } from './agent';

const READ_ONLY: Policy = { mayWrite: null, mayRun: false };
const NO_TOOLS: Policy = { ...READ_ONLY, mayRead: false };

/** Only our code writes the files that say what is done. */
const BUILD: Policy = { mayWrite: (path) => !isStatusRecord(path) && !isResultRecord(path), mayRun: true };

const TESTS_ONLY: Policy = { mayWrite: (path) => isTestPath(path) && !isPlanningPath(path), mayRun: true };

const role = (name: string, prompt: string, policy: Policy, maxRounds: number): Role => ({
  name,
  prompt,
  policy,
  maxRounds,
});

export const ROLES = {
  executor: role('executor', executor, BUILD, 60),
  tester: role('tester', tester, TESTS_ONLY, 30),
  verifier: role('verifier', verifier, READ_ONLY, 40),
  researcher: role('researcher', researcher, READ_ONLY, 30),
  interviewer: role('interviewer', interviewer, READ_ONLY, 20),
  roadmapper: role('roadmapper', roadmapper, READ_ONLY, 20),
  planner: role('planner', planner, READ_ONLY, 40),
  checker: role('checker', checker, READ_ONLY, 20),
  specifier: role('specifier', specifier, READ_ONLY, 20),
  expander: role('expander', expander, NO_TOOLS, 5),
  architect: role('architect', architect, READ_ONLY, 20),
  investigator: role('investigator', investigator, READ_ONLY, 40),
  reviewer: role('reviewer', reviewer, READ_ONLY, 30),
  fixer: role('fixer', fixer, BUILD, 40),
  auditor: role('auditor', auditor, TESTS_ONLY, 30),
  debugger: role('debugger', debug, { mayWrite: null, mayRun: true }, 40),
  cartographer: role('cartographer', cartographer, READ_ONLY, 25),
  mapper: role('mapper', mapper, READ_ONLY, 30),
  integrator: role('integrator', integrator, READ_ONLY, 40),
  historian: role('historian', historian, NO_TOOLS, 5),
  archivist: role('archivist', archivist, NO_TOOLS, 5),
  guide: role('guide', guide, READ_ONLY, 15),
};
