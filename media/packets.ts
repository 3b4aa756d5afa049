import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { type Ffmpeg, FfmpegError, isComplaint } from './ffmpeg.js';
import { withScratch } from './scratch.js';
import type { Location } from './store.js';

export interface PacketScan {
  /** The file's own clock, in seconds. */
  firstSeconds: number;
  endSeconds: number;
  frameSeconds: number;
  /** Some packets have only a decoding time, which runs ahead of the time at which they are shown. */
  decodeTimes: boolean;
  clockJumps: boolean;
  complaints: number;
}

export interface Packet {
  seconds: number;
  decodeSeconds: number;
  key: boolean;
}

const KEY_FLAG = 1;
const DISCARD_FLAG = 4;
const NO_TIME = -9e18;

async function* readPackets(path: string) {
  let tick = 0;
  for await (const line of createInterface({ input: createReadStream(path) })) {
    const base = /^#tb 0: (\d+)\/(\d+)/.exec(line);
    if (base) tick = Number(base[1]) / Number(base[2]);
    if (line.startsWith('#')) continue;
    const [, dts, pts, length] = line.split(',', 4).map(Number);
    yield { dts, pts, length, tick, flags: Number(/F=(0x\w+)/.exec(line)?.[1] ?? KEY_FLAG) };
  }
}

/** Reads the times of all picture packets, without decoding. Headers often lack a duration, or include the sound's. */
export function scanPackets(
  ffmpeg: Ffmpeg,
  path: Location,
  keepClock: boolean,
  signal?: AbortSignal,
  onPacket?: (packet: Packet) => void,
): Promise<PacketScan> {
  return withScratch(async (cwd) => {
    const scan = { firstSeconds: Infinity, decodeTimes: false, clockJumps: false, complaints: 0 };
    await ffmpeg.run({
      input: path,
      inputOptions: keepClock ? ['-copyts'] : [],
      outputs: [{ target: 'packets', options: ['-map', '0:V:0', '-c', 'copy', '-copyinkf', '-f', 'framecrc'] }],
      onLog: (line) => {
        if (isComplaint(line)) scan.complaints++;
        // The muxer holds times from running backwards, and says how far they would have.
        const [, previous, current] = /Non-monotonic DTS; previous: (-?\d+), current: (-?\d+)/.exec(line.text) ?? [];
        if (Number(previous) - Number(current) > 90_000) scan.clockJumps = true;
      },
      cwd,
      signal,
    });

    const steps = new Map<number, number>();
    let [lastDts, last, lastLength] = [NaN, -Infinity, 0];
    for await (const { dts, pts, length, tick, flags } of readPackets(`${cwd}/packets`)) {
      if (dts > lastDts) steps.set((dts - lastDts) * tick, (steps.get((dts - lastDts) * tick) ?? 0) + 1);
      if ((dts - lastDts) * tick > 600) scan.clockJumps = true;
      lastDts = dts;
      if (flags & DISCARD_FLAG) continue;
      scan.decodeTimes ||= pts < NO_TIME;
      const seconds = (pts < NO_TIME ? dts : pts) * tick;
      onPacket?.({ seconds, decodeSeconds: dts * tick, key: (flags & KEY_FLAG) !== 0 });
      scan.firstSeconds = Math.min(scan.firstSeconds, seconds);
      if (seconds > last) [last, lastLength] = [seconds, length * tick];
    }
    const [usual] = [...steps].sort((a, b) => b[1] - a[1]);
    const frameSeconds = usual ? usual[0] : lastLength || 0.04;
    // Some containers give every packet a length of one tick.
    return { ...scan, frameSeconds, endSeconds: last + (lastLength > 0.002 ? lastLength : frameSeconds) };
  });
}

/**
 * How much later a change would show, at worst, if the frames that no other frame needs were left undecoded. Null where
 * ffmpeg can't tell them apart without decoding.
 */
export function measureSkipLag(ffmpeg: Ffmpeg, path: Location, signal?: AbortSignal): Promise<number | null> {
  return withScratch(async (cwd) => {
    const options = ['-map', '0:V:0', '-c', 'copy', '-f', 'framecrc'];
    const outputs = [
      { target: 'all', options },
      { target: 'needed', options: [...options, '-bsf:v', 'filter_units=discard=nonref'] },
    ];
    try {
      await ffmpeg.run({ input: path, inputOptions: ['-copyts'], outputs, cwd, signal });
    } catch (error) {
      if (error instanceof FfmpegError && !error.killed) return null;
      throw error;
    }
    const timesIn = async (name: string) => {
      const times: number[] = [];
      for await (const { pts, tick } of readPackets(`${cwd}/${name}`)) times.push(pts * tick);
      return Float64Array.from(times).sort();
    };
    const [all, needed] = await Promise.all([timesIn('all'), timesIn('needed')]);
    let [lag, next] = [0, 0];
    for (const seconds of all) {
      while (needed[next] < seconds) next++;
      lag = Math.max(lag, needed[next] - seconds);
    }
    return all[0] > NO_TIME / 1e6 && lag > 0 ? lag : null;
  });
}
