/** The project files of .NET, and the `Directory.*.props` files that they inherit from. */
import type { XmlElement } from '@rgrove/parse-xml';
import { ANY_VERSION, type Dependency, inheritedKey, type Manifest, reference } from './manifest';
import { elementsAt, elementText, fromXml } from './syntax';

/** MSBuild takes a value as an attribute or as a child, and writes a property as `$(Name)`. */
function field(item: XmlElement, name: string): string | undefined {
  return (item.attributes[name] ?? elementText(item, name))?.replace(/\$\((\w+)\)/g, '${$1}');
}

export function readDotnetProject(text: string): Manifest {
  return fromXml(text, 'Project', (project) => {
    const dependencies = elementsAt(project, 'ItemGroup/PackageReference').flatMap((item): Dependency[] => {
      const name = field(item, 'Include');
      if (!name) return [];
      const version = field(item, 'VersionOverride') ?? field(item, 'Version');
      const isPrivate = field(item, 'PrivateAssets')?.toLowerCase() === 'all';
      const type = isPrivate ? 'development' : 'production';
      return [{ name, version: version ?? reference(inheritedKey(name)), type }];
    });
    const central = elementsAt(project, 'ItemGroup/PackageVersion').map((item): [string, string] => [
      inheritedKey(field(item, 'Include') ?? ''),
      field(item, 'Version') ?? ANY_VERSION,
    ]);
    const properties = elementsAt(project, 'PropertyGroup/*').map(({ name, text }): [string, string] => [
      name,
      text.trim(),
    ]);
    const sdk = project.attributes['Sdk'];
    return {
      dependencies,
      definitions: Object.fromEntries([...properties, ...central]),
      tools: sdk ? [sdk] : [],
    };
  });
}
