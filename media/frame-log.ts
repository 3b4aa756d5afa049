import type { LogLine } from './ffmpeg.js';

/** Puts timestamps in microseconds and logs each frame. */
export const LOG_FRAMES = 'settb=AVTB,showinfo=checksum=0';

export interface FrameInfo {
  seconds: number;
  width: number;
  height: number;
  /** A pixel's width over its height. */
  pixelAspect: number;
  interlaced: boolean;
  key: boolean;
}

const FRAME = /^n: *\d+ pts: *(-?\d+) .* sar:(\d+)\/(\d+) s:(\d+)x(\d+) i:(\w) iskey:(\d)/;

export function parseFrame({ from, text }: LogLine): FrameInfo | undefined {
  const match = from.startsWith('Parsed_showinfo') && FRAME.exec(text);
  if (!match) return undefined;
  const [pts, sarWidth, sarHeight, width, height] = match.slice(1, 6).map(Number);
  return {
    seconds: pts / 1e6,
    width,
    height,
    pixelAspect: sarWidth && sarHeight ? sarWidth / sarHeight : 1,
    interlaced: match[6] !== 'P',
    key: match[7] === '1',
  };
}
