/** The routes that a project serves, with the prefixes of the routers that they are mounted under. */
import { groupBy, unique } from '../../../model/lists';
import { either, oneOf } from '../../../model/patterns';
import { JAVASCRIPT, readScript } from '../javascript';
import { VERB } from './frameworks';
import { isTraceable, type Sources } from './modules';
import { type WholeRoute, wholeRoutes } from './routeTable';
import { Tracer } from './tracer';
import { UNKNOWN_TEXT } from './values';

export interface Route extends Omit<WholeRoute, 'root'> {
  params: string[];
}

export interface Routes {
  routes: Route[];
  /** Files that could not be parsed, each with its line and cause. */
  failures: string[];
  /** Files with routes on a router that nothing was seen to mount. */
  unmounted: string[];
  /** Files with a path of which a part is known only when the program runs. */
  incomplete: string[];
}

const DECLARING = oneOf`get, post, put, patch, delete, head, options, all, any, route, websocket, handle\w*`;
// '/notes   ""   "GET /notes   {
const ROUTE_START = /(["'`](\/|["'`]|[A-Z]+ \/)|\{)/.source;
// app.get('/notes', @router.post(""), r.HandleFunc("GET /notes"
const DECLARES = new RegExp(String.raw`\.${DECLARING}\(\s*${ROUTE_START}`, 'i');
const ROUTES = either(
  [
    // app.use(, api.include_router(
    /\.(use|mount|register\w*|include_router|add_\w*(rule|route|resource))\(/,
    // chi.NewRouter(, express()
    /Router\b|Blueprint|FastAPI|Flask|\b(express|fastify|hono|chi|gin|echo|fiber)\b/,
  ],
  'i',
);
// :id, {id}, {id:[0-9]+}, <int:id>, [id], [...slug]
const PARAMETER = /(?:<(?:\w+:)?|(?<!\{\w+):|\{|(?<=\/)\[+(?:\.{3})?)([A-Za-z_]\w*)/g;
// app/api/notes/route.ts, src/routes/notes/+server.js
const FOLDER_ROUTE = /(?:^|\/)(?:app|routes)(\/.*)?\/(?:route|\+server)\.\w+$/;
// pages/api/notes/index.ts
const PAGE_ROUTE = /(?:^|\/)pages(\/api(?:\/.*?)?)(?:\/index)?\.\w+$/;
/** Unlike an app, these serve nothing until they are mounted. */
const PART_OF_AN_APP = /\.(Router|APIRouter|Blueprint|Namespace)$/;

/** `pause` is awaited between files, so that the caller can let other work in, or stop by throwing. */
export async function routesOf(sources: Sources, pause = () => Promise.resolve()): Promise<Routes> {
  const { texts } = sources;
  const files = [...texts].filter(
    ([path, text]) => isTraceable(path) && (DECLARES.test(text) || ROUTES.test(text)),
  );
  const tracer = new Tracer(sources);
  await tracer.trace(
    files.map(([path]) => path),
    pause,
  );
  const found = [
    ...wholeRoutes(tracer.table),
    ...[...texts].flatMap(([path, text]) => routesByPlace(path, text)),
  ];
  const filesOf = (routes: WholeRoute[]) => unique(routes.map(({ file }) => file));
  const same = groupBy(found, ({ method, path, file }) => `${method.toUpperCase()} ${path} ${file}`);
  return {
    routes: [...same.values()].flatMap((repeats) => repeats.slice(0, 1)).map(toRoute),
    failures: unique(tracer.modules.failures),
    unmounted: filesOf(found.filter(({ root }) => PART_OF_AN_APP.test(root))),
    incomplete: filesOf(found.filter(({ path }) => path.includes(UNKNOWN_TEXT))),
  };
}

function toRoute({ method, path, file, line, mountedIn }: WholeRoute): Route {
  const params = [...path.matchAll(PARAMETER)].map(([, name = '']) => name);
  return { method: method.toUpperCase(), path, params, file, line, mountedIn };
}

/** Next.js and SvelteKit take a route's path from the place of its file. */
function routesByPlace(file: string, text: string): WholeRoute[] {
  if (!JAVASCRIPT.test(file)) return [];
  const route = (method: string, path: string) => ({ method, path, file, line: 1, mountedIn: [], root: '' });
  const page = PAGE_ROUTE.exec(file)?.[1];
  if (page) return [route('all', page)];
  const folder = FOLDER_ROUTE.exec(file);
  if (!folder) return [];
  const path = folder[1]?.replace(/\/\([^)]*\)/g, '') || '/';
  return readScript(text, file)
    .exports.filter((name) => VERB.test(name))
    .map((verb) => route(verb, path));
}
