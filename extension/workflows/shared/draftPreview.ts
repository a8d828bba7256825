import type { RunContext } from '../../runs/context';

interface Draft {
  key: string;
  files: readonly { path: string; text: string }[];
  text: string;
  detail: string;
  /** The project's config does without this confirmation. */
  isConfirmed: boolean;
}

/** Shows files before they are written. Resolves to `write`, to `drop`, or to what the user wants changed. */
export function askAboutDraft(
  { journal, user }: RunContext,
  { key, files, text, detail, isConfirmed }: Draft,
): Promise<string> {
  return journal.step(key, () => {
    for (const file of files)
      user.show({ kind: 'heading', text: file.path }, { kind: 'code', text: file.text });
    const choices = [
      { value: 'write', label: 'Write it' },
      { value: 'drop', label: 'Drop it' },
    ];
    return isConfirmed ? 'write' : user.ask({ text, detail, choices, recommended: 'write' });
  });
}
