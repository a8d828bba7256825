/** From a pasted list to tagged tasks, and from those to at most eight investigators. */
import { listItem, proseLines } from '../../formats/text/markdown';
import { flat } from '../../formats/text/render';
import { anyWord } from '../../model/patterns';
import type { Stack } from '../../project/stack';

export const MAX_AGENTS = 8;
const MAX_LOAD = 8;

/** In the order in which the work is best done. */
const DOMAINS = {
  database: anyWord`database, db, schema, migrations?, tables?, columns?, quer(y|ies), index(es)?,
    sql, orm, prisma, postgres\w*, seed`,
  backend: anyWord`api, endpoints?, server, routes?, controllers?, services?, webhooks?, jobs?,
    queue, cache, e-?mails?, backend`,
  security: anyWord`secur\w+, auth\w*, log-?in, passwords?, tokens?, permissions?, xss, csrf,
    injection, encrypt\w*, rate.limit\w*, secrets?`,
  infrastructure: anyWord`deploy\w*, docker\w*, ci, pipeline, kubernetes, terraform, hosting, monitor\w*,
    logging, infra\w*`,
  frontend: anyWord`ui, ux, buttons?, pages?, screens?, forms?, css, styl\w+, layout, components?,
    modals?, theme, dark mode, responsive, frontend`,
  testing: anyWord`tests?, testing, coverage, e2e, flaky, fixtures?`,
  documentation: anyWord`docs?, document\w*, readme, changelog, guide, tutorial`,
};

export type Domain = keyof typeof DOMAINS;
export const ORDER = Object.keys(DOMAINS) as Domain[];

export interface RequestedTask {
  id: string;
  text: string;
  domains: Domain[];
}

export interface Team {
  name: string;
  tasks: RequestedTask[];
}

export function readRequest(text: string): { bullets: string[]; target: string | null; tools: string[] } {
  const setting = (name: string) => new RegExp(`^[ \\t]*${name}:(.+)$`, 'im').exec(text)?.[1]?.trim() ?? null;
  const bullets: string[] = [];
  let margin = Infinity;
  for (const line of proseLines(text.replace(/^([ \t]*)[•◦▪]/gm, '$1-'))) {
    const item = listItem(line);
    const continues = item
      ? item.indent > margin + 1
      : /^\s+\S/.test(line.text) && !/^\s*(target|tools):/i.test(line.text);
    if (continues && bullets.length) bullets.push(`${bullets.pop() ?? ''} ${flat(item?.text ?? line.text)}`);
    else if (item?.text) {
      bullets.push(flat(item.text));
      margin = item.indent;
    }
  }
  return { bullets, target: setting('target'), tools: setting('tools')?.split(/[\s,]+/) ?? [] };
}

/** A task that names no domain goes to the one that the stack is mostly about. */
export function tagTasks(bullets: readonly string[], { frameworks }: Stack): RequestedTask[] {
  const onlyViews =
    frameworks.length > 0 && frameworks.every((name) => /react|vue|svelte|angular|tailwind/.test(name));
  return bullets.map((text, index) => {
    const domains = ORDER.filter((domain) => DOMAINS[domain].test(text));
    return {
      id: `T${index + 1}`,
      text,
      domains: domains.length ? domains : [onlyViews ? 'frontend' : 'backend'],
    };
  });
}

export function formTeams(tasks: readonly RequestedTask[]): Team[] {
  const teams = ORDER.flatMap((domain) => {
    const own = tasks.filter(({ domains }) => domains.includes(domain));
    const parts = Math.ceil(own.length / MAX_LOAD);
    return Array.from({ length: parts }, (_, part) => ({
      name: parts > 1 ? `${domain} ${part + 1}` : domain,
      tasks: own.filter((_, index) => index % parts === part),
    }));
  });
  while (teams.length > MAX_AGENTS) {
    const smallest = teams.sort((a, b) => a.tasks.length - b.tasks.length).splice(0, 2);
    teams.push({
      name: smallest.map(({ name }) => name).join(' and '),
      tasks: [...new Set(smallest.flatMap((team) => team.tasks))],
    });
  }
  return teams;
}
