/** A model service on loopback, which speaks the three APIs that the agents use. */
import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { anthropic, gemini, openAi } from './modelApis';

/** What each reply is said to have cost. */
export const USAGE = { input: 100, cacheWrite: 1000, cacheRead: 2000, output: 20 };

/**
 * `script` is given `{ prompt, results, tools, model, headers }`: all that was said to the model, what its
 * calls brought, and the names that it may call. It returns calls, a text, or `{ status, headers, body }`.
 */
export async function modelServer(script) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const api = [anthropic, openAi, gemini].find(({ path }) => path.test(request.url));
    if (!api) return response.writeHead(404).end();
    const seen = { ...api.read(await json(request), request.url), headers: request.headers };
    // Agents also ask for titles and summaries, and offer no tools then.
    const isWork = seen.tools.length > 0;
    if (isWork) requests.push(seen);
    const reply = isWork ? await script(seen) : 'A title';

    if (reply.status) {
      response.writeHead(reply.status, { 'content-type': 'application/json', ...reply.headers });
      return response.end(JSON.stringify(reply.body));
    }
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    for (const event of api.events(reply, USAGE)) {
      response.write(`${event.type ? `event: ${event.type}\n` : ''}data: ${JSON.stringify(event)}\n\n`);
    }
    response.end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, requests };
}
