/** Set by the bundler from package.json. */
declare const PACKAGE_VERSION: string;

declare module '*.md' {
  const text: string;
  export default text;
}
