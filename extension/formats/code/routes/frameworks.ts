/** What the calls of web frameworks mean: which make a router, which declare a route, and which mount. */
import type { Declared, Origin, RouteTable } from './routeTable';
import { fieldOf, isObject, knownObject, type TracedObject, UNKNOWN_TEXT, type Value } from './values';

export const VERB = /^(get|post|put|patch|delete|head|options|all)$/i;
const MAKERS =
  `express express-promise-router fastify Fastify Hono OpenAPIHono koa koa-router @koa/router Router
  FastAPI APIRouter Flask Quart Blueprint NewRouter NewMux NewServeMux`.split(/\s+/);
// github.com/gin-gonic/gin.Default, github.com/labstack/echo/v4.New
const GO_MAKER = /\b(gin|echo|fiber)(\/v\d+)?\.(New|Default)$/;
/** These send requests, with calls of the same shape. */
const CLIENT = /axios|client|request|fetch|agent|(^|\.)(https?|ky|got|cy|page|\$)$/i;
/** What people call a router that comes from somewhere that cannot be followed. */
const ROUTER_NAME = /(app|router?|routes|server|fastify|instance)$/i;
/** An unknown value with such a name is a prefix. One with another name is middleware. */
const PATH_NAME = /(prefix|path|base|url|root)$/i;

export interface FrameworkCall {
  table: RouteTable;
  origin: Origin;
  /** The label of what is called: `fastapi.APIRouter`. */
  label: string;
  /** Of a call like `router.get(…)`. */
  receiver?: TracedObject;
  method: string;
  args: Value[];
  named: Map<string, Value>;
  /** Of a decorator: the function or the class below it. */
  decorated?: Value;
  /** Follows a function of the project. */
  invoke: (callback: Value | undefined, args: Value[]) => void;
}

type MethodCall = FrameworkCall & { receiver: TracedObject };

/** The value of a call that a framework answers. Nothing for any other call. */
export function frameworkCall(call: FrameworkCall): Value | undefined {
  const { label, receiver, origin, args, named } = call;
  const isMaker = MAKERS.includes(label.replace(/.*\./, '')) || GO_MAKER.test(label);
  if (isMaker) return newRouter(label, prefixOption(call) ?? '');
  if (label === 'flask_restful.Api' || label === 'flask_restx.Api') return restApi(call);
  if (label === 'flask_restx.Namespace') return newRouter(label, textOf(named.get('path') ?? args[0]));
  if (!receiver) return undefined;
  const methodCall = { ...call, receiver };
  const read = readerFor(origin.file);
  // `router.use(…)`, `r.With(…)` and the like give their router back.
  return read(methodCall) ?? (receiver.router && receiver);
}

function newRouter(label: string, prefix = ''): TracedObject {
  return { ...knownObject(label), router: { prefix } };
}

const textOf = (value: Value | undefined) => (typeof value === 'string' ? value : UNKNOWN_TEXT);
const textsOf = (value: Value | undefined) => (Array.isArray(value) ? value.map(textOf) : [textOf(value)]);

/** `prefix="/users"`, `url_prefix="/users"` or `{ prefix: '/users' }`. */
function prefixOption({ named, args }: FrameworkCall): string | undefined {
  const value = named.get('prefix') ?? named.get('url_prefix') ?? fieldOf(args.at(-1), 'prefix');
  return value === undefined ? undefined : textOf(value);
}

function declare(
  { table, origin, receiver, method }: MethodCall,
  methods: string[],
  path: Value | undefined,
): Declared[] {
  // Python's frameworks keep the slash. So do gin and echo, whose verbs are in capitals.
  const keepsSlash = origin.file.endsWith('.py') || /^[A-Z]+$/.test(method);
  const routes = textsOf(path).map((path) => ({ ...origin, router: receiver, methods, path, keepsSlash }));
  table.declared.push(...routes);
  return routes;
}

function mount(call: MethodCall, prefix: string, child: Value | undefined, replacesOwnPrefix = false) {
  const { table, origin, receiver: parent } = call;
  if (isObject(child)) table.mounts.push({ ...origin, parent, child, prefix, replacesOwnPrefix });
  return parent;
}

function group(call: MethodCall, prefix: string): TracedObject {
  const child = newRouter('group');
  mount(call, prefix, child);
  return child;
}

/** On anything but a known router, only a call with a plain path is taken for a route. */
function takesRoutes(receiver: TracedObject, path: Value | undefined): boolean {
  return (
    Boolean(receiver.router) || (textsOf(path).every((one) => one.startsWith('/')) && path !== undefined)
  );
}

/** Express, Fastify, Hono and Koa. */
function javaScript(call: MethodCall): Value | undefined {
  const { receiver, method, args } = call;
  const [first, second] = args;
  if (!receiver.router && CLIENT.test(receiver.label)) return undefined;
  if (VERB.test(method)) {
    const last = args.at(-1);
    const isServed = receiver.router || ROUTER_NAME.test(receiver.label) || (isObject(last) && last.closure);
    if (receiver.router?.isOneRoute) declare(call, [method], '');
    else if (isServed && args.length > 1 && takesRoutes(receiver, first)) declare(call, [method], first);
    return undefined;
  }
  switch (method) {
    case 'use': {
      const isPath = (value: Value | undefined) =>
        isObject(value) ? !value.isKnown && PATH_NAME.test(value.label) : typeof value === 'string';
      const prefixes = [first].flat().every(isPath) ? textsOf(first) : [''];
      for (const prefix of prefixes) for (const child of args.flat()) mount(call, prefix, child);
      return receiver;
    }
    case 'route': {
      const url = fieldOf(first, 'url');
      if (url) declare(call, textsOf(fieldOf(first, 'method')), url);
      if (url || !takesRoutes(receiver, first)) return undefined;
      if (second) return mount(call, textOf(first), second);
      return Object.assign(group(call, textOf(first)), { router: { prefix: '', isOneRoute: true } });
    }
    case 'basePath':
      return receiver.router ? group(call, textOf(first)) : undefined;
    case 'register':
      if (receiver.router || ROUTER_NAME.test(receiver.label))
        call.invoke(fieldOf(first, 'default') ?? first, [group(call, (second && prefixOption(call)) ?? '')]);
      return undefined;
    default:
      return undefined;
  }
}

/** FastAPI and Flask. */
function python(call: MethodCall): Value | undefined {
  const { receiver, method, args, named, decorated } = call;
  const [first, second] = args;
  const path = named.get('path') ?? named.get('rule') ?? first;
  const ofClass = verbsOf(decorated ?? named.get('view_func'));
  const methods = textsOf(named.get('methods') ?? (ofClass.length ? ofClass : 'get'));
  if (decorated && (path === '' || takesRoutes(receiver, path))) {
    if (VERB.test(method) || method === 'websocket') declare(call, [method], path);
    if (method === 'route' || method === 'api_route') declare(call, methods, path);
    return undefined;
  }
  const prefix = prefixOption(call);
  switch (method) {
    case 'include_router':
      return mount(call, prefix ?? '', named.get('router') ?? first);
    case 'register_blueprint':
      return mount(call, prefix ?? '', named.get('blueprint') ?? first, prefix !== undefined);
    case 'mount':
      return mount(call, textOf(path), named.get('app') ?? second);
    case 'as_view':
      return receiver;
    case 'add_url_rule':
    case 'add_api_route':
      declare(call, methods, path);
      return receiver;
    case 'add_namespace': {
      const given = named.get('path') ?? second;
      return mount(call, textOf(given ?? ''), first, given !== undefined);
    }
    case 'add_resource':
      declare(call, verbsOf(first), args.slice(1));
      return receiver;
    default:
      return undefined;
  }
}

/** A view that is a class has a method for each verb. */
function verbsOf(view: Value | undefined): string[] {
  return isObject(view) ? [...view.fields.keys()].filter((name) => VERB.test(name)) : [];
}

/** `Api(blueprint, prefix="/v1")` */
function restApi(call: FrameworkCall): Value {
  const [parent] = call.args;
  const prefix = textOf(call.named.get('prefix') ?? '');
  return isObject(parent) ? group({ ...call, receiver: parent }, prefix) : newRouter(call.label, prefix);
}

/** chi, net/http, gin, echo, fiber and gorilla/mux. */
function go(call: MethodCall): Value | undefined {
  const { receiver, method, args } = call;
  const [first, second] = args;
  if (VERB.test(method) || method === 'Any') {
    const isClient = !receiver.router && /client|http$/i.test(receiver.label);
    if ((args.length > 1 || receiver.router) && !isClient && takesRoutes(receiver, first))
      declare(call, [method === 'Any' ? 'all' : method], first);
    return undefined;
  }
  switch (method) {
    case 'Route':
    case 'Group':
    case 'PathPrefix': {
      const isBare = method === 'Group' && isObject(first) ? first.closure : undefined;
      if (!isBare && first !== '' && !takesRoutes(receiver, first)) return undefined;
      const child = group(call, isBare ? '' : textOf(first));
      if (isBare || method === 'Route') call.invoke(args.at(-1), [child]);
      return child;
    }
    case 'With':
      return receiver;
    case 'Mount':
      return mount(call, textOf(first), second);
    case 'StripPrefix': {
      if (!isObject(second) || !second.router) return undefined;
      return mount({ ...call, receiver: newRouter('group') }, textOf(first), second);
    }
    case 'Method':
    case 'MethodFunc':
    case 'Match':
      if (args.length > 2 && takesRoutes(receiver, second)) declare(call, [first].flat().map(goVerb), second);
      return undefined;
    case 'Handle':
    case 'HandleFunc':
      return isObject(second) && second.router ? mount(call, '', second) : handle(call);
    case 'Methods':
      for (const route of handled.get(receiver) ?? []) route.methods = args.map(goVerb);
      return receiver;
    default:
      return undefined;
  }
}

/** The routes behind the result of a `HandleFunc(…)`, which gorilla's `.Methods("GET")` narrows. */
const handled = new WeakMap<TracedObject, Declared[]>();

/** `HandleFunc("/notes", …)` or `HandleFunc("GET /notes", …)`. */
function handle(call: MethodCall): Value | undefined {
  const [, verb = 'all', path] = /^(?:([A-Z]+) +)?(.*)$/.exec(textOf(call.args[0])) ?? [];
  if (call.args.length !== 2 || !takesRoutes(call.receiver, path)) return undefined;
  const result = knownObject('route');
  handled.set(result, declare(call, [verb], path));
  return result;
}

/** `"GET"` or `http.MethodGet`. */
function goVerb(value: Value | undefined): string {
  const constant = isObject(value) ? /\.Method(\w+)$/.exec(value.label)?.[1] : undefined;
  return constant || textOf(value);
}

function readerFor(file: string) {
  if (file.endsWith('.py')) return python;
  return file.endsWith('.go') ? go : javaScript;
}
