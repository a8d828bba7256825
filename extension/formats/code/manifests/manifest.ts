/** What every reader of a manifest returns. */
export interface Dependency {
  name: string;
  version: string;
  type: 'production' | 'development' | 'peer' | 'optional';
  /** Listed only because another dependency needs it. */
  indirect?: boolean;
  /** Given where the name holds a reference, which may turn out to be undefined. */
  line?: number;
}

export interface ManifestProblem {
  line: number;
  cause: string;
}

export interface Manifest {
  /** A name or a version may hold `${key}`, which this manifest or another one defines. */
  dependencies: Dependency[];
  /** What imports call the project itself. */
  module?: string;
  definitions?: Record<string, string>;
  /** Tools that the manifest configures, whether or not it lists them as dependencies. */
  tools?: string[];
  scripts?: Map<string, string>;
  problems?: ManifestProblem[];
}

export const ANY_VERSION = '*';

/** Stands for a version that a parent manifest may give. Where none does, any version will do. */
export const inheritedKey = (name: string) => `inherited:${name}`;

export const reference = (key: string) => `\${${key}}`;

export function unreadable(line: number, cause: string): Manifest {
  return { dependencies: [], problems: [{ line, cause }] };
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length;
}
