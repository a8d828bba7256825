import { build } from 'esbuild';

/** The JSON schema of `.planning/config.json`, from the keys that the code itself checks. */
export async function configSchema() {
  const { outputFiles } = await build({
    entryPoints: ['extension/model/config/config.ts'],
    bundle: true,
    format: 'esm',
    write: false,
  });
  const { CONFIG_KEYS } = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
  const properties = {};
  for (const [key, { type, fallback, choices, minimum, nullable }] of Object.entries(CONFIG_KEYS)) {
    const leaf = { type: nullable ? [type, 'null'] : type, default: fallback, enum: choices, minimum };
    const [name, member] = key.split('.');
    if (!member) properties[name] = leaf;
    else {
      const group = (properties[name] ??= { type: 'object' });
      if (group.type === 'boolean') group.type = ['boolean', 'object'];
      group.properties = { ...group.properties, [member]: leaf };
    }
  }
  const text = (description) => ({ type: 'string', description });
  properties.ship.properties.pr_body_sections.items = {
    type: 'object',
    required: ['heading'],
    anyOf: ['source', 'template', 'fallback'].map((field) => ({ required: [field] })),
    additionalProperties: false,
    properties: {
      heading: { ...text('The title of the section, on one line.'), pattern: '^[^\\r\\n]+$' },
      enabled: { type: 'boolean', default: true },
      source: text('A chain like "PLAN.md ## Risks || STATE.md ## Blockers". The first with content wins.'),
      template: text('Knows {phase_number}, {phase_name}, {phase_dir}, {base_branch} and {padded_phase}.'),
      fallback: text('Stands where neither source nor template gives any text.'),
    },
  };
  return { $schema: 'http://json-schema.org/draft-07/schema#', type: 'object', properties };
}
