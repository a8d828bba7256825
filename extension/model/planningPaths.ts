/** Whether a path is one of those that say what is planned and what is done. */
export function isPlanningPath(path: string): boolean {
  return /(^|\/)(\.planning|\.ultra|\.tasks)(\/|$)|(^|\/)TASKS\.md$/i.test(path);
}
