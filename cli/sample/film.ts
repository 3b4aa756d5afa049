import { appendFile, copyFile, rename } from 'node:fs/promises';
import { join } from 'node:path';
import type { Ffmpeg } from '../../media/ffmpeg.js';
import { decodePicture, encodeJpeg } from '../../media/picture.js';
import { withScratch } from '../../media/scratch.js';
import { cut, paste } from '../../media/warp.js';
import { drawBanner, drawScoreboard, drawStadium, STADIUM } from './stadium.js';

/** One sponsor on the boards is left off this list, and one on the list is never shown. */
export const SAMPLE_LIST =
  'name,aliases\nNorvia,\nKestrel Air,\nBrightwell,\nTundra Cola,\nPellucid,\nHalcyon Bank,Halcyon\nOakmere,\n';

const VIEW = { width: 1280, height: 720 };
const [RATE, SECONDS, BOARDS_CHANGE] = [25, 12, 7];
const BANNER = { from: 3, to: 6 };

/** Films the stadium: the camera pans from end to end, the boards change once, and a banner comes and goes. */
export async function filmSample(ffmpeg: Ffmpeg, target: string): Promise<void> {
  const [before, after, banner] = await Promise.all(
    [
      drawStadium(['norvia', 'kestrel', 'norvia', 'brightwell', 'kestrel', 'quillon', 'norvia', 'brightwell']),
      drawStadium(['tundra', 'tundra', 'norvia', 'tundra', 'tundra', 'quillon', 'norvia', 'pellucid']),
      drawBanner(),
    ].map((drawing) => decodePicture(drawing)),
  );
  const scoreboards = await Promise.all(
    Array.from({ length: SECONDS }, (_, second) => decodePicture(drawScoreboard(second))),
  );
  await withScratch(async (folder) => {
    for (let index = 0; index < RATE * SECONDS; index++) {
      const seconds = index / RATE;
      const left = Math.round(((STADIUM.width - VIEW.width) * (1 - Math.cos((Math.PI * seconds) / SECONDS))) / 2);
      const frame = cut(seconds < BOARDS_CHANGE ? before : after, left, 0, VIEW);
      paste(frame, scoreboards[Math.floor(seconds)], 48, 32);
      if (seconds >= BANNER.from && seconds < BANNER.to) paste(frame, banner, 430, 616);
      await appendFile(join(folder, 'frames'), await encodeJpeg(frame, 90));
    }
    const options = ['-c:v', 'libx264', '-preset', 'superfast', '-pix_fmt', 'yuv420p', '-movflags', '+faststart'];
    const outputs = [{ target: join(folder, 'sample.mp4'), options }];
    await ffmpeg.run({
      input: join(folder, 'frames'),
      format: 'mjpeg',
      inputOptions: ['-framerate', String(RATE)],
      outputs,
    });
    await copyFile(outputs[0].target, `${target}.${process.pid}`);
    await rename(`${target}.${process.pid}`, target);
  });
}
