import { execFile } from 'node:child_process';
import { writeFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import sharp from 'sharp';
import { lettering, rectangle, svg } from '../../dist/media/drawing.js';
import { parts } from './parts.js';

export const ffmpeg = (...args) =>
  promisify(execFile)(parts.ffmpeg, ['-v', 'error', '-y', ...args.flat()], { maxBuffer: 1 << 28 });

/** A PNG of a sign: light lettering on a dark board, `size` pixels high. */
export function signPicture(
  text,
  size = 32,
  { ink = '#fff', ground = '#14284b', width = Math.round(size * 0.4 * (text.length + 2)) * 2 } = {},
) {
  const height = Math.round(size * 0.8) * 2;
  return sharp(
    svg(width, height, [rectangle(0, 0, width, height, ground), lettering(text, [width / 2, height / 2], size, ink)]),
  )
    .png()
    .toBuffer();
}

export const H264 = ['-c:v', 'libx264', '-preset', 'veryfast', '-pix_fmt', 'yuv420p', '-g', '50'];

/**
 * Makes a clip whose truth is known. Each sign is `{ text | png, from, to, x, y, size }`; `x` and `y` are ffmpeg
 * expressions. `after` is a filter for the finished picture, and `encode` the options of the output.
 */
export async function makeClip(
  path,
  { seconds, signs, rate = 25, size = '640x360', background = 'color=c=0x555a60:', after = 'null', encode = H264 },
) {
  const inputs = ['-f', 'lavfi', '-i', `${background}s=${size}:r=${rate}`];
  const graph = [];
  for (const [
    index,
    { text, png, from = 0, to = seconds, x = '(W-w)/2', y = '(H-h)/2', size, ...style },
  ] of signs.entries()) {
    await writeFile(`${path}.${index}.png`, png ?? (await signPicture(text, size, style)));
    inputs.push('-f', 'image2', '-pattern_type', 'none', '-i', `${path}.${index}.png`);
    graph.push(
      `[${index ? `v${index}` : 0}][${index + 1}]overlay=x='${x}':y='${y}':enable='gte(t,${from})*lt(t,${to})'[v${index + 1}]`,
    );
  }
  graph.push(`[${signs.length ? `v${signs.length}` : 0}]trim=duration=${seconds},${after}`);
  await ffmpeg(inputs, '-filter_complex', graph.join(';'), encode, path);
  return path;
}

/** When each sign of `TIMED_SIGNS` shows. Among them are a swap in place, a short showing, and one that moves. */
export const TIMED_SIGNS = [
  { text: 'Norvia', from: 0.73, to: 3.31, x: 40, y: 60 },
  { text: 'Kestrel', from: 3.31, to: 5.9, x: 40, y: 60, width: 204 },
  { text: 'Brightwell', from: 2.17, to: 3.42, x: 300, y: 200, size: 24 },
  { text: 'Norvia', from: 7.05, to: 9.44, x: '40+90*(t-7)', y: '250-20*(t-7)' },
];

/** The same ten seconds, as different cameras and programs would save them. */
export const TIMED_FORMATS = {
  'plain.mp4': {},
  'busy-ntsc.mkv': { rate: '30000/1001', background: 'testsrc2=' },
  'sixty.mov': { rate: 60 },
  'late-start.ts': { rate: 50, encode: [...H264, '-output_ts_offset', '300'] },
  'film.avi': { rate: 24, encode: ['-c:v', 'mpeg4', '-q:v', '3', '-bf', '2'] },
  'slow.webm': { rate: 15, encode: ['-c:v', 'libvpx', '-deadline', 'realtime', '-b:v', '1M'] },
  'variable.mp4': { rate: 30, after: "select='lt(t,4)+not(mod(n,2))'", encode: [...H264, '-fps_mode', 'vfr'] },
  'interlaced.mpg': {
    rate: 50,
    after: 'interlace',
    encode: ['-c:v', 'mpeg2video', '-q:v', '3', '-bf', '2', '-flags', '+ilme+ildct'],
  },
  'full-hd.mp4': { after: 'scale=1920:1080' },
  'anamorphic.mp4': { after: 'scale=320:360,setsar=2' },
};

/** For each true start and end in `signs`, how far the report's is from it; Infinity where the exposures don't pair up. */
export function edgeErrors(report, signs) {
  return [...new Set(signs.map(({ text }) => text))].flatMap((name) => {
    const truth = signs.filter(({ text }) => text === name);
    const { exposures } = report.brands.find((brand) => brand.name === name);
    if (exposures.length !== truth.length) return [Infinity];
    return truth.flatMap(({ from, to }, index) =>
      [exposures[index].start - from, exposures[index].end - to].map(Math.abs),
    );
  });
}
