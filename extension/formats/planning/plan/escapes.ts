/** How words stand inside a plan's elements without becoming elements, and how they are read back. */

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const ENTITY_NAME = `(?:${Object.keys(ENTITIES).join('|')})`;

/** The elements that we or GSD look for in a plan. Any other tag, such as `<div>` or `<T>`, is only text. */
const PLAN_TAGS =
  `objective execution_context context interfaces threat_model verification success_criteria output
  name title n files read_first behavior action verify automated manual human-check acceptance_criteria done
  what-built how-to-verify instructions resume-signal decision pros cons feature implementation`.split(/\s+/);

// The `<` of `</action>`, `<task type="auto">`, `<option>`, `<!--` or `<![CDATA[`.
const NAMED_TAG = String.raw`\/?(?:${PLAN_TAGS.join('|')})(?:[\s>]|$)`;
const TASK_OR_OPTION = String.raw`\/?(?:task|options?\b)`;
const HIDING = String.raw`!--|!\[CDATA\[`;
const STARTS_STRUCTURE = new RegExp(`<(?=${NAMED_TAG}|${TASK_OR_OPTION}|${HIDING})`, 'gi');
const STARTS_ENTITY = new RegExp(`&(?=${ENTITY_NAME};)`, 'g');

/** Escapes only what would end an element, start one, or be read back as something else. */
export function escaped(text: string): string {
  return text.trim().replace(STARTS_ENTITY, '&amp;').replace(STARTS_STRUCTURE, '&lt;');
}

// `&amp;lt;` and `&lt;/automated>`, which mean something else once they are decoded twice.
const ESCAPED_ENTITY = `&amp;(?=${ENTITY_NAME};)`;
const ESCAPED_CHILD = String.raw`&lt;(?=\/?(?:automated|options?|name|pros|cons)\b|${HIDING})`;
const ANY_ENTITY = new RegExp(`&(${ENTITY_NAME});`, 'g');
const OUTER_ENTITY = new RegExp(`(?!${ESCAPED_ENTITY}|${ESCAPED_CHILD})${ANY_ENTITY.source}`, 'gi');
const HAS_CHILDREN = /<(?:automated|option)[\s>]/i;

/** The text of the element `name`. The children of a check or of a list of options are decoded again when they are read. */
export function decoded(inside: string, name: string): string {
  const isParent = (name === 'verify' || name === 'options') && HAS_CHILDREN.test(inside);
  return inside.replace(
    isParent ? OUTER_ENTITY : ANY_ENTITY,
    (entity, key: string) => ENTITIES[key] ?? entity,
  );
}

// `&lt;div>`, but not `&lt;script&gt;`, which may be the very output that a task asks for.
const ESCAPED_TAG = String.raw`&lt;(?=\/?[a-zA-Z_!-])(?![^\n>]{0,200}&gt;)`;
const ESCAPED_AND = '&amp;&amp;';
const ESCAPE = new RegExp(`${ESCAPED_AND}|${ESCAPED_ENTITY}|${ESCAPED_TAG}`, 'g');
const THREAT_TABLE = /^\| Threat \| Severity \| Mitigation \|(?:\n\|.*)+/m;

/** A plan or a task for a model to read: its escapes are undone, and entities that it speaks of stay. */
export function planAsWritten(source: string): string {
  return source
    .replace(ESCAPE, (escape) => decoded(escape, ''))
    .replace(THREAT_TABLE, (table) => table.replaceAll('\\|', '|'));
}
