import assert from 'node:assert/strict';
import { test } from 'node:test';
import { clock, span } from '../../dist/activities/brands/pages/format.js';
import { html } from '../../dist/activities/brands/pages/html.js';
import { indexPage } from '../../dist/activities/brands/pages/index-page.js';
import { reportPage } from '../../dist/activities/brands/pages/report-page.js';
import { decodePicture } from '../../dist/media/picture.js';
import { brand, greyJpeg, report } from './reports.js';

const evidence = await greyJpeg(1280, 720);
const pageOf = (input, jpeg = evidence) => reportPage(input, async () => jpeg);
const textOf = (page) =>
  page
    .replace(/<style>.*<\/style>/s, '')
    .replace(/<[^>]*>/g, ' ')
    .replace(/\s+/g, ' ');
const picturesOf = (page) => [...page.matchAll(/base64,([^"]+)"/g)].map(([, data]) => Buffer.from(data, 'base64'));
const runs = (count) => Array.from({ length: count }, (_, at) => [2 * at, 2 * at + 1]);

function assertSays(page, ...phrases) {
  for (const phrase of phrases) assert.ok(textOf(page).includes(phrase), `"${phrase}" is not in: ${textOf(page)}`);
}

const match = report(
  [
    brand(
      'Acme',
      [
        [0, 20],
        [30, 40],
      ],
      { full_value: 1000, weighted_value: 600 },
    ),
    brand('Zed', [[15, 25]]),
    brand('Absent'),
  ],
  {
    spot_price: 1000,
    gaps: [{ start: 48, end: 54, reason: 'Damaged' }],
    unlisted: [{ text: 'RESPECT', seconds: 4, evidence: 'evidence/u.jpg', source: 'ocr', exposure_count: 1 }],
    model_usage: [
      {
        stage: 'vlm',
        provider: 'ollama',
        model: 'm1',
        calls: 7,
        cached: 2,
        failed: 1,
        input_tokens: 9000,
        output_tokens: 80,
      },
    ],
  },
);

test('the template escapes values once', () => {
  assert.equal(
    html`<b>${['<', html`<i>${`"'&`}</i>`, 0, false, null]}</b>`.text,
    '<b>&lt;<i>&quot;&#39;&amp;</i>0</b>',
  );
});

test('times carry over when they round up', () => {
  assert.deepEqual(
    [5.24, 59.96, 3723].map((seconds) => clock(seconds)),
    ['0:05.2', '1:00.0', '1:02:03.0'],
  );
  assert.deepEqual([5.24, 59.96, 185, 3599.7, 5520].map(span), ['5.2 s', '1 min', '3 min 5 s', '1 h', '1 h 32 min']);
});

test('a report shows its figures, gaps and evidence', async () => {
  const page = await pageOf(match);
  assertSays(page, 'Brands seen 2 of 3 listed', 'Branded time 35.0 s 58% of the video', 'Acme 75.0% 30.0 s');
  assertSays(page, 'Weighted value 600 full value 1,000', '0:30.0 – 0:40.0 10.0 s Board · Text read · 93% confidence');
  assertSays(page, 'no exposure. Absent', 'RESPECT 4.0 s', '0:48.0 – 0:54.0 Damaged', 'm1 ollama vlm 7 2 1 9,000 80');
  assert.match(page, /d="M250.00 2h166.67V8/);
  assert.match(page, /class="gap" d="M800.00 0h100.00/);
  assert.equal(picturesOf(page).length, 4);
  assert.doesNotMatch(page, /<script|https?:|NaN|undefined/);
});

test('a picture shows what was found, and no times', async () => {
  const page = await pageOf(report([brand('Acme', [[0, 0]]), brand('Absent')], { duration: 0, spot_price: 5 }));
  assertSays(page, 'Largest Acme 1.25% of the picture', 'Acme Board · Text read');
  assert.doesNotMatch(textOf(page), /seconds|0:00|0\.0 s|NaN|value/i);
});

test('a report with nothing seen says so', async () => {
  assertSays(await pageOf(report([brand('Absent')])), 'No listed brand was seen in this video.');
  assertSays(await pageOf(report([])), 'No brand list was given');
  assert.match(await pageOf(report([], { unlisted: match.unlisted })), /^(?:(?!<h2>).)*<h2>Unlisted text/s);
});

test('pictures shrink by their count and keep their shape', async () => {
  const sizeOf = async (count, jpeg) => {
    const pictures = picturesOf(await pageOf(report([brand('Acme', runs(count))], { duration: 600 }), jpeg));
    const { width, height } = await decodePicture(pictures.at(-1));
    return [pictures.length, width, height];
  };
  assert.deepEqual(await sizeOf(2), [2, 1280, 720]);
  assert.deepEqual(await sizeOf(7), [7, 426, 240]);
  assert.deepEqual(await sizeOf(7, await greyJpeg(720, 1280)), [7, 240, 426]);
  assert.deepEqual(await sizeOf(251, await greyJpeg(320, 40)), [251 + 3, 256, 32]);
});

test('the index adds up the inputs and links to them', () => {
  const page = indexPage([
    { name: 'final.mp4', folder: 'final #1?', report: match },
    { name: 'final.mp4', folder: 'final-2', report: report([brand('Zed', [[0, 40]])]) },
    { name: 'a.jpg', folder: 'a', report: report([brand('Acme', [[0, 0]])], { duration: 0 }) },
    { name: 'song.mp3', error: 'It has no picture.' },
  ]);
  assertSays(page, '3 of 4 inputs measured', 'Zed 62.5% 50.0 s', 'Zed 10.00 40.00 –', 'Acme 30.00 – Seen');
  assertSays(page, 'final.mp4 (final-2)', 'song.mp3 It has no picture.', 'Branded time 1 min 15 s');
  assert.match(page, /href="final%20%231%3F\/report.html"/);
});

test('names stay text everywhere', async () => {
  const text = `"'><script>x</script>`;
  const named = report([brand(text, [[0, 1]]), brand(`${text}2`)], {
    ...{ name: text, profile: text, job_id: text },
    gaps: [{ start: 2, end: 3, reason: text }],
    unlisted: [{ text, seconds: 1, evidence: text, source: 'ocr', exposure_count: 1 }],
    model_usage: [{ ...match.model_usage[0], model: text }],
  });
  const index = indexPage([
    { name: text, folder: `javascript:${text}`, report: named },
    { name: text, error: text },
  ]);
  for (const page of [await pageOf(named), index]) {
    assert.doesNotMatch(page, /<script|"'|href="javascript:/);
    assert.ok(page.includes('&quot;&#39;&gt;&lt;script&gt;'));
  }
});
