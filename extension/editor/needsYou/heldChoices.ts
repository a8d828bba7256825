/** The user's choices on held work, from the list, a card, a tree row or chat. */
import * as vscode from 'vscode';
import { GsdError } from '../../model/errors';
import type { HeldChoice, HeldView } from '../../protocol';
import type { Launcher } from '../palette/launcher';
import { pick } from '../palette/pick';
import { forLabel, forNotification } from '../shared/plainText';
import type { NeedsYou } from './needsYou';

/** The commands behind the five choices, in the order in which they are offered. */
export const HELD_COMMANDS = [
  { command: 'seeChanges', title: 'See Changes' },
  { command: 'answerHeld', title: 'Answer or Hint' },
  { command: 'takeOver', title: 'Take Over' },
  { command: 'acceptHeld', title: 'Accept' },
  { command: 'discardHeld', title: 'Discard' },
] as const;

export class HeldChoices {
  constructor(
    private readonly needs: NeedsYou,
    private readonly launcher: Launcher,
  ) {}

  /** The work that `ref` names. From the palette, where there is none, the user picks. */
  async find(ref: string | undefined): Promise<HeldView> {
    const all = this.needs.all
      .filter((need) => need.kind === 'held')
      .filter((held) => ref === undefined || held.ref === ref);
    if (all.length === 0)
      throw new GsdError('sdk_fail_fast', ref ? 'That work is no longer held.' : 'No work is held.');
    const items = all.map((held) => ({
      held,
      label: forLabel(`${held.lane} ${held.title}`),
      detail: forLabel(held.why),
    }));
    const picked = ref ? items[0] : await pick(items, { title: 'Which held work?' });
    if (!picked) throw new GsdError('cancelled', 'Cancelled.');
    return picked.held;
  }

  async decide(ref: string | undefined, choice: HeldChoice, givenHint?: string): Promise<unknown> {
    const held = await this.find(ref);
    const hint = choice === 'hint' ? (givenHint ?? (await askForHint(held))) : undefined;
    if (choice === 'hint' && !hint?.trim()) return undefined;
    if (choice === 'discard' && !(await mayDiscard(held))) return undefined;

    const flag = hint === undefined ? `--${choice}` : `--hint=${hint}`;
    const args = [held.runId, `--plan=${held.ref}`, ...(choice === 'check' ? [] : [flag])];
    return this.needs.whileDeciding(held.ref, () => this.launcher.launch('resume', args, held.projectId));
  }
}

function askForHint({ lane, question, why }: HeldView): Thenable<string | undefined> {
  const title = forLabel(`${question ? 'Answer' : 'A hint for'} ${lane}`);
  return vscode.window.showInputBox({
    title,
    prompt: forNotification(question ?? why),
    ignoreFocusOut: true,
  });
}

/** The one choice that cannot be taken back. */
async function mayDiscard({ lane, paths, isTakenOver }: HeldView): Promise<boolean> {
  if (paths.length === 0 || isTakenOver) return true;
  const options = { modal: true, detail: paths.join('\n') };
  return (
    (await vscode.window.showWarningMessage(`Discard the held work of ${lane}?`, options, 'Discard')) ===
    'Discard'
  );
}
