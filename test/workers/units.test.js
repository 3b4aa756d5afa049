import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { packPicture, unpackPicture } from '../../dist/models/inference/wire.js';
import { readSettings } from '../../dist/schema/settings.js';
import { redactor } from '../../dist/workers/redact.js';
import { Slots } from '../../dist/workers/slots.js';
import { holds } from '../support/property.js';

test('waiting work starts by priority, then in order, and never overfills the slots', () =>
  holds(
    fc.asyncProperty(
      fc.integer({ min: 1, max: 4 }),
      fc.array(fc.integer({ min: 1, max: 5 })),
      async (size, priorities) => {
        const [slots, started] = [new Slots(size), []];
        let [running, most] = [0, 0];
        const task = (index) => async () => {
          started.push(index);
          most = Math.max(most, ++running);
          await null;
          running--;
          if (index % 3 === 0) throw new Error('A failure frees its slot too.');
        };
        await Promise.allSettled(priorities.map((priority, index) => slots.run(task(index), priority)));
        const indices = [...priorities.keys()];
        assert.deepEqual(started, [
          ...indices.slice(0, size),
          ...indices.slice(size).sort((a, b) => priorities[a] - priorities[b]),
        ]);
        assert.ok(most <= size);
        assert.deepEqual(slots.use(), { busy: 0, idle: size, waiting: 0 });
      },
    ),
  ));

test('a picture comes back from the wire byte for byte', async () => {
  for (const channels of [1, 3]) {
    const data = Buffer.from(Array.from({ length: 37 * 23 * channels }, (_, index) => (index * 7) % 256));
    const picture = { data, width: 37, height: 23, channels };
    assert.deepEqual(await unpackPicture(await packPicture(picture), channels), picture);
  }
});

test('keys, tokens, passwords and signatures are hidden, and the rest is kept', () => {
  const redact = redactor(readSettings({ SIGHTLINE_TOKEN: 'our-token' }), {
    GROQ_API_KEY: 'gsk_123456',
    HOME: '/home/ann',
  });
  assert.deepEqual(
    [
      'gsk_123456 and our-token in /home/ann',
      'postgres://ann:p@ss@db:5432/app',
      'http://s3:9000/a.mp4?X-Amz-Credential=AKIA%2F1&X-Amz-Expires=60&X-Amz-Signature=f00d: 403',
      'authorization: Bearer abc.def',
    ].map(redact),
    [
      '[hidden] and [hidden] in /home/ann',
      'postgres://ann:[hidden]@db:5432/app',
      'http://s3:9000/a.mp4?X-Amz-Credential=[hidden]&X-Amz-Expires=60&X-Amz-Signature=[hidden] 403',
      'authorization: Bearer [hidden]',
    ],
  );
});
