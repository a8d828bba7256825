/** Can the checks of a plan that has yet to run prove anything, on any machine? */
import type { Plan, Project } from '../planning/project';
import { type Diagnostic, diagnostic } from './diagnostic';

export function checkCommands({ path, document }: Plan, { root }: Project): Diagnostic[] {
  return document
    .checkFaults(root)
    .map(({ code, line, message, fix }) => diagnostic('warning', code, { path, line }, message, fix));
}
