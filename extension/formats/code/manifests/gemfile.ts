/** A Gemfile is a Ruby program. This reads its `gem` lines and the groups around them. */
import { ANY_VERSION, type Dependency, type Manifest } from './manifest';

// gem "rails", "~> 7.1", ">= 7.1.2", require: false
const GEM = /^gem[\s(]+["']([\w.-]+)["']((?:\s*,\s*["'][^"']*["'])*)/;
// group :development, :test do
const OPENS_BLOCK = /\bdo(\s*\|.*\|)?$|^(if|unless|case|begin|def)\b/;
const DEVELOPMENT_GROUP = /\bgroups?\b.*\b(development|test)\b/;

export function readGemfile(text: string): Manifest {
  const dependencies: Dependency[] = [];
  const blocks: string[] = [];
  for (const written of text.split('\n')) {
    const line = written.replace(/(^|\s)#.*/, '').trim();
    if (OPENS_BLOCK.test(line)) blocks.push(line);
    if (line === 'end') blocks.pop();
    const [, name, versions = ''] = GEM.exec(line) ?? [];
    if (!name) continue;
    const isForDevelopment = [...blocks, line].some((around) => DEVELOPMENT_GROUP.test(around));
    dependencies.push({
      name,
      version: versions.replace(/["'\s]/g, '').slice(1) || ANY_VERSION,
      type: isForDevelopment ? 'development' : 'production',
    });
  }
  return { dependencies };
}
