/** The routes that a source file declares. */
import type { Symbols } from './symbols';

export interface Route {
  method: string;
  path: string;
  params: string[];
}

const VERB = /^(get|post|put|patch|delete|head|options|all)$/i;
/** These send requests, with calls of the same shape. */
const CLIENT = /axios|http|client|request|fetch|agent|^(ky|got|cy|page|\$)$/i;

export function routesOf(text: string, file: string, symbols: Symbols): Route[] {
  const found = symbols.calls
    ? script(symbols, file)
    : file.endsWith('.py')
      ? python(text)
      : file.endsWith('.go')
        ? go(text)
        : [];
  return found.map(([method, path]) => ({
    method: method.toUpperCase(),
    path,
    params: [...path.matchAll(/(?:<(?:\w+:)?|[:{]|\[(?:\.{3})?)(\w+)/g)].map(([, name = '']) => name),
  }));
}

type Found = [method: string, path: string][];

function script({ calls = [], exports }: Symbols, file: string): Found {
  const folder = /(?:^|\/)(?:app|routes)(\/.*)?\/(?:route|\+server)\.\w+$/.exec(file);
  if (folder)
    return exports
      .filter((name) => VERB.test(name))
      .map((name) => [name, folder[1]?.replace(/\/\([^)]*\)/g, '') || '/']);
  const page = /(?:^|\/)pages(\/api.*?)(?:\/index)?\.\w+$/.exec(file)?.[1];
  if (page) return [['all', page]];
  return calls
    .filter(
      ({ method, receiver, argument, arity }) =>
        VERB.test(method) && !CLIENT.test(receiver) && argument.startsWith('/') && arity > 1,
    )
    .map(({ method, argument }) => [method, argument]);
}

function python(text: string): Found {
  return [...text.matchAll(/^[ \t]*@\w+\.(\w+)\(\s?["'](\/[^"'\n]*)["'](.*)/gm)].flatMap(
    ([, verb = '', path = '', rest = '']): Found => {
      if (verb !== 'route') return VERB.test(verb) ? [[verb, path]] : [];
      return (/methods ?= ?[[(]([^\])]*)/.exec(rest)?.[1]?.match(/\w+/g) ?? ['get']).map((method) => [
        method,
        path,
      ]);
    },
  );
}

function go(text: string): Found {
  return [...text.matchAll(/\.(\w+)\("(?:([A-Z]+) )?(\/[^"\n]*)",/g)].flatMap(
    ([, call = '', verb = 'all', path = '']): Found =>
      call.startsWith('Handle') ? [[verb, path]] : VERB.test(call) ? [[call, path]] : [],
  );
}
