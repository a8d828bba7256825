/** The parts of package.json that follow from the code: workflows, tools and the names of agents. */

const PREFIX = 'gsdWorkbench.';

function whenOffered({ kinds, defaultProject, access }) {
  const forProjects = kinds.length === 1 && kinds[0] === 'planning' ? 'hasPlanning' : 'hasProject';
  const place = defaultProject ? 'workspaceFolderCount > 0' : PREFIX + forProjects;
  return access === 'reads' ? place : `${place} && isWorkspaceTrusted`;
}

/** Puts `fresh` where the first of the old entries stood. Other entries are kept by hand, and stay. */
function replacing(entries, oldIds, fresh) {
  const ids = new Set([...oldIds, ...fresh.map(({ command }) => command)]);
  const isGenerated = ({ command }) => ids.has(command);
  const others = entries.filter((entry) => !isGenerated(entry));
  return others.toSpliced(Math.max(0, entries.findIndex(isGenerated)), 0, ...fresh);
}

function toolEntry({ name, title, description, input, effect }, toJsonSchema) {
  const inputSchema = toJsonSchema(input);
  delete inputSchema.$schema;
  return {
    name,
    displayName: title,
    toolReferenceName: name.replace('_workbench', ''),
    canBeReferencedInPrompt: true,
    modelDescription: description,
    ...(effect && { when: 'isWorkspaceTrusted' }),
    inputSchema,
  };
}

function agentChoices(agents) {
  const known = Object.entries(agents).map(([name, { label, executable }]) => [
    name,
    `${label}, started as ${executable}.`,
  ]);
  const choices = [
    ['editor', 'A language model of the editor.'],
    ...known,
    ['acp', `Any agent that speaks the Agent Client Protocol, started by ${PREFIX}agentCommand.`],
  ];
  return { enum: choices.map(([name]) => name), enumDescriptions: choices.map(([, text]) => text) };
}

export function generatedManifest(manifest, { CATALOG, TOOLS, OUTSIDE_AGENTS, toJSONSchema }) {
  const result = structuredClone(manifest);
  const { contributes } = result;
  const [participant] = contributes.chatParticipants;
  const oldIds = participant.commands.map(({ name }) => PREFIX + name);
  const commands = CATALOG.map(({ name, title }) => ({ command: PREFIX + name, title, category: 'GSD' }));
  const palette = CATALOG.map((workflow) => ({
    command: PREFIX + workflow.name,
    when: whenOffered(workflow),
  }));

  participant.commands = CATALOG.map(({ name, help }) => ({ name, description: help }));
  contributes.commands = replacing(contributes.commands, oldIds, commands);
  contributes.menus.commandPalette = replacing(contributes.menus.commandPalette, oldIds, palette);
  contributes.languageModelTools = TOOLS.map((tool) => toolEntry(tool, toJSONSchema));
  Object.assign(contributes.configuration.properties[`${PREFIX}agent`], agentChoices(OUTSIDE_AGENTS));
  return result;
}
