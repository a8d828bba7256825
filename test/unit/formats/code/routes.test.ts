import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { importResolver } from '../../../../extension/formats/code/imports';
import { routesOf } from '../../../../extension/formats/code/routes/routes';

function traced(files, pause?) {
  const resolve = importResolver(Object.keys(files), new Map([['example.com/shop', '.']]));
  return routesOf({ texts: new Map(Object.entries(files)), resolve }, pause);
}

const routes = async (files) =>
  (await traced(files)).routes.map(({ method, path }) => `${method} ${path}`).sort();
const lines = (...all) => `${all.join('\n')}\n`;
const view = (...decorators) => lines(...decorators, 'def view(): pass');

describe('routes of FastAPI', () => {
  const router = (options, ...decorators) =>
    lines('from fastapi import APIRouter', `router = APIRouter(${options})`, view(...decorators));

  it('keeps two routers with their own prefixes apart', async () => {
    expect(
      await routes({
        'users.py': router('prefix="/users"', '@router.get("/")'),
        'orders.py': router('prefix="/orders"', '@router.get("/")'),
      }),
    ).toEqual(['GET /orders/', 'GET /users/']);
  });

  it('adds up mounts across files, with a prefix from the settings', async () => {
    const found = await traced({
      'backend/app/config.py': lines(
        'class Settings(Base):',
        '    API: str = "/api"',
        'settings = Settings()',
      ),
      'backend/app/main.py': lines(
        'from fastapi import FastAPI',
        'from app.api import api as everything',
        'from .config import settings',
        'app = FastAPI()',
        'app.include_router(everything, prefix=f"{settings.API}/v1")',
      ),
      'backend/app/api/__init__.py': lines(
        'import fastapi',
        'from . import users',
        'api = fastapi.APIRouter()',
        'api.include_router(\n    users.router,\n    prefix="/shop",\n)',
      ),
      'backend/app/api/users.py': router('prefix="/users"', '@router.put(\n    path="/{id}",\n)'),
    });
    expect(found).toEqual({
      routes: [
        {
          method: 'PUT',
          path: '/api/v1/shop/users/{id}',
          params: ['id'],
          file: 'backend/app/api/users.py',
          line: 3,
          mountedIn: ['backend/app/main.py', 'backend/app/api/__init__.py'],
        },
      ],
      failures: [],
      unmounted: [],
      incomplete: [],
    });
  });

  it('follows a loop, a mounted app and a subclass of the router', async () => {
    const main = lines(
      'class Guarded(APIRouter): pass',
      'a = Guarded(prefix="/a")',
      'b = Guarded(prefix="/b")',
      view('@a.get("")', '@b.api_route("/x", methods=["PUT"])'),
      'b.post("/by-hand")(view)',
      'inner = FastAPI()',
      'for router, prefix in [(a, "/one"), (b, "/two")]:',
      '    inner.include_router(router, prefix=prefix)',
      'FastAPI().mount("/api", inner)',
    );
    expect(await routes({ 'main.py': main })).toEqual([
      'GET /api/one/a',
      'POST /api/two/b/by-hand',
      'PUT /api/two/b/x',
    ]);
  });

  it('marks a prefix that is set at run time, and a router that nothing mounts', async () => {
    const files = {
      'main.py': lines(
        'import a, os',
        'app = FastAPI()',
        'app.include_router(a.router, prefix=os.environ["P"])',
      ),
      'a.py': router('', '@router.get("/a")'),
      'b.py': router('', '@router.get("/b")'),
    };
    expect(await routes(files)).toEqual(['GET /b', 'GET /…/a']);
    expect(await traced(files)).toMatchObject({ incomplete: ['a.py'], unmounted: ['b.py'] });
  });
});

describe('routes of Flask', () => {
  it("follows a factory, where a mount's prefix replaces the blueprint's own", async () => {
    const blueprint = (name) =>
      lines(`bp = Blueprint("${name}", __name__, url_prefix="/${name}")`, `from app.${name} import views`);
    expect(
      await routes({
        'app/__init__.py': lines(
          'def create_app():',
          '    app = Flask(__name__)',
          '    from app.auth import bp',
          '    app.register_blueprint(bp, url_prefix="/account")',
          '    from app.blog import bp',
          '    app.register_blueprint(bp)',
        ),
        'app/auth/__init__.py': blueprint('auth'),
        'app/auth/views.py': view('from . import bp', '@bp.route("/login",\n  methods=("GET", "POST"))'),
        'app/blog/__init__.py': blueprint('blog'),
        'app/blog/views.py': view('from app.blog import *', '@bp.get("/<int:id>")'),
      }),
    ).toEqual(['GET /account/login', 'GET /blog/<int:id>', 'POST /account/login']);
  });

  it('takes the verbs of a view that is a class', async () => {
    const app = lines(
      'from flask_restx import Api, Namespace',
      'bp = Blueprint("api", __name__, url_prefix="/api")',
      'tags = Namespace("tags")',
      'Api(bp).add_namespace(tags, "/labels")',
      '@tags.route("/<id>")',
      'class Tag(Resource):',
      '    @guarded',
      '    def delete(self): pass',
      'bp.add_url_rule("/tag", view_func=Tag.as_view("tag"))',
      'Api(bp, prefix="/v2").add_resource(Tag, "/tag")',
    );
    expect(await routes({ 'app.py': app })).toEqual([
      'DELETE /api/labels/<id>',
      'DELETE /api/tag',
      'DELETE /api/v2/tag',
    ]);
  });
});

describe('routes of Express', () => {
  const users =
    "const router = require('express').Router();\nrouter.get('/', list);\nmodule.exports = router;";

  it.each([
    ['require', "app.use('/api/users', auth, require('./users'));"],
    ['a default import', "import users from './users.js';\napp.use(`/api/${'users'}`, users);"],
    ['a barrel file', "import { users } from './all';\napp.use('/api', Router().use('/users', users));"],
    ['an alias', "import users from '@/users';\napp.use('/api/users', users);"],
    ['a default for a setting', "app.use((process.env.BASE || '/api') + '/users', require('./users'));"],
    ['a table', "[{ at: '/api/users', to: require('./users') }].forEach(({ at, to }) => app.use(at, to));"],
    ['a loop', "for (const [at, to] of [['/api/users', require('./users')]]) app.use(at, to);"],
    ['a loader', "export default ({ app }) => { app.use('/api/users', require('./users')); };"],
  ])('follows a mount through %s', async (_how, main) => {
    expect(
      await routes({
        'src/main.js': main,
        'src/users.js': users,
        'src/all.js': "export * from './more';",
        'src/more.js': "export * from './all';\nexport { default as users } from './users';",
      }),
    ).toEqual(['GET /api/users']);
  });

  it('lists a router under each of its mounts, and each verb of a chain', async () => {
    const main = lines(
      'const router = express.Router();',
      "router.route('/:id').get(show).delete(remove);",
      "express().use(['/v1', '/v2'], router);",
    );
    expect(await routes({ 'main.js': main })).toEqual([
      'DELETE /v1/:id',
      'DELETE /v2/:id',
      'GET /v1/:id',
      'GET /v2/:id',
    ]);
  });

  it('follows a router that is passed to a function, or kept by a class', async () => {
    const main = lines(
      "function addNotes(router) { router.get('/notes', list); }",
      'class Tags {',
      "  path = '/tags';",
      '  router = Router();',
      '  constructor() { this.router.post(`${this.path}/new`, this.add); }',
      '}',
      'export function start() {',
      '  const api = Router();',
      '  addNotes(api);',
      "  express().use('/api', api, new Tags().router);",
      '}',
    );
    expect(await routes({ 'main.ts': main })).toEqual(['GET /api/notes', 'POST /api/tags/new']);
  });

  it('takes no request, lookup or comment for a route', async () => {
    const client = lines(
      "axios.post('/a', body); map.get('/b'); app.get('env');",
      "const api = axios.create(); api.put('/c', () => {});",
      "shop.post('/d', order); // app.get('/e', show);",
    );
    expect(await routes({ 'a.js': client, 'a.py': 'requests.get("/f", 1)\n# @app.get("/g")\n' })).toEqual([]);
  });
});

describe('routes of chi', () => {
  const go = (name, ...body) => lines(`package ${name}`, 'import "github.com/go-chi/chi/v5"', ...body);

  it('follows Route, Group and With', async () => {
    const main = go(
      'main',
      'func main() {',
      'r := chi.NewRouter()',
      'ready := true',
      'r.Route(base+"/notes", func(r chi.Router) {',
      '  r.With(paged).Get("/", list)',
      '  r.Route("/{id:[0-9]+}", one)',
      '  r.Group(func(r chi.Router) { r.Method(http.MethodPost, "/", add) })',
      '})',
      'for range ticks {}',
      'r.Get("/health", health)',
      '}',
      'func one(r chi.Router) { r.Delete("/", remove) }',
      'const base = "/api"',
    );
    const found = await traced({ 'main.go': main });
    expect(found.routes.map(({ method, path, params }) => [method, path, ...params].join(' '))).toEqual([
      'GET /api/notes',
      'DELETE /api/notes/{id:[0-9]+} id',
      'POST /api/notes',
      'GET /health',
    ]);
    expect(found.failures).toEqual([]);
  });

  it('follows Mount into another package, and tells methods of one name apart', async () => {
    const resource = (type, verb) =>
      go(
        'admin',
        `func (x *${type}) Routes() chi.Router {`,
        'r := chi.NewRouter()',
        `r.${verb}("/", x.h)`,
        'return r',
        '}',
      );
    expect(
      await routes({
        'cmd/shop/main.go': go(
          'main',
          'import "example.com/shop/admin"',
          'func serve() {',
          'api, err := admin.New()',
          'r := chi.NewRouter()',
          'r.Mount("/admin/users", api.Users.Routes())',
          'r.Mount("/admin/orders", api.Orders.Routes())',
          '}',
        ),
        'admin/api.go': go(
          'admin',
          'type API struct {\nUsers *Users\nOrders *Orders\n}',
          'func New() (*API, error) {\nif broken {\nreturn nil, err\n}\nreturn &API{}, nil\n}',
        ),
        'admin/users.go': resource('Users', 'Get'),
        'admin/orders.go': resource('Orders', 'Post'),
      }),
    ).toEqual(['GET /admin/users', 'POST /admin/orders']);
  });
});

describe('routes', () => {
  const inGo = (body) => `package main\nfunc main() {\n${body}\n}\n`;

  it.each([
    ['a.go', inGo('mux.HandleFunc("GET /a/{id}", h)\nr.POST("/b", h)'), ['GET /a/{id} id', 'POST /b ']],
    ['gin.go', inGo('v1 := gin.New().Group("/v1")\nv1.GET("a/:id", h)'), ['GET /v1/a/:id id']],
    [
      'mux.go',
      inGo('s := r.PathPrefix("/v1").Subrouter()\ns.HandleFunc("/a", h).Methods("PUT")'),
      ['PUT /v1/a '],
    ],
    [
      'http.go',
      inGo('m := http.NewServeMux()\nm.Handle("/a", h)\nhttp.Handle("/v1/", http.StripPrefix("/v1", m))'),
      ['ALL /v1/a '],
    ],
    ['fastify.js', "fastify().register(async (f) => f.get('/a', h), { prefix: '/v1' });", ['GET /v1/a ']],
    ['hono.js', "new Hono().basePath('/v1').route('/a', new Hono().get('/', h));", ['GET /v1/a ']],
    [
      'koa.js',
      "const r = new Router({ prefix: '/v1' });\nr.get('/a', h);\napp.use(r.routes());",
      ['GET /v1/a '],
    ],
    [
      'a.py',
      view('@app.route("/a/<int:id>", methods=["POST"])', '@router.get("/b")'),
      ['POST /a/<int:id> id', 'GET /b '],
    ],
    ['app/api/[id]/route.ts', 'export function GET() {}', ['GET /api/[id] id']],
    ['pages/api/a/index.ts', '', ['ALL /api/a ']],
  ])('are read from %s', async (file, text, expected) => {
    const found = (await traced({ [file]: text })).routes;
    expect(found.map(({ method, path, params }) => `${method} ${path} ${params.join()}`)).toEqual(expected);
  });

  it('name a file that does not parse, and keep the rest', async () => {
    const found = await traced({
      'a.js': "app.get('/a', h);\nconst = ;",
      'b.py': view('@app.get("/b")') + 'x = = 1\n',
    });
    expect(found.routes.map(({ path }) => path)).toEqual(['/b']);
    expect(found.failures).toEqual(['a.js:2: Unexpected token', expect.stringMatching(/^b\.py:3: Syntax/)]);
  });

  it('survive circles of mounts and of calls', async () => {
    const main = lines(
      "const a = Router(), b = Router(); a.use('/b', b); b.use('/a', a); a.get('/x', h);",
      'function again(r) { again(r); again(r); } again(a);',
    );
    expect(await routes({ 'main.js': main })).toEqual([expect.stringMatching(/\/x$/)]);
  });

  it('stop where the pause between files throws', async () => {
    await expect(
      traced({ 'a.js': "app.get('/a', h);" }, () => Promise.reject(new Error('Stop'))),
    ).rejects.toThrow('Stop');
  });

  it('are read from any text without throwing', async () => {
    const word = fc.constantFrom(
      ...'app .get( .use( .Route( "/a" , ) ( @ \n = := func def { } : import from class return'.split(' '),
    );
    const source = fc.array(word, { maxLength: 30 }).map((words) => `Router ${words.join(' ')}`);
    await fc.assert(
      fc.asyncProperty(source, async (text) => {
        const found = await traced({ 'a.js': text, 'a.py': text, 'a.go': text });
        for (const { path } of found.routes) expect(path).toMatch(/^\//);
        for (const failure of found.failures) expect(failure).not.toMatch(/undefined|not a function/);
      }),
      { numRuns: 50 },
    );
  });
});
