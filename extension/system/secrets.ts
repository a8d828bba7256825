import { either, oneOf } from '../model/patterns';

const KEY_ENDING = oneOf`pem, key, p8, p12, pfx, ppk, jks, keystore, kdbx, keychain(-db)?, tfvars,
  tfstate(\.backup)?`;
const SIGN_IN_FILE = oneOf`npmrc, pypirc, pgpass, htpasswd, git-credentials, dockercfg, vault-token`;
const DATA_ENDING = oneOf`json, ya?ml, toml, ini, xml, txt, csv, properties`;
const SECRET_NAMES = [
  // .env.local   prod.env
  /^\.env($|[._-])|\.env$|^\.envrc$|^\.dev\.vars$/,
  // server.pem
  new RegExp(String.raw`\.${KEY_ENDING}$`),
  // id_rsa, but not id_rsa.pub
  /^id_(rsa|dsa|ecdsa|ed25519)(?!.*\.pub$)/,
  // .netrc   .npmrc
  new RegExp(String.raw`^[._]netrc$|^\.${SIGN_IN_FILE}$`),
  // credentials.json, but not credentials.ts, which is source code
  new RegExp(String.raw`^\.?(credentials?|secrets?)((\.[\w-]+)?\.${DATA_ENDING})?$`),
  // service-account.json   keystore.properties
  either([/^(service[-_]?account|client_secret).*\.json$/, /^(key|keystore)\.properties$|^kubeconfig$/]),
];
// .ssh/config   .docker/config.json
const SECRET_PLACES = /(^|\/)(\.(ssh|aws|gnupg|kube)(\/|$)|\.docker\/config\.json$)/;
// .env.example   secrets.sample.json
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
