/**
 * Split stages compute and store their results in blocks of this length, on a grid that starts at 0. A time range is
 * a whole number of blocks, so no result depends on how a stage was split.
 */
export const BLOCK_SECONDS = 4;

export const blockCount = (durationSeconds: number): number =>
  Math.max(1, Math.ceil(durationSeconds / BLOCK_SECONDS - 1e-6));
