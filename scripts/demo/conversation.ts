/** What the script is asked, what it replies, and how it reads the data in a request. */

export interface Request {
  /** The folders that are open in the editor. */
  folders: string[];
  prompt: string;
  tools: string[];
  /** How many times the script has already replied in this conversation. */
  round: number;
  /** What every tool call has returned so far. */
  results: string[];
}

export interface ToolCall {
  name: string;
  input: object;
}

export interface Reply {
  text?: string;
  calls: ToolCall[];
}

export const SUBMIT = 'submit_answer';

export const submit = (input: object): Reply => ({ calls: [{ name: SUBMIT, input }] });

export const read = (paths: string[]): Reply => ({
  calls: paths.map((path) => ({ name: 'read_file', input: { path } })),
});

// <data-3fa9 label="Goal">
// Shopping list
// </data-3fa9>
const DATA_BLOCK = /<(?<tag>data-\w+) label="(?<label>[^"]*)">\n(?<text>.*?)\n<\/\k<tag>>/gs;

/** The text of the last data block with this label. */
export function dataIn(message: string, label: string | RegExp): string | undefined {
  const isWanted = (found = '') => (typeof label === 'string' ? found === label : label.test(found));
  return [...message.matchAll(DATA_BLOCK)].findLast(({ groups }) => isWanted(groups?.label))?.groups?.text;
}

/** A file as `read_file` gave it, without the line numbers. Empty if it could not be read. */
export function fileRead({ results }: Request, path: string): string {
  const numbered = dataIn(results.join('\n'), path) ?? '';
  return numbered.replace(/^\d+\t/gm, '');
}
