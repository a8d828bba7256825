/** What the demo does to the example's files. */

export interface Edit {
  from: string;
  to: string;
}

/** A file's whole text, or edits to a file that exists, which leave other work in it alone. */
export type Change = string | Edit[];

export const testFile = (
  imports: string,
  name: string,
  body: string,
) => `import assert from 'node:assert/strict';
import { test } from 'node:test';
${imports}

test('${name}', () => {
  ${body}
});
`;

export const insertBefore = (anchor: string, text: string): Edit => ({ from: anchor, to: text + anchor });
