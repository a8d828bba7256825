/** The routes that were put on routers, and where those were mounted. Together they give whole paths. */
import { groupBy } from '../../../model/lists';
import type { TracedObject } from './values';

/** A router may be mounted in several places, each of which may be too. */
const MAX_MOUNTS = 20;

export interface Origin {
  file: string;
  line: number;
  /** False once the function that holds it has been followed again, with its real arguments. */
  stillCounts: () => boolean;
}

export interface Declared extends Origin {
  router: TracedObject;
  methods: string[];
  path: string;
  /** Whether `/` under `/users` is `/users/`. Otherwise it is `/users`. */
  keepsSlash: boolean;
}

interface Mount extends Origin {
  parent: TracedObject;
  child: TracedObject;
  prefix: string;
  /** In Flask, the prefix of a mount takes the place of the blueprint's own. */
  replacesOwnPrefix?: boolean;
}

export interface RouteTable {
  declared: Declared[];
  mounts: Mount[];
}

export interface WholeRoute {
  method: string;
  path: string;
  file: string;
  line: number;
  /** The files that mount it. */
  mountedIn: string[];
  /** The label of the outermost router. */
  root: string;
}

interface Way {
  prefixes: string[];
  mountedIn: string[];
  root: string;
}

export function wholeRoutes({ declared, mounts }: RouteTable): WholeRoute[] {
  const mountsOf = groupBy(
    mounts.filter((mount) => mount.stillCounts()),
    ({ child }) => child,
  );
  const known = new Map<TracedObject, Way[]>();
  const waysTo = (router: TracedObject): Way[] => {
    const found = known.get(router);
    if (found) return found;
    // A circle of mounts ends here.
    known.set(router, []);
    const own = router.router?.prefix ?? '';
    const mounted = (mountsOf.get(router) ?? []).flatMap(({ parent, prefix, replacesOwnPrefix, file }) =>
      waysTo(parent).map(({ prefixes, mountedIn, root }) => ({
        prefixes: [...prefixes, prefix, replacesOwnPrefix ? '' : own],
        mountedIn: [...mountedIn, file],
        root,
      })),
    );
    const ways = mounted.length
      ? mounted.slice(0, MAX_MOUNTS)
      : [{ prefixes: [own], mountedIn: [], root: router.label }];
    known.set(router, ways);
    return ways;
  };
  return declared
    .filter((route) => route.stillCounts())
    .flatMap(({ router, methods, path, keepsSlash, file, line }) =>
      waysTo(router).flatMap(({ prefixes, mountedIn, root }) =>
        methods.map((method) => ({
          method,
          path: joined([...prefixes, path], keepsSlash),
          file,
          line,
          mountedIn,
          root,
        })),
      ),
    );
}

function joined(parts: string[], keepsSlash: boolean): string {
  const path = ['/', ...parts.filter(Boolean)].join('/').replace(/\/{2,}/g, '/');
  return keepsSlash ? path : path.replace(/(?<=.)\/$/, '');
}
