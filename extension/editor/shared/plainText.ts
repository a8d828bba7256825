/** Each part of the editor reads some marks in text. These keep text from files and models plain. */

const ZERO_WIDTH = '\u200b';

export function forMarkdown(text: string): string {
  return text.replace(/[!-/:-@[-`{-~]/g, '\\$&').replace(/\n/g, '  \n');
}

/** Keeps a model's lists and code, and takes away its links and images. */
export function withoutLinks(markdown: string): string {
  return markdown.replace(/\](?=[(:])|<(?=[a-z][\w+.-]*:)/gi, `$&${ZERO_WIDTH}`);
}

/** A notification turns `[text](command:…)` into a link. */
export function forNotification(text: string): string {
  return text.replaceAll('](', `]${ZERO_WIDTH}(`);
}

/** The status bar, quick picks and lenses turn `$(name)` into an icon. */
export function forLabel(text: string): string {
  return text.replaceAll('$(', `$${ZERO_WIDTH}(`);
}
