/** Set by the bundler from package.json. */
declare const PACKAGE_VERSION: string;
/** Set by the bundler, for `cli/launch.ts` alone. */
declare const BUNDLE_HASH: string;

declare module '*.md' {
  const text: string;
  export default text;
}
