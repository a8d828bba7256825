import { findOnPath, succeeds } from './commands.mjs';

const NO_NAMESPACE =
  'Real agents run only in a network namespace with nothing but loopback, and none could be made here. ' +
  'It takes Linux, `unshare` and `ip`, and either root or user namespaces.';

/** Runs a command where loopback is the only network, and `env` the whole environment. */
export function succeedsOffline(command, env) {
  const [unshare, ip] = ['unshare', 'ip'].map(findOnPath);
  if (!unshare || !ip) throw new Error(NO_NAMESPACE);
  const asRoot = process.getuid() === 0 ? [] : ['--map-root-user'];
  const enter = ['--net', ...asRoot, '/bin/sh', '-c', '"$0" link set lo up && exec "$@"', ip];
  if (!succeeds(unshare, [...enter, '/bin/true'], { env: {} })) throw new Error(NO_NAMESPACE);
  return succeeds(unshare, [...enter, ...command], { env });
}
