import { lazy } from '../../model/lists';
import type { Problem } from '../../model/planning/documents';
import { countLineEnds } from './lineEnds';
import { simpleValue } from './simpleYaml';
import { splitFrontMatter } from './splitFrontMatter';
import { asRecord, asText, asTexts, quoteValues, readYaml, type Yaml, type YamlResult } from './yaml';

// The `depends_on:` or `"wave" :` with which a line begins
const KEY = /(?<![^\n])["']?(\w[\w-]*)["']? ?:/g;

interface Entry {
  line: number;
  source: string;
  result?: YamlResult;
}

/**
 * A file's front matter, read key by key and on demand. One bad value costs no other, and a question that
 * needs five keys does not pay for fifty. Keys match in any letter case, with `-` or `_`.
 */
export class FrontMatter {
  readonly present: boolean;
  readonly body: string;
  readonly bodyLine: number;
  private readonly entries = new Map<string, Entry>();
  private readonly faults: Problem[];
  /** Only an alias needs the block as a whole. */
  private readonly whole: () => YamlResult;

  constructor(text: string) {
    const { block, blockLine, body, bodyLine, problem } = splitFrontMatter(text);
    this.present = block !== null;
    this.body = body;
    this.bodyLine = bodyLine;
    this.faults = problem ? [problem] : [];
    this.whole = lazy(() => readYaml(block ?? ''));
    if (block) this.split(block, blockLine);
  }

  line(key: string): number | null {
    return this.entries.get(key)?.line ?? null;
  }

  /** The value of the first of `keys` that is there. */
  value(...keys: string[]): Yaml {
    const entry = keys.map((key) => this.entries.get(key)).find(Boolean);
    return entry ? this.read(entry).value : null;
  }

  text(...keys: string[]): string | null {
    return asText(this.value(...keys)) || null;
  }

  /** In lower case, with `_` for spaces and hyphens. */
  word(key: string): string | null {
    return (
      this.text(key)
        ?.toLowerCase()
        .replace(/[\s-]+/g, '_') ?? null
    );
  }

  list(...keys: string[]): string[] {
    return asTexts(this.value(...keys));
  }

  flag(key: string): boolean | null {
    const word = this.word(key) ?? '';
    return /^(true|yes|false|no)$/.test(word) ? /^(true|yes)$/.test(word) : null;
  }

  readonly problems = (): Problem[] => {
    const invalid = [...this.entries].flatMap(([key, entry]): Problem[] => {
      const { error, value } = this.read(entry);
      if (!error) return [];
      const line = entry.line + error.line;
      if (error.limit)
        return [
          {
            code: 'limit-exceeded',
            severity: 'error',
            line,
            message: `"${key}" was not read: ${error.message}.`,
          },
        ];
      const outcome =
        value === null ? 'It could not be read.' : 'It was read as plain text; quote the value.';
      const message = `"${key}" is not valid YAML: ${error.message}. ${outcome}`;
      return [{ code: 'frontmatter-invalid', severity: value === null ? 'error' : 'warning', line, message }];
    });
    return [...this.faults, ...invalid];
  };

  /** A key's source runs up to the next key. */
  private split(indented: string, firstLine: number): void {
    const margin = /^( *)(?=.*\S)/m.exec(indented)?.[1] ?? '';
    const block = margin ? indented.replaceAll(new RegExp(`^${margin}`, 'gm'), '') : indented;
    let previous: { entry: Entry; start: number } | undefined;
    for (const match of block.matchAll(KEY)) {
      const key = (match[1] ?? '').toLowerCase().replaceAll('-', '_');
      const start = match.index;
      const line = (previous?.entry.line ?? firstLine) + countLineEnds(block, previous?.start ?? 0, start);
      if (previous) previous.entry.source = block.slice(previous.start, start - 1);
      if (this.entries.has(key)) {
        const message = `"${key}" is given twice, and this one counts.`;
        this.faults.push({ code: 'frontmatter-invalid', severity: 'warning', line, message });
      }
      previous = { entry: { line, source: block.slice(start) }, start };
      this.entries.set(key, previous.entry);
    }
  }

  private read(entry: Entry): YamlResult {
    return (entry.result ??= this.parse(entry.source));
  }

  private parse(source: string): YamlResult {
    const simple = simpleValue(source);
    if (simple !== undefined) return { value: simple, error: null };
    const valueIn = ({ value }: YamlResult) => Object.values(asRecord(value))[0] ?? null;
    const strict = readYaml(source);
    if (strict.error?.message.startsWith('Unresolved alias')) {
      const { value, error } = this.whole();
      if (!error || error.limit)
        return { value: asRecord(value)[source.slice(0, source.indexOf(':'))] ?? null, error };
    }
    if (strict.error?.limit) return strict;
    // YAML takes "fixes #12" for a comment, and "wave:2" for no key at all.
    const misread = typeof strict.value === 'string' || /^ *- [^"'#\n]*[^\S\n]#\d/m.test(source);
    if (!strict.error && !misread) return { value: valueIn(strict), error: null };
    const spaced = source.replace(/^([\w-]+) ?:/, '$1: ');
    return { value: valueIn(readYaml(quoteValues(spaced))), error: strict.error };
  }
}
