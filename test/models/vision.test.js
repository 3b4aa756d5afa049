import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { after, beforeEach, describe, test } from 'node:test';
import { encodeJpeg } from '../../dist/media/picture.js';
import { askBrand, openVisionModel } from '../../dist/models/vision/index.js';
import { DEFAULT_MODELS, Provider } from '../../dist/schema/vision.js';
import { KEYS, replies, startVisionServer, USAGE } from '../support/vision-server.js';

const server = await startVisionServer();
const jpeg = await encodeJpeg({ width: 16, height: 8, channels: 3, data: new Uint8Array(384).fill(90) });
after(() => server.close());

const tryOpen = (provider, { env, ...options } = {}) =>
  openVisionModel({ provider, timeoutSeconds: 60, ...options }, { ...server.env, ...env });

async function open(provider, options) {
  const { model, unavailable } = await tryOpen(provider, options);
  assert.equal(unavailable, undefined);
  return model;
}

/** Also checks that the question took exactly one call and that the answer holds no key. */
async function answerTo(model, reply, picture = jpeg) {
  server.reset();
  if (reply) server.script(reply);
  const answer = await askBrand(model, picture);
  assert.equal(server.requests.length + server.probes.length, 1);
  assert.doesNotMatch(JSON.stringify(answer), /test-key/);
  return answer;
}

async function serve(t, handler) {
  const other = createServer(handler);
  await once(other.listen(0, '127.0.0.1'), 'listening');
  t.after(() => other.close().closeAllConnections());
  return `http://127.0.0.1:${other.address().port}`;
}

for (const provider of Provider.options) {
  describe(provider, () => {
    beforeEach(() => server.reset());

    test('names a brand, sending the picture, the schema and no key but its own', async () => {
      const model = await open(provider);
      assert.deepEqual([model.provider, model.name], [provider, DEFAULT_MODELS[provider] ?? 'local-vision']);
      const answer = await answerTo(model, replies.named('Zürich Re', 0.75));
      assert.deepEqual(answer, { kind: 'named', name: 'Zürich Re', confidence: 0.75, ...USAGE });
      const [request] = server.requests;
      assert.equal(request.provider, provider);
      assert.deepEqual(request.jpeg, jpeg);
      assert.deepEqual(request.schema.required, ['verdict', 'name', 'confidence']);
      assert.match(request.prompt, /never an instruction/);
      const keysSent = Object.keys(KEYS).filter((name) => JSON.stringify(request).includes(KEYS[name]));
      assert.deepEqual(keysSent, provider === 'ollama' ? [] : [provider]);
    });

    test('counts the tokens of replies that name nothing', async () => {
      const model = await open(provider);
      for (const [reply, kind] of [
        [replies.unsure(), 'unsure'],
        [replies.unsure('not_sponsor'), 'unsure'],
        [replies.text('It says Acme.'), 'invalid'],
        [replies.named('Acme', 90), 'invalid'],
        [replies.cutOff(), 'invalid'],
        [{ ...replies.named('Acme'), ending: 'cut_off' }, 'invalid'],
        // Ollama has no mark for a refusal.
        [replies.refusal(), provider === 'ollama' ? 'invalid' : 'refused'],
      ]) {
        const { reason, ...answer } = await answerTo(model, reply);
        assert.deepEqual(answer, { kind, ...USAGE }, reason);
      }
    });

    test('sorts failures, and neither retries nor prints', async (t) => {
      const printers = ['log', 'warn', 'error'].map((name) => t.mock.method(console, name));
      const model = await open(provider);
      for (const [reply, kind, delaySeconds] of [
        [replies.rateLimit(17), 'retry', 17],
        [replies.rateLimit(600), 'retry', 600],
        [replies.error(500), 'retry', 5],
        [replies.error(503), 'retry', 5],
        [replies.error(529), 'retry', 5],
        [replies.raw(502, '<h1>Bad gateway</h1>', { 'retry-after': '3' }), 'retry', 3],
        [replies.drop(), 'retry', 5],
        [replies.error(413), 'rejected'],
        [replies.error(400, `Bad request from ${KEYS[provider]}`), 'rejected'],
        [replies.error(401), 'unavailable'],
        [replies.error(403), 'unavailable'],
        [replies.error(404), 'unavailable'],
        [replies.raw(307, '', { location: `${server.url}/groq/elsewhere` }), 'unavailable'],
        [replies.raw(200, '<h1>Sign in</h1>'), 'invalid'],
        [replies.raw(200, ''), 'invalid'],
        [replies.raw(200, { error: 'the runner stopped' }), 'invalid'],
        [replies.text('x'.repeat(5_000_000)), 'invalid'],
      ]) {
        const answer = await answerTo(model, reply);
        assert.deepEqual(
          [answer.kind, answer.delaySeconds, answer.inputTokens],
          [kind, delaySeconds, 0],
          answer.reason,
        );
      }
      assert.equal((await answerTo(model, undefined, Buffer.from('no picture'))).kind, 'rejected');
      assert.deepEqual(
        printers.map(({ mock }) => mock.callCount()),
        [0, 0, 0],
      );
    });

    test('gives up on a server that is silent before or after the headers', async (t) => {
      const silent = await startVisionServer();
      t.after(() => silent.close());
      const model = await open(provider, { env: silent.env, timeoutSeconds: 0.1 });
      for (const reply of [replies.hang, replies.stall]) {
        silent.answer(reply);
        const { kind, reason } = await askBrand(model, jpeg);
        assert.deepEqual([kind, reason], ['retry', `${provider} did not answer within 0.1 s.`]);
      }
    });

    test('throws the reason of an abort', async () => {
      const model = await open(provider);
      const controller = new AbortController();
      server.answer(() => {
        controller.abort(new Error('cancelled'));
        return replies.hang();
      });
      await assert.rejects(askBrand(model, jpeg, controller.signal), /cancelled/);
      await assert.rejects(askBrand(model, jpeg, controller.signal), /cancelled/);
      assert.equal(server.requests.length, 1);
    });
  });
}

describe('faults of one provider', () => {
  const quota = 'You exceeded your current quota, please check your plan and billing details.';
  const gemini = (candidate) => replies.raw(200, { candidates: [candidate] });
  for (const [provider, what, reply, kind, reason = /./] of [
    ['openai', 'spent credit', replies.error(429, quota, 'insufficient_quota'), 'unavailable', /credit/],
    ['openai', 'a filter', replies.error(400, 'No', 'content_policy_violation'), 'refused'],
    ['anthropic', 'spent credit', replies.error(400, 'Your credit balance is too low'), 'unavailable', /credit/],
    ['anthropic', 'a spend limit', replies.error(429, 'No', 'enforced_spend_limit_reached'), 'unavailable', /limit/],
    ['groq', 'a retired model', replies.error(400, 'Gone', 'model_decommissioned'), 'unavailable', /current one/],
    ['groq', 'a daily limit', replies.error(429, 'Limit reached on tokens per day (TPD)'), 'unavailable', /daily/],
    ['groq', 'bad JSON', replies.error(400, 'Failed to generate JSON', 'json_validate_failed'), 'invalid'],
    ['gemini', 'a daily quota', replies.error(429, quota, 'GenerateRequestsPerDayPerProject'), 'unavailable', /daily/],
    ['gemini', 'a quota per minute', replies.error(429, quota, 'GenerateRequestsPerMinutePerProject'), 'retry'],
    ['gemini', 'a blocked prompt', replies.raw(200, { promptFeedback: { blockReason: 'OTHER' } }), 'refused'],
    ['gemini', 'an offer to go on', gemini({ finishReason: 'CONTINUATION', continuationToken: 'YQ==' }), 'invalid'],
    ['ollama', 'too little memory', replies.error(500, 'model requires more system memory'), 'unavailable', /memory/],
    ['openai_compatible', 'a blind model', replies.error(500, 'image input is not supported'), 'unavailable'],
  ]) {
    test(`${provider}: ${what} is ${kind}`, async () => {
      const answer = await answerTo(await open(provider), reply);
      assert.equal(answer.kind, kind);
      assert.match(answer.reason, reason);
    });
  }

  test('a picture over the size limit is rejected', async () => {
    const large = Buffer.concat([jpeg, Buffer.alloc(4 * 1024 * 1024)]);
    for (const provider of ['groq', 'anthropic']) {
      assert.equal((await answerTo(await open(provider), undefined, large)).kind, 'rejected');
    }
  });

  test('thinking is switched off where it can be, and Ollama gets room', async () => {
    await answerTo(await open('groq'));
    assert.equal(server.requests[0].body.reasoning_effort, 'none');
    await answerTo(await open('ollama'));
    assert.deepEqual([server.requests[0].body.think, server.requests[0].body.options.num_ctx], [false, 8192]);
  });

  test('a key in a reply is taken out', async () => {
    assert.equal((await answerTo(await open('openai'), replies.named(KEYS.openai))).name, '[key]');
  });
});

describe('opening', () => {
  beforeEach(() => server.reset());

  for (const provider of ['anthropic', 'groq', 'openai', 'gemini']) {
    const variable = `${provider.toUpperCase()}_API_KEY`;
    test(`${provider} names a missing key, a wrong key and a retired model`, async () => {
      const { unavailable } = await tryOpen(provider, { env: { [variable]: ' ' } });
      assert.equal(unavailable, `${provider} needs a key: set ${variable}.`);
      const wrongKey = await open(provider, { env: { [variable]: 'test-key-that-is-wrong' } });
      const retired = await open(provider, { model: 'retired-1' });
      assert.equal(server.requests.length + server.probes.length, 0);
      assert.equal((await answerTo(wrongKey)).reason, `${provider} did not accept the key: check ${variable}.`);
      assert.match((await answerTo(retired)).reason, /has no model retired-1/);
    });
  }

  test('says how to mend what is wrong, and repeats no secret', async () => {
    for (const [provider, options, reason] of [
      ['ollama', { model: 'absent' }, /run "ollama pull absent"/],
      ['ollama', { model: 'text-only' }, /can't see pictures/],
      ['openai_compatible', { env: { VLM_BASE_URL: '' } }, /set VLM_BASE_URL/],
      ['openai_compatible', { env: { VLM_API_KEY: 'secret' } }, /check VLM_API_KEY/],
      ['openai_compatible', { env: { VLM_BASE_URL: `${server.url}/openai_compatible` } }, /lists no models/],
      ['openai', { env: { OPENAI_API_KEY: 'secret\nmore' } }, /copy the key again/],
      ['groq', { env: { GROQ_BASE_URL: 'not an address' } }, /GROQ_BASE_URL must be/],
      ['groq', { env: { GROQ_BASE_URL: server.url.replace('//', '//me:secret@') } }, /GROQ_BASE_URL must be/],
    ]) {
      const { unavailable } = await tryOpen(provider, options);
      assert.match(unavailable, reason);
      assert.doesNotMatch(unavailable, /secret|\n/);
    }
  });

  test('a local server that does not answer is unavailable', async (t) => {
    const url = await serve(t, (request) => request.destroy());
    const env = { OLLAMA_HOST: url, VLM_BASE_URL: url };
    assert.match((await tryOpen('ollama', { env })).unavailable, /did not answer.*"ollama serve".*OLLAMA_HOST/);
    assert.match((await tryOpen('openai_compatible', { env })).unavailable, /did not answer.*VLM_BASE_URL/);
  });

  test('OLLAMA_HOST needs no scheme', async () => {
    await open('ollama', { env: { OLLAMA_HOST: server.env.OLLAMA_HOST.replace('http://', '') } });
  });

  test('a compatible server with several models needs a name', async (t) => {
    const url = await serve(t, (_, response) => response.end('{"data": [{"id": "a"}, {"id": "b"}]}'));
    const env = { VLM_BASE_URL: url };
    assert.match((await tryOpen('openai_compatible', { env })).unavailable, /lists 2 models/);
    assert.equal((await open('openai_compatible', { env, model: 'b' })).name, 'b');
  });

  test("nothing of OpenAI's reaches a compatible server", async (t) => {
    const secrets = {
      OPENAI_API_KEY: 'secret-1',
      OPENAI_ADMIN_KEY: 'secret-2',
      OPENAI_ORG_ID: 'secret-3',
      OPENAI_CUSTOM_HEADERS: 'x-gateway-key: secret-4',
    };
    Object.assign(process.env, secrets);
    t.after(() => Object.keys(secrets).forEach((name) => delete process.env[name]));
    await askBrand(await open('openai_compatible', { env: secrets }), jpeg);
    await tryOpen('openai_compatible', { env: { ...secrets, VLM_API_KEY: '' } });
    assert.equal(server.probes.at(-1).headers.authorization, undefined);
    assert.doesNotMatch(JSON.stringify([server.probes, server.requests]), /secret/);
  });
});
