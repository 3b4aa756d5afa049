import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Ffmpeg } from '../../media/ffmpeg.js';
import { readSettings } from '../../schema/settings.js';
import { ensureParts } from '../parts.js';
import { sponsors } from '../sponsors/command.js';
import { clearProgress, say, showDownload } from '../terminal.js';
import { filmSample, SAMPLE_LIST } from './film.js';

export async function sample(out: string): Promise<number> {
  const settings = readSettings();
  const folder = join(settings.home, 'sample');
  const [video, brands] = [join(folder, 'sample-match.mp4'), join(folder, 'brands.csv')];
  if (!existsSync(video)) {
    const parts = await ensureParts(settings, showDownload).finally(clearProgress);
    say('Drawing a sample match.');
    await mkdir(folder, { recursive: true });
    await filmSample(new Ffmpeg(parts.ffmpeg), video);
  }
  await writeFile(brands, SAMPLE_LIST);
  const status = await sponsors([video], { brands, out, spotPrice: '12000' });
  if (status === 0) say('For a match of your own: npm start -- sponsors match.mp4 --brands brands.csv');
  return status;
}
