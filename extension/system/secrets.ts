const SECRET_NAMES = [
  /^\.env($|[._-])|\.env$|^\.envrc$|^\.dev\.vars$/,
  /\.(pem|key|p8|p12|pfx|ppk|jks|keystore|kdbx|keychain(-db)?|tfvars|tfstate(\.backup)?)$/,
  /^id_(rsa|dsa|ecdsa|ed25519)(?!.*\.pub$)/,
  /^[._]netrc$|^\.(npmrc|pypirc|pgpass|htpasswd|git-credentials|dockercfg|vault-token)$/,
  // Data files only: credentials.ts is source code.
  /^\.?(credentials?|secrets?)((\.[\w-]+)?\.(json|ya?ml|toml|ini|xml|txt|csv|properties))?$/,
  /^(service[-_]?account|client_secret).*\.json$|^(key|keystore)\.properties$|^kubeconfig$/,
];
const SECRET_PLACES = /(^|\/)(\.(ssh|aws|gnupg|kube)(\/|$)|\.docker\/config\.json$)/;
const EXAMPLE = /(^|[._-])(example|sample|template|dist)(\.env|\.json|\.ya?ml|\.toml|\.tfvars)?$/;

/** Whether a path, by its name alone, is one where keys or passwords are kept. */
export function isSecretFile(path: string): boolean {
  const parts = comparableParts(path);
  const name = parts.at(-1) ?? '';
  if (SECRET_PLACES.test(parts.join('/'))) return true;
  return !EXAMPLE.test(name) && SECRET_NAMES.some((pattern) => pattern.test(name));
}

/** Whether a path is, or lies in, a `.git` at any depth. `git~1` is its short name on Windows. */
export function isGitPath(path: string): boolean {
  return comparableParts(path).some((part) => part === '.git' || part === 'git~1');
}

/** Drops what some file system ignores: case, invisible marks, stream names, trailing dots and spaces. */
function comparableParts(path: string): string[] {
  return path
    .toLowerCase()
    .replace(/\p{Cf}/gu, '')
    .split(/[\\/]/)
    .map((part) => part.replace(/:.*|(?<![. ])[. ]+$/gs, ''))
    .filter(Boolean);
}
