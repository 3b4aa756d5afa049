import { readdir, stat } from 'node:fs/promises';
import { extname, join, parse, resolve } from 'node:path';

/** What is taken from a folder. A file that is named directly is judged by its content alone. */
const VISUAL =
  /^\.(mp4|m4v|mov|mkv|webm|avi|flv|wmv|asf|ts|mts|m2ts|mxf|mpg|mpeg|vob|ogv|3gp|dv|gif|jpe?g|png|webp|avif|tiff?|bmp)$/i;
const SOUND = /^\.(mp3|wav|flac|aac|ogg|m4a)$/i;

export interface Input {
  path: string;
  /** Its folder under `--out`. */
  folder: string;
  /** Why it can't be used, where that is already known. */
  error?: string;
}

const isFolder = (path: string) =>
  stat(path).then(
    (stats) => stats.isDirectory(),
    () => false,
  );

async function filesIn(folder: string, out: string, notice: (line: string) => void): Promise<string[]> {
  const files: string[] = [];
  const entries = (await readdir(folder, { withFileTypes: true })).filter(({ name }) => !name.startsWith('.'));
  if (entries.some(({ name }) => name === 'report.json')) return []; // Its pictures are an earlier run's evidence.
  for (const entry of entries.sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }))) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) files.push(...(resolve(path) === out ? [] : await filesIn(path, out, notice)));
    else if (VISUAL.test(extname(path))) files.push(path);
    else if (SOUND.test(extname(path))) notice(`${path}: left out, as the file has no picture, only sound`);
  }
  return files;
}

/** Names each input's folder after its file. A repeat gets a suffix, also where only the letter case differs. */
export function folderNames(paths: readonly string[]): string[] {
  const taken = new Set(['', '.', '..', 'index.html', 'summary.csv']);
  return paths.map((path) => {
    const stem = parse(path).name;
    let name = stem;
    for (let count = 2; taken.has(name.normalize().toLowerCase()); count++) name = `${stem}-${count}`;
    taken.add(name.normalize().toLowerCase());
    return name;
  });
}

/** The files that the arguments stand for, with folders opened at any depth. */
export async function listInputs(
  args: readonly string[],
  out: string,
  notice: (line: string) => void,
): Promise<Input[]> {
  const found: Omit<Input, 'folder'>[] = [];
  for (const path of args) {
    if (!(await isFolder(path))) {
      found.push({ path });
      continue;
    }
    const files = await filesIn(path, resolve(out), notice).catch(() => undefined);
    if (files?.length) found.push(...files.map((file) => ({ path: file })));
    else found.push({ path, error: files ? 'the folder holds no video or picture' : "the folder can't be read" });
  }
  const folders = folderNames(found.map(({ path }) => path));
  return found.map((input, index) => ({ ...input, folder: folders[index] }));
}
