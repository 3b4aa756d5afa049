import type { Piece, Probe } from '../schema/media.js';
import type { Chunk } from '../schema/requests/media.js';
import type { Ffmpeg } from './ffmpeg.js';
import { type Packet, scanPackets } from './packets.js';
import { findJson, type Location, type ObjectStore } from './store.js';

/** Seconds from the first frame of the source. */
export interface Span {
  start: number;
  end: number;
}

/** Written once a chunk is stored. The piece lasts until the next chunk's first frame, so no clock drifts. */
export interface ChunkRecord {
  chunk: Chunk;
  piece: Piece;
}

export const chunkKey = (jobId: string, sequence: number): string =>
  `chunks/${jobId}/chunk_${String(sequence).padStart(4, '0')}.mp4`;

export const recordKey = (key: string): string => key.replace(/^chunks/, 'chunk-records').replace(/mp4$/, 'json');

/** Undefined unless the key is that of a stored chunk. */
export async function findChunk(store: ObjectStore, key: string): Promise<ChunkRecord | undefined> {
  const isChunk = /^chunks\/[\da-f-]{36}\/chunk_\d{4,5}\.mp4$/.test(key) && (await store.head(key));
  return isChunk ? findJson<ChunkRecord>(store, recordKey(key)) : undefined;
}

const toMicros = (seconds: number) => Math.round(seconds * 1e6) / 1e6;

/** Containers round timestamps, so a frame this much before a cut counts as on it. */
export const CUT_SLACK_SECONDS = 0.001;

/**
 * Starts a span at the first frame from each multiple of `chunkSeconds`. A stretch without a frame stays with the
 * frame that is on screen during it. `frameTimes` are sorted, and the first is that of the first frame that can be shown.
 */
export function spansOf(frameTimes: number[], duration: number, chunkSeconds: number): Span[] {
  const slotOf = (seconds: number) => Math.floor((seconds + CUT_SLACK_SECONDS) / chunkSeconds);
  const cuts = frameTimes.filter(
    (time, index) => index > 0 && time > 0 && time < duration && slotOf(time) > slotOf(frameTimes[index - 1]),
  );
  const edges = [0, ...cuts, duration].map(toMicros);
  return edges.slice(1).map((end, index) => ({ start: edges[index], end }));
}

/** Reads the time of every frame, without decoding. */
export async function planSpans(
  ffmpeg: Ffmpeg,
  input: Location,
  probe: Probe,
  chunkSeconds: number,
  signal?: AbortSignal,
): Promise<Span[]> {
  const packets: Packet[] = [];
  const scan = await scanPackets(ffmpeg, input, true, signal, (packet) => packets.push(packet));
  const timeOf = (packet: Packet) =>
    scan.decodeTimes ? packet.decodeSeconds - packets[0].decodeSeconds : packet.seconds - probe.origin;
  // What comes before the first key frame can't be shown, unless an edit list has hidden that key frame.
  const firstKey = probe.format === 'mov' ? undefined : packets.find(({ key }) => key);
  const times = packets.map(timeOf).filter((time) => !firstKey || time >= timeOf(firstKey));
  const duration = probe.clock_jumps ? scan.endSeconds - probe.origin : probe.duration;
  return spansOf(
    times.sort((a, b) => a - b),
    duration,
    chunkSeconds,
  );
}
