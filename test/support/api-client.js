import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';

/** Yields the events of an SSE response as `{ id, type, data }`. */
export async function* eventsIn(response) {
  assert.equal(response.status, 200);
  let rest = '';
  for await (const text of response.body.pipeThrough(new TextDecoderStream())) {
    const blocks = (rest + text).split('\n\n');
    rest = blocks.pop();
    for (const block of blocks) {
      const field = (name) => new RegExp(`^${name}: ([^\n]*)`, 'm').exec(block)?.[1];
      if (field('data')) yield { id: Number(field('id')), type: field('event'), data: JSON.parse(field('data')) };
    }
  }
}

/** Calls the gateway at `url`. A reply that is not JSON comes as text. */
export function apiClient(url, token) {
  const access = token ? { authorization: `Bearer ${token}` } : {};

  async function call(method, path, body, headers) {
    const response = await fetch(url + path, {
      method,
      headers: { ...access, ...(body !== undefined && { 'content-type': 'application/json' }), ...headers },
      body: JSON.stringify(body),
    });
    const text = await response.text();
    const isJson = text && response.headers.get('content-type')?.startsWith('application/json');
    const reply = { status: response.status, body: isJson ? JSON.parse(text) : text };
    return Object.defineProperty(reply, 'headers', { value: response.headers });
  }

  async function ok(method, path, body, headers) {
    const reply = await call(method, path, body, headers);
    assert.ok(reply.status < 300, `${method} ${path}: ${reply.status} ${JSON.stringify(reply.body)}`);
    return reply.body;
  }

  const hasEnded = ({ status }) => ['completed', 'failed', 'cancelled'].includes(status);

  /** The first status that passes the check. */
  async function until(jobId, check) {
    for (; ; await setTimeout(50)) {
      const state = await ok('GET', `/detect/status/${jobId}`);
      if (check(state)) return state;
      assert.ok(!hasEnded(state), `The job has ended: ${JSON.stringify(state)}`);
    }
  }

  const listen = async (jobId, headers) =>
    eventsIn(await fetch(`${url}/detect/stream/${jobId}`, { headers: { ...access, ...headers } }));

  async function events(jobId, headers) {
    const all = [];
    for await (const event of await listen(jobId, headers)) all.push(event);
    return all;
  }

  return { url, call, ok, until, finished: (jobId) => until(jobId, hasEnded), listen, events };
}
