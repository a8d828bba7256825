import type { Problem } from '../../model/planning/documents';
import { lazy } from '../../model/lists';
import { splitFrontMatter } from './splitFrontMatter';
import { asRecord, asText, asTexts, quoteValues, readYaml, type Yaml, type YamlResult } from './yaml';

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
    if (block) this.split(block.split('\n'), blockLine);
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

  private split(lines: string[], firstLine: number): void {
    const margin = /^ */.exec(lines.find((line) => line.trim()) ?? '')?.[0] ?? '';
    let entry: Entry | undefined;
    for (const [index, indented] of lines.entries()) {
      const source = indented.startsWith(margin) ? indented.slice(margin.length) : indented;
      const key = /^["']?(\w[\w-]*)["']? ?:/.exec(source)?.[1]?.toLowerCase().replaceAll('-', '_');
      const line = firstLine + index;
      if (key) {
        const message = `"${key}" is given twice, and this one counts.`;
        if (this.entries.has(key))
          this.faults.push({ code: 'frontmatter-invalid', severity: 'warning', line, message });
        entry = { line, source };
        this.entries.set(key, entry);
      } else if (entry) entry.source += `\n${source}`;
    }
  }

  private read(entry: Entry): YamlResult {
    return (entry.result ??= this.parse(entry.source));
  }

  private parse(source: string): YamlResult {
    // Most values are one bare word, and starting the YAML parser costs far more than seeing that.
    const word = /^[\w-]+: +(\w[\w.-]*)$/.exec(source)?.[1];
    if (word) return { value: word, error: null };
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
