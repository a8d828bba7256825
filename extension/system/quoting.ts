/** A word that no shell gives a meaning, such as `gsd-workbench/held-03-01` or `TASKS.md:12`. */
const PLAIN_WORD = /^[\w./:=+-]+$/;

/** A command that can be pasted into this platform's shell. */
export function shellCommand(words: readonly string[], platform = process.platform): string {
  return words.map((word) => quoted(word, platform)).join(' ');
}

function quoted(word: string, platform: NodeJS.Platform): string {
  if (PLAIN_WORD.test(word)) return word;
  // PowerShell doubles a quote. A POSIX shell ends the text, escapes the quote, and starts again.
  const innerQuote = platform === 'win32' ? "''" : "'\\''";
  return `'${word.replaceAll("'", innerQuote)}'`;
}
