/** The language or the content format of a file, by its ending. */
import { posix } from 'node:path';

const LANGUAGES = byEnding({
  TypeScript: 'ts tsx mts cts',
  JavaScript: 'js jsx mjs cjs',
  Python: 'py pyi',
  Go: 'go',
  Rust: 'rs',
  Java: 'java',
  Kotlin: 'kt kts',
  Scala: 'scala',
  Groovy: 'groovy',
  Clojure: 'clj cljs cljc',
  'C#': 'cs razor cshtml',
  'F#': 'fs fsx',
  'Visual Basic': 'vb',
  C: 'c',
  'C++': 'cc cpp cxx hh hpp hxx',
  'C header': 'h',
  'Objective-C or MATLAB': 'm',
  'Objective-C++': 'mm',
  Swift: 'swift',
  Dart: 'dart',
  Ruby: 'rb rake',
  PHP: 'php',
  Perl: 'pl pm',
  Lua: 'lua',
  R: 'r',
  Julia: 'jl',
  Elixir: 'ex exs',
  Erlang: 'erl',
  Haskell: 'hs',
  OCaml: 'ml mli',
  Zig: 'zig',
  Fortran: 'f90 f95',
  Solidity: 'sol',
  GDScript: 'gd',
  Terraform: 'tf',
  Nix: 'nix',
  Vue: 'vue',
  Svelte: 'svelte',
  Astro: 'astro',
  Shell: 'sh bash zsh fish',
  PowerShell: 'ps1 psm1',
  Batch: 'bat cmd',
});

const FORMATS = byEnding({
  Markdown: 'md',
  JSON: 'json',
  YAML: 'yml yaml',
  TOML: 'toml',
  HTML: 'html',
  CSS: 'css',
  SQL: 'sql',
  GraphQL: 'graphql gql',
  'Protocol Buffers': 'proto',
});

function byEnding(endings: Record<string, string>): Map<string, string> {
  return new Map(
    Object.entries(endings).flatMap(([name, list]) => list.split(' ').map((ending) => [`.${ending}`, name])),
  );
}

export const endingOf = (path: string) => posix.extname(path).toLowerCase();

/** A Gradle script is configuration, though it is written in Kotlin. */
export const languageName = (path: string) =>
  path.endsWith('.gradle.kts') ? undefined : LANGUAGES.get(endingOf(path));

export const contentFormatOf = (path: string) => FORMATS.get(endingOf(path));
