import type { PartProgress } from '../schema/parts.js';

const BAR_WIDTH = 20;

let shown = { topic: '', tenth: -1, onScreen: false };

/** Names and text from a video may hold control characters, which a terminal would obey. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, ' ');

export function clearProgress(): void {
  if (shown.onScreen) process.stderr.write('\r\x1b[K');
  shown.onScreen = false;
}

/** One line for the person at the terminal, on standard error. */
export function say(line: string): void {
  clearProgress();
  process.stderr.write(`${printable(line)}\n`);
}

/** One line of the command's result, on standard output. */
export function print(line = ''): void {
  clearProgress();
  process.stdout.write(`${printable(line)}\n`);
}

export function formatTime(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 90 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** Redraws the bar on a terminal. In a log it adds a line when the topic changes, and at each tenth. */
export function showProgress(topic: string, share: number, remark = ''): void {
  const percent = `${String(Math.floor(share * 100)).padStart(3)}%`;
  const tenth = Math.floor(share * 10);
  if (process.stderr.isTTY) {
    const filled = Math.round(share * BAR_WIDTH);
    const line = `${'█'.repeat(filled)}${'░'.repeat(BAR_WIDTH - filled)} ${percent}  ${remark ? `${remark}  ` : ''}${topic}`;
    process.stderr.write(`\r\x1b[K${printable(line).slice(0, (process.stderr.columns || 80) - 1)}`);
  } else if (topic !== shown.topic || tenth !== shown.tenth) {
    say(`${percent}  ${topic}${remark && `  (${remark})`}`);
  }
  shown = { topic, tenth, onScreen: process.stderr.isTTY };
}

export function showDownload({ name, doneBytes, totalBytes }: PartProgress): void {
  showProgress(
    `fetching ${name}`,
    totalBytes && Math.min(1, doneBytes / totalBytes),
    `${(doneBytes / 1e6).toFixed(0)} MB`,
  );
}
