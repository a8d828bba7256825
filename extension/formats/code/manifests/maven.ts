import type { XmlElement } from '@rgrove/parse-xml';
import { ANY_VERSION, type Dependency, inheritedKey, lineAt, type Manifest, reference } from './manifest';
import { elementsAt, elementText, fromXml } from './syntax';

export function readPom(text: string): Manifest {
  return fromXml(text, 'project', (project) => {
    const sections = [project, ...elementsAt(project, 'profiles/profile')];
    const all = (path: string) => sections.flatMap((section) => elementsAt(section, path));
    const own = (field: string) => elementText(project, field) ?? elementText(project, `parent/${field}`);
    const nameOf = (element: XmlElement) => {
      const group = elementText(element, 'groupId');
      const isOwnGroup = group === reference('project.groupId');
      return `${(isOwnGroup ? own('groupId') : group) ?? ''}:${elementText(element, 'artifactId') ?? ''}`;
    };

    const managed = all('dependencyManagement/dependencies/dependency').map((element) => [
      inheritedKey(nameOf(element)),
      elementText(element, 'version') ?? ANY_VERSION,
    ]);
    const properties = all('properties/*').map((property) => [property.name, property.text.trim()]);
    const coordinates = ['groupId', 'artifactId', 'version'].flatMap((field) => [
      [`project.${field}`, own(field)],
      [`project.parent.${field}`, elementText(project, `parent/${field}`)],
    ]);
    // A profile may not be active, so the project's own value is written last and wins.
    const definitions = [...managed, ...properties, ...coordinates]
      .filter((entry): entry is [string, string] => entry[1] !== undefined)
      .reverse();
    return {
      dependencies: all('dependencies/dependency').map((element) => ({
        name: nameOf(element),
        version: elementText(element, 'version') ?? reference(inheritedKey(nameOf(element))),
        type: typeOf(element),
        line: lineAt(text, element.start),
      })),
      definitions: Object.fromEntries(definitions),
    };
  });
}

function typeOf(dependency: XmlElement): Dependency['type'] {
  const scope = elementText(dependency, 'scope');
  if (scope === 'test') return 'development';
  if (elementText(dependency, 'optional') === 'true') return 'optional';
  return scope === 'provided' ? 'peer' : 'production';
}
