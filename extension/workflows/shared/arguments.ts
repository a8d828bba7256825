import { GsdError } from '../../model/errors';
import type { Flags, FlagValues, Workflow } from './workflow';

export function usage({ name, operands, flags }: Workflow): string {
  const shown = Object.entries(flags).map(([flag, { value, choices, many, required }]) => {
    const argument = choices?.join('|') ?? value;
    const shown = `--${flag}${argument ? ` ${argument}` : ''}${many ? '…' : ''}`;
    return required ? shown : `[${shown}]`;
  });
  return [name, operands, ...shown].filter(Boolean).join(' ');
}

/** Reads a workflow's arguments in the same way for chat, the palette and the command line. */
export function parseArguments(
  workflow: Workflow,
  args: readonly string[],
): { words: string[]; flags: FlagValues<Flags> } {
  const refuse = (why: string, reason: 'usage' | 'sdk_missing_arg' = 'usage') =>
    new GsdError(reason, `${why} Usage: ${usage(workflow)}`);
  const isFlag = (word: string) => /^--[a-z]\S*$|^--[a-z-]+=/.test(word);
  const words: string[] = [];
  const flags: Record<string, boolean | string | string[]> = {};

  for (const rest = [...args]; rest.length;) {
    const word = rest.shift() ?? '';
    if (word === '--') words.push(...rest.splice(0));
    else if (!isFlag(word)) words.push(word);
    else {
      const [name = '', inline] = word.slice(2).split(/=(.*)/s);
      const flag = Object.hasOwn(workflow.flags, name) ? workflow.flags[name] : undefined;
      if (!flag) throw refuse(`There is no flag --${name}.`);
      if (!flag.value && !flag.choices) {
        if (inline !== undefined) throw refuse(`--${name} takes no value.`);
        flags[name] = true;
        continue;
      }
      const available = rest.some(isFlag) ? rest.findIndex(isFlag) : rest.length;
      const values =
        inline === undefined ? rest.splice(0, flag.many ? available : Math.min(available, 1)) : [inline];
      const [value] = values;
      if (!value) throw refuse(`--${name} needs a value.`);
      if (flag.choices && !flag.choices.includes(value)) throw refuse(`--${name} cannot be "${value}".`);
      const earlier = flags[name];
      flags[name] = flag.many ? [...(Array.isArray(earlier) ? earlier : []), ...values] : value;
    }
  }

  const absent = Object.keys(workflow.flags).find(
    (name) => workflow.flags[name]?.required && !(name in flags),
  );
  if (absent) throw refuse(`--${absent} is missing.`, 'sdk_missing_arg');
  const operands = workflow.operands.split(' ').filter(Boolean);
  const missing = operands.filter((operand) => !operand.startsWith('['))[words.length];
  if (missing) throw refuse(`${missing} is missing.`, 'sdk_missing_arg');
  if (words.length > operands.length && !workflow.operands.includes('…'))
    throw refuse(`"${words.at(-1) ?? ''}" is one argument too many.`);
  return { words, flags: flags as FlagValues<Flags> };
}

/** Splits a typed line into arguments. Double quotes hold words together, and `""` inside them is one quote. */
export function splitArguments(line: string): string[] {
  return [...line.matchAll(/"((?:[^"]|"")*)"(?!\S)|'([^']*)'(?!\S)|\S+/g)].map(
    ([word, double, single]) => double?.replaceAll('""', '"') ?? single ?? word,
  );
}

export function joinArguments(args: readonly string[]): string {
  return args.map((word) => (/^[^\s"'#@]+$/.test(word) ? word : `"${word.replaceAll('"', '""')}"`)).join(' ');
}
