import type { Gap } from '../schema/report.js';

/** What a decoder reported, in order: a frame, or a complaint. Times are on the timeline's clock. */
export type DecodeEvent = { seconds: number; key: boolean } | 'complaint';

export interface DecodeFacts {
  /** The stretch of the timeline that the file fills. */
  startSeconds: number;
  endSeconds: number;
  frameSeconds: number;
  /** The format never holds a frame on screen, so missing frames are damage even when nothing complains. */
  steadyRate: boolean;
  /** The decoder began at the file's start, and went on to its end. */
  fromStart: boolean;
  toEnd: boolean;
}

/** Decoding runs ahead of showing, so a complaint comes up to this many frames from the frames that it is about. */
const COMPLAINT_REACH = 32;

/**
 * The stretches with no trustworthy picture. A hole in the timestamps alone is a held frame of a variable-rate video.
 * A hole beside a complaint is damage, and lasts until the next key frame, since the frames up to it build on lost ones.
 */
export function findDamage(events: readonly DecodeEvent[], facts: DecodeFacts): Gap[] {
  const frames: { seconds: number; key: boolean }[] = [];
  const complaints: number[] = [];
  for (const event of events) {
    if (event !== 'complaint') frames.push(event);
    else if (complaints.at(-1) !== frames.length) complaints.push(frames.length);
  }
  const { startSeconds, endSeconds, frameSeconds } = facts;
  if (frames.length === 0) return [{ start: startSeconds, end: endSeconds, reason: 'damaged video data' }];

  const holeSeconds = Math.max(0.25, frameSeconds * 4.5);
  const suspect = (index: number) =>
    facts.steadyRate || complaints.some((at) => Math.abs(at - index) <= COMPLAINT_REACH);
  const gaps: Gap[] = [];
  if (facts.fromStart && frames[0].seconds - startSeconds > 0.2) {
    gaps.push({
      start: startSeconds,
      end: frames[0].seconds,
      reason: 'no frame can be decoded before the first key frame',
    });
  }
  for (let index = 1; index < frames.length; index++) {
    const before = frames[index - 1].seconds;
    if (frames[index].seconds - before <= holeSeconds || !suspect(index)) continue;
    while (index < frames.length && !frames[index].key) index++;
    gaps.push({
      start: before + frameSeconds,
      end: frames[index]?.seconds ?? endSeconds,
      reason: 'damaged video data',
    });
  }
  const last = frames[frames.length - 1].seconds;
  if (facts.toEnd && endSeconds - last > holeSeconds && suspect(frames.length) && gaps.at(-1)?.end !== endSeconds) {
    gaps.push({ start: last + frameSeconds, end: endSeconds, reason: 'the file is cut short or damaged' });
  }
  return gaps;
}
