import { mkdir, writeFile } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { edgeErrors, makeClip, TIMED_FORMATS, TIMED_SIGNS } from '../test/support/clips.js';
import { reportsOf, seenIn } from '../test/support/command.js';
import { sharedMedia } from '../test/support/shared.js';
import { score } from './peer.js';
import { scoreSquash, writeSquashList } from './squash.js';
import { table } from './table.js';

export async function accuracy({ folder, flags }) {
  const out = join(folder, 'out');
  const inputs = ['clips', 'stills'].map((set) => sharedMedia(`sports/${set}`));
  await reportsOf(join(folder, 'home'), [
    ...inputs,
    '--brands',
    sharedMedia('sports/brands.csv'),
    '--out',
    out,
    ...flags,
  ]);
  const { clips, stills, faults } = await score(out);
  table('Accuracy', [
    ['Set', 'Recall', 'Precision'],
    ['clips', clips.recall, clips.precision],
    ['stills', stills.recall, stills.precision],
  ]);
  console.log(`\n${faults.join('\n')}`);
}

export async function timing({ folder, flags }) {
  const clips = [];
  for (const [name, format] of Object.entries(TIMED_FORMATS)) {
    clips.push(await makeClip(join(folder, name), { seconds: 10, signs: TIMED_SIGNS, ...format }));
  }
  await writeFile(join(folder, 'brands.txt'), [...new Set(TIMED_SIGNS.map(({ text }) => text))].join('\n'));
  const reports = await reportsOf(join(folder, 'home'), [
    ...clips,
    '--brands',
    join(folder, 'brands.txt'),
    '--out',
    join(folder, 'out'),
    ...flags,
  ]);
  const rows = reports.map((report) => {
    const errors = edgeErrors(report, TIMED_SIGNS);
    return [
      report.source.name,
      (errors.reduce((sum, error) => sum + error) / errors.length).toFixed(3),
      Math.max(...errors).toFixed(3),
    ];
  });
  table('Start and end of an exposure, on generated clips', [['Clip', 'Mean error (s)', 'Worst (s)'], ...rows]);
}

export async function logos({ folder, flags, everyRule }) {
  const rows = [];
  for (const rule of everyRule ? ['median', 'upper_quartile', 'largest'] : ['median']) {
    await mkdir(join(folder, rule));
    const setup = await writeSquashList(join(folder, rule), rule);
    const args = [sharedMedia('sports/squash/images'), '--brands', setup.list, '--out', join(folder, 'out'), ...flags];
    const reports = await reportsOf(join(folder, 'home'), args);
    const found = new Map(
      reports.map((report) => [parse(report.source.name).name, new Set(seenIn(report).map(({ name }) => name))]),
    );
    const result = scoreSquash(setup, found);
    rows.push([rule, result.recall.toFixed(3), result.precision.toFixed(3), result.right, result.missed, result.false]);
  }
  table('Logos on the squash frames, from one crop each', [
    ['Crop', 'Recall', 'Precision', 'Right', 'Missed', 'False'],
    ...rows,
  ]);
}
