/** Whether a path is one of those that say what is planned and what is done. */
export function isPlanningPath(path: string): boolean {
  return /(^|\/)(\.planning|\.ultra|\.tasks)(\/|$)|(^|\/)TASKS\.md$/i.test(path);
}

/** Tests, their fixtures and their snapshots, by the conventions of the common languages. */
export function isTestPath(path: string): boolean {
  return (
    /(^|\/)(tests?|specs?|e2e|__tests__|__snapshots__|__mocks__|_*fixtures_*|testdata|\w*(UI)?Tests|[\w.]+\.Tests)\//.test(
      path,
    ) || /[._-](test|spec)\.\w+$|(^|\/)(test[_-][^/]*|conftest\.py)$|[a-z]Tests?\.\w+$|\.snap$/.test(path)
  );
}

/** Lock files and build output, which nobody writes by hand. */
export function isGeneratedPath(path: string): boolean {
  return /(^|\/)(dist|build|out|coverage|vendor|node_modules|\.next|__generated__|generated)\/|[.-]lock(b|\.json|\.ya?ml)?$|(^|\/)go\.sum$|\.(min\.\w+|map|snap|generated\.\w+|pb\.go)$/.test(
    path,
  );
}
