/** A plan's `must_haves`. A model wrote them before the code existed, so a path comes in many forms. */
import type { MustHaves } from '../../../model/planning/documents';
import { cleanPath, looksLikePath, splitCommas } from '../../text/references';
import { asList, asRecord, asText, asTexts, type Yaml } from '../../text/yaml';

type Artifact = MustHaves['artifacts'][number];

/** `src/a.ts`, `src/a.{ts,css}` */
const FILE = String.raw`[^\s#]*?\.(?:[A-Za-z]\w*|\{[\w,]+\})`;
/** The `::run` of `src/a.ts::run`. Also `a.go:Server.Run`, `a.ts#run` and `a.m :: run()`. */
const SYMBOL = String.raw`(?: ?:: ?|[:#])([A-Za-z_$][\w$.:]*)`;
/** The `:12` of `src/a.ts:12`. Also `:12-20` and `#L12`. */
const LINES = String.raw`(?::|#L)\d[\d:L-]*`;
/** `src/a.ts::run (new)`, `src/a.ts:12`, `a.py: the parser`, `ci.yml with one step less` */
const FILE_AND_REST = new RegExp(String.raw`^(${FILE})(?:${LINES}|${SYMBOL})?(?=$|[\s:,;(#])`);
/** `src/tools/ with one file for each tool` */
const FOLDER_AND_REST = /^(\S+\/)\s/;

export function readMustHaves(yaml: Yaml): MustHaves {
  const record = asRecord(yaml);
  const artifacts = asList(record['artifacts']);
  const keyLinks = asList(record['key_links']);
  // What names no file is still a promise, and the verifier judges it.
  const sentences = [
    ...artifacts.filter((item) => artifactsOf(item).length === 0),
    ...keyLinks.filter((item) => !linkOf(item).from),
  ];
  return {
    truths: [
      ...asTexts(Array.isArray(yaml) ? yaml : record['truths']),
      ...asTexts(sentences).filter((text) => !/^(none|n\/a|tbd|-|—)$/i.test(text)),
    ],
    artifacts: artifacts.flatMap(artifactsOf),
    keyLinks: keyLinks.map(linkOf).filter(({ from }) => from),
  };
}

function artifactsOf(item: Yaml): Artifact[] {
  const { path, file, min_lines, contains, exports } = asRecord(item);
  const written = asText(path ?? file ?? item);
  // Without a `path`, the entry is a sentence that may start with one. YAML reads `a.py: the parser` as a mapping.
  return namedFiles(written).map((named) => ({
    ...named,
    minLines: parseInt(asText(min_lines)) || null,
    contains: asText(contains) || null,
    exports: asTexts(exports).flatMap(splitCommas),
  }));
}

function linkOf(item: Yaml): MustHaves['keyLinks'][number] {
  const { from, to, via, pattern } = asRecord(item);
  const end = (written: string) => namedFile(written)?.path ?? cleanPath(written);
  return {
    from: end(asText(from)),
    to: end(asText(to)),
    via: asText(via),
    pattern: asText(pattern) || null,
  };
}

type NamedFile = Pick<Artifact, 'path' | 'symbol'>;

/** `a.ts, b.ts` and `a.ts and b.ts` name two files. `a.ts with one, two` names one. */
function namedFiles(written: string): NamedFile[] {
  const parts = splitCommas(written.slice(0, 1000)).flatMap((part) => part.split(/ (?:and|\+|&) /));
  const isList = parts.every((part) => !part.includes(' ') && FILE_AND_REST.test(part));
  return (isList ? parts : [written]).flatMap((part) => namedFile(part) ?? []);
}

function namedFile(written: string): NamedFile | null {
  const text = cleanPath(written.replace(/\{[^{}]*\}/g, (choices) => choices.replaceAll(', ', ',')));
  const [, file, symbol] = FILE_AND_REST.exec(text) ?? [];
  if (file) return { path: file, symbol };
  const path = FOLDER_AND_REST.exec(text)?.[1] ?? text;
  return looksLikePath(path) && !path.includes(': ') ? { path } : null;
}
