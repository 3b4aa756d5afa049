import assert from 'node:assert/strict';
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { findDamage } from '../../dist/media/damage.js';
import { Ffmpeg, parseLogLine } from '../../dist/media/ffmpeg.js';
import { FolderStore } from '../../dist/media/folder-store.js';
import { packMask, unpackMask } from '../../dist/media/masks.js';
import { probeFile } from '../../dist/media/probe.js';
import { areaOf, rectQuad, sharedArea } from '../../dist/media/quads.js';
import { ffmpeg, makeClip } from '../support/clips.js';
import { parts } from '../support/parts.js';
import { holds } from '../support/property.js';
import { scratchFolder } from '../support/scratch.js';

const folder = scratchFolder();
const probe = (name) => probeFile(new Ffmpeg(parts.ffmpeg), join(folder, name));

test('what is no video is refused with its cause', async () => {
  await makeClip(join(folder, 'real.mp4'), { seconds: 1, signs: [] });
  await ffmpeg('-f', 'lavfi', '-i', 'sine=d=1', join(folder, 'sound.wav'));
  await ffmpeg('-f', 'lavfi', '-i', 'color=s=9000x16:d=0.1', '-c:v', 'mjpeg', join(folder, 'wide.mkv'));
  await ffmpeg('-f', 'lavfi', '-i', 'color=s=16x16:r=1/3600:d=100000', '-c:v', 'mjpeg', join(folder, 'long.mkv'));
  await writeFile(join(folder, 'empty.mp4'), '');
  await writeFile(join(folder, 'notes.txt'), 'Some notes on the match.\n'.repeat(200));
  await writeFile(join(folder, 'list.mp4'), "ffconcat version 1.0\nfile 'real.mp4'\n");
  await writeFile(
    join(folder, 'play.m3u8'),
    '#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\nreal.mp4\n#EXT-X-ENDLIST\n',
  );
  await writeFile(join(folder, 'half.mp4'), (await readFile(join(folder, 'real.mp4'))).subarray(0, 900));
  for (const [name, message] of [
    ['absent.mp4', /no such file/],
    ['empty.mp4', /empty/],
    ['notes.txt', /not a video/],
    ['list.mp4', /not a video/],
    ['play.m3u8', /not a video/],
    ['half.mp4', /cut short/],
    ['sound.wav', /no picture/],
    ['wide.mkv', /9000×16.*limit/],
    ['long.mkv', /28 hours.*limit/],
  ]) {
    await assert.rejects(probe(name), { name: 'InputError', message }, name);
  }
});

test("a video's duration is its picture's, however long the sound goes on", async () => {
  await ffmpeg('-f', 'lavfi', '-i', 'color=d=2', '-f', 'lavfi', '-i', 'sine=d=5', join(folder, 'sound-on.mkv'));
  assert.equal((await probe('sound-on.mkv')).duration, 2);
});

test('a hole in the timestamps is damage beside a complaint, up to the next key frame, and a held frame without one', () => {
  const frames = (from, to) =>
    Array.from({ length: (to - from) * 10 }, (_, index) => ({
      seconds: from + index / 10,
      key: (from * 10 + index) % 20 === 0,
    }));
  const facts = { startSeconds: 0, endSeconds: 8, frameSeconds: 0.1, steadyRate: false, fromStart: true, toEnd: true };
  assert.deepEqual(findDamage([...frames(0, 3), ...frames(5, 8)], facts), []);
  assert.deepEqual(findDamage([...frames(0, 3), 'complaint', ...frames(5, 8)], facts), [
    { start: 3, end: 6, reason: 'damaged video data' },
  ]);
  assert.deepEqual(findDamage([...frames(0, 3), 'complaint', ...frames(3, 8)], facts), []);
});

test("any text of ffmpeg's log comes back as it was", () => {
  holds(
    fc.property(fc.string(), (text) => {
      assert.deepEqual(parseLogLine(`[h264 @ 0x55aa] [error] ${text}`), { from: 'h264', level: 'error', text });
      assert.equal(parseLogLine(`[info]  ${text}`).from, '');
    }),
  );
});

test('a mask survives packing', () => {
  holds(
    fc.property(fc.uint8Array({ max: 1, maxLength: 60 }), (data) => {
      assert.deepEqual(unpackMask(packMask({ width: data.length, height: 1, data })).data, data);
    }),
  );
});

test('the area that two boxes share is that of their intersection', () => {
  const side = fc.integer({ min: 1, max: 30 });
  const rect = fc.record({ x: side, y: side, width: side, height: side });
  holds(
    fc.property(rect, rect, (a, b) => {
      const along = (start, size) =>
        Math.max(0, Math.min(a[start] + a[size], b[start] + b[size]) - Math.max(a[start], b[start]));
      assert.ok(Math.abs(sharedArea(rectQuad(a), rectQuad(b)) - along('x', 'width') * along('y', 'height')) < 1e-6);
      assert.equal(areaOf(rectQuad(a)), a.width * a.height);
    }),
  );
});

test('the folder store keeps whole objects under its root, and nothing outside it', async () => {
  const root = scratchFolder();
  const store = new FolderStore(root);
  await store.put('a/b/two', 'second');
  await store.put('a/one', 'first');
  await store.copy('a/one', 'c');
  await store.copy('a/one', 'c');
  assert.deepEqual(await store.list('a'), ['a/b/two', 'a/one']);
  assert.equal(String(await store.get('a/b/two', { offset: 1, length: 3 })), 'eco');
  await store.removeFolder('a');
  assert.deepEqual([await store.head('a/one'), await readdir(root)], [undefined, ['c']]);
  for (const key of ['../x', '/etc/x', 'a/../../x']) await assert.rejects(store.get(key), { name: 'InputError' });
});
