import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { readVerdict } from '../../dist/models/vision/brand.js';
import { delaySecondsOf } from '../../dist/models/vision/failures.js';
import { holds } from '../support/property.js';

const sponsor = (name, confidence = 0.5) => JSON.stringify({ verdict: 'sponsor', name, confidence });

test('a verdict is found in a fence, in prose and after thinking', () => {
  const wrap = fc.constantFrom(
    (json) => json,
    (json) => `\`\`\`json\n${json}\n\`\`\``,
    (json) => `Here it is: ${json} I hope that helps.`,
    (json) => `<think>Perhaps ${sponsor('Draft')}</think>\n${json}`,
    (json) => `Perhaps ${sponsor('Draft')}</think>\n\`\`\`\n${json}\n\`\`\``,
  );
  const name = fc.stringMatching(/^[!-~é東]{1,30}( [!-~]{1,30})?$/);
  holds(
    fc.property(wrap, name, fc.integer({ min: 0, max: 100 }), (wrap, name, percent) => {
      const confidence = percent / 100;
      assert.deepEqual(readVerdict(wrap(sponsor(name, confidence))), { kind: 'named', name, confidence });
    }),
  );
});

test('a name is one short line, whatever the reply', () => {
  const text = fc.string({ unit: 'binary', maxLength: 100, size: 'max' });
  holds(
    fc.property(fc.oneof(text, fc.json(), text.map(sponsor)), (reply) => {
      const { kind, name } = readVerdict(reply);
      assert.ok(kind === 'invalid' || /^[^\p{Cc}\p{Cs}]{1,80}$/u.test(name));
    }),
  );
  assert.equal(readVerdict(sponsor(' Acme\n\u0000Air\u202e')).name, 'Acme Air');
});

test('a wrong shape, unfinished thinking or two verdicts are invalid', () => {
  for (const reply of [
    '',
    'null',
    `[${sponsor('Acme')}]`,
    '{"name": "Acme"}',
    sponsor(' '),
    sponsor('A'.repeat(81)),
    sponsor('Acme', '0.9'),
    sponsor('Acme', -0.1),
    `<think>Perhaps ${sponsor('Draft')}`,
    `${sponsor('Acme')} or ${sponsor('Apex')}`,
  ]) {
    assert.equal(readVerdict(reply).kind, 'invalid', reply);
  }
});

test('a name counts only with the verdict sponsor', () => {
  assert.deepEqual(readVerdict('{"verdict": "not_sponsor", "name": "Acme"}'), {
    kind: 'unsure',
    reason: 'not_sponsor',
  });
});

test('a delay is read from seconds, milliseconds, a date or RetryInfo', () => {
  const delay = (headers, body = '') => delaySecondsOf(new Headers(headers), body, Date.UTC(2027, 0, 1));
  assert.equal(delay({ 'retry-after': '0' }), 0);
  assert.equal(delay({ 'retry-after': '2', 'retry-after-ms': '1500' }), 1.5);
  assert.equal(delay({ 'retry-after': 'Fri, 01 Jan 2027 00:01:30 GMT' }), 90);
  assert.equal(delay({}, '{"retryDelay": "41.5s"}'), 41.5);
  assert.equal(delay({ 'retry-after': 'soon' }), 5);
  holds(
    fc.property(fc.oneof(fc.string(), fc.double().map(String)), (value) => {
      const seconds = delay({ 'retry-after': value });
      assert.ok(seconds >= 0 && seconds <= 86400);
    }),
  );
});
