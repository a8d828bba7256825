import { expect, test } from 'vitest';
import { findHazards } from '../../../../extension/formats/code/hazards';

const severities = (path, source) => findHazards(source, path).map(({ severity }) => severity);
const go = (body) => `func find(name string, id int64) {\n\t${body}\n}`;
const java = (body) => `public Row find(String name, long id) {\n  ${body}\n}`;
const script = (body) => `function show(name) {\n  ${body}\n}`;
const python = (body) => `def find(name):\n    ${body}\n`;
const WORD = 'k3Jq9xW2mZp7Lr4T';

test.each([
  ['a.go', go(`db.Query("SELECT a FROM t WHERE name = '" + name + "'")`)],
  ['a.go', go('q := fmt.Sprintf(`SELECT a\n FROM t WHERE id = %d AND name = %s`, id, name)')],
  ['a.go', go(`db.Where(fmt.Sprintf("name = '%s'", name))`)],
  ['a.go', go(`exec.Command("sh", "-c", "ping " + name)`)],
  ['A.java', java(`run("select a from t "\n + "where name = '"\n + name + "'");`)],
  ['A.java', java(`run(String.format("DELETE FROM t WHERE name = '%s'", name));`)],
  ['A.java', java(`sql.append(" AND name LIKE '%").append(name).append("%'");`)],
  ['a.kt', `fun find(name: String) = run("SELECT a FROM t WHERE name = '$name'")`],
  ['A.cs', java(`Run($"UPDATE t SET name = '{name}'");`)],
  ['a.rs', `fn find<'a>(name: &'a str) { run(format!("SELECT a FROM t WHERE name = '{}'", name)); }`],
  ['a.py', python(`run(f"INSERT INTO t (a) VALUES ('{name}')")`)],
  ['a.py', python(`run("SELECT a FROM t WHERE name = '%s'" % name)`)],
  ['a.py', python(`subprocess.run("ls {}".format(name), shell=True)`)],
  ['a.js', script('execSync(`tar cf ${name}`);')],
  ['a.js', script('eval("prices." + name);')],
])('warns of a value that is joined in, in %s: %s', (path, source) => {
  expect(severities(path, source)).toEqual(['warning']);
});

test.each([
  ['a.go', go(`order := r.URL.Query().Get("by")\n\tdb.Query("SELECT a FROM t ORDER BY " + order)`)],
  ['A.java', java(`String who = request.getParameter("who");\n  run("SELECT a FROM t WHERE b = " + who);`)],
  ['a.php', `<p>It's</p><?php $id = $_GET['id'];\nrun("SELECT a FROM t WHERE id = '$id'");`],
  ['a.rb', `User.where("id = '#{params[:id]}'")`],
  ['a.py', python(`pickle.loads(request.data)`)],
  ['a.js', 'const { host } = req.body;\nexec("ping " + host);'],
  ['a.js', 'box.innerHTML = `<b>${location.hash}</b>`;'],
  ['a.py', `API_KEY = "${WORD}"`],
])('calls it critical where it comes from outside, in %s: %s', (path, source) => {
  expect(severities(path, source)).toEqual(['critical']);
});

test.each([
  ['cli.js', 'console.log("Done.");'],
  ['a.py', 'try:\n    await task\nexcept asyncio.CancelledError:\n    pass\n'],
  ['a.py', 'try:\n    go()\nexcept Exception:\n    pass  # It is optional.\n'],
  ['a.js', script('box.innerHTML = `<b>${escapeHtml(name)}</b>`;')],
  ['a.js', script('const safe = escapeHtml(name);\n  box.innerHTML = "<b>" + safe + "</b>";')],
  ['a.js', script('run(sql`SELECT a FROM t WHERE name = ${name}`);')],
  ['a.js', script('Todo.find().\n  exec((error) => done(req.body + error));')],
  ['a.js', script('text.split(/"/); // eval(name)')],
  ['a.go', go(`db.Query(fmt.Sprintf("SELECT a FROM %s WHERE id = $%d", name, len(args)))`)],
  ['A.java', java(`run("SELECT a FROM " + TABLE + " WHERE id = " + id);`)],
  [
    'A.java',
    java(`if (!name.matches("[a-z]+")) return null;\n  run("SELECT a FROM t WHERE b = '" + name + "'");`),
  ],
  ['A.java', java(`log("Select a file from '" + name + "'");`)],
  ['a.py', python(`run("SELECT a FROM t WHERE name = %s", (name,))`)],
  ['a.py', python(`subprocess.run(["ls", name])`)],
  ['a.py', python(`os.system("ls " + shlex.quote(name))`)],
  ['test/a.js', script('eval(name);')],
  ['third_party/a.js', script('eval(name);')],
])('says nothing of %s: %s', (path, source) => {
  expect(severities(path, source)).toEqual([]);
});

test.each([
  ['a.js', 'try { go(); } catch {}'],
  ['a.js', script('eval(name);')],
  ['a.js', script('execSync(name + " --version");')],
  ['a.py', python(`os.system("osascript -e '%s'" % name)`)],
  ['a.js', script("run(`SELECT a FROM columns WHERE table_schema = '${name}'`);")],
  ['a.js', script('box.innerHTML = `<b>${name}</b>`;')],
  ['a.py', `"""\nconnect(token='${WORD}')\n"""`],
  ['test/a.py', `API_KEY = "${WORD}"`],
  ['A.java', `String START = "-----BEGIN PRIVATE ${'KEY'}-----";`],
])('only notes what is seldom a fault, in %s: %s', (path, source) => {
  expect(severities(path, source)).toEqual(['info']);
});
