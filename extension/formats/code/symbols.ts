import { unique } from '../../model/lists';
import { oneOf } from '../../model/patterns';
import { JAVASCRIPT, readScript } from './javascript';
import { endingOf } from './languages';

export interface Symbols {
  exports: string[];
  imports: string[];
  passesOn?: string[];
}

const captures = (text: string, pattern: RegExp) =>
  [...text.matchAll(pattern)].flatMap((match) => match.slice(1).filter(Boolean));

const BY_ENDING: Record<string, ((text: string) => Symbols) | undefined> = {
  '.py': (text) => python(text.replace(/"""[^]*?"""/g, '')),
  '.go': go,
  '.rs': rust,
  '.java': publicTypes,
  '.cs': publicTypes,
  '.kt': kotlin,
  '.kts': kotlin,
};

export const hasSymbols = (path: string) => JAVASCRIPT.test(path) || endingOf(path) in BY_ENDING;

/** Exact for JavaScript and TypeScript, a best effort for the languages above, and null for others. */
export function symbolsOf(text: string, path: string): Symbols | null {
  if (JAVASCRIPT.test(path)) return readScript(text, path);
  return BY_ENDING[endingOf(path)]?.(text) ?? null;
}

function python(text: string): Symbols {
  const listed = /^__all__ ?= ?[[(]([^\])]*)/m.exec(text)?.[1];
  const defined = captures(
    text,
    // def serve   class Store   LIMIT: int =
    /^(?:async )?(?:def|class) ([A-Za-z]\w*)|^([A-Za-z]\w*)(?:: ?[^=\n]+)? ?=(?!=)/gm,
  );
  const imported = captures(text, /^[ \t]*(?:from ([\w.]+) import|import ([\w., ]+))/gm);
  return {
    exports: unique(listed === undefined ? defined : captures(listed, /["'](\w+)["']/g)),
    imports: unique(
      imported.flatMap((list) => list.split(',')).map((name) => name.trim().replace(/ .*/, '')),
    ),
  };
}

function go(text: string): Symbols {
  const groups = (keywords: string) =>
    captures(text, new RegExp(String.raw`^(?:${keywords}) \(\n((?:[^)\n].*\n|\n)*)`, 'gm')).join('\n');
  return {
    exports: unique([
      ...(/^package main\b/m.test(text) ? captures(text, /^func (main)\(/gm) : []),
      ...captures(text, /^(?:func(?: \([^)]*\))?|type|var|const) ([A-Z]\w*)/gm),
      ...captures(groups('const|var|type'), /^\t([A-Z]\w*)/gm),
    ]),
    imports: unique([
      ...captures(text, /^import (?:[\w.]+ )?"([^"]+)"/gm),
      ...captures(groups('import'), /"([^"]+)"/g),
    ]),
  };
}

const RUST_KIND = oneOf`fn, struct, enum, trait, type, mod, const, static`;
// pub async fn serve, pub(crate) struct Config
const RUST_ITEM = new RegExp(
  String.raw`^pub(?:\(\w+\))? (?:(?:async|unsafe|const) )*${RUST_KIND} (\w+)`,
  'gm',
);
// The first name of any path: `use serde::Serialize`, `log::debug!(…)`
const RUST_CRATE = /(?<![\w:.])([a-z]\w*)::/g;

function rust(text: string): Symbols {
  const code = text.replace(/^[ \t]*\/\/.*/gm, '');
  const used = captures(code, /^[ \t]*(?:pub )?(?:use|extern crate) (\w+)/gm);
  const isOwn = (name: string) => /^(crate|self|super|[iuf]\d+|[iu]size|char|str)$/.test(name);
  // `fs::read` names a module that `use std::fs` brought in, and no crate.
  const broughtIn = new Set(
    captures(code, /\buse \w+(::[^;]*);/g)
      .join()
      .match(/\w+/g),
  );
  const named = captures(code, RUST_CRATE).filter((name) => !broughtIn.has(name));
  const grouped = captures(captures(code, /^use \{([^;]*);/gm).join('\n'), /^ {4}(\w+)/gm);
  return {
    exports: unique(captures(code, RUST_ITEM)),
    imports: unique([...used, ...grouped, ...named]).filter((name) => !isOwn(name)),
  };
}

// import static org.junit.Assert.*; global using System.Linq;
const DOTTED_IMPORT = /^(?:import|(?:global )?using) (?:static )?(\w+(?:\.\w+)*)(?![\w.]* =)/gm;
// public final class Owner, public readonly record struct Money
const PUBLIC_TYPE = /^\s{0,4}public (?:[a-z]+ )*(?:class|@?interface|enum|record|struct) ([A-Z]\w*)/gm;
const KOTLIN_TYPE = String.raw`(?:class|interface|object|typealias) (\w+)`;
const KOTLIN_FUNCTION = String.raw`fun (?:<.*?> )?(?:\S+\.)?(\w+)\(`;
// data class Topic, suspend fun <T> Flow<T>.asResult(
const KOTLIN_ITEM = new RegExp(`^(?!private )(?:[a-z]+ )*(?:${KOTLIN_TYPE}|${KOTLIN_FUNCTION})`, 'gm');

/** Java and C#. */
function publicTypes(text: string): Symbols {
  return { exports: unique(captures(text, PUBLIC_TYPE)), imports: unique(captures(text, DOTTED_IMPORT)) };
}

function kotlin(text: string): Symbols {
  return { exports: unique(captures(text, KOTLIN_ITEM)), imports: unique(captures(text, DOTTED_IMPORT)) };
}
