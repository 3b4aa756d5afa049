import { execFile } from 'node:child_process';
import { accessSync, constants } from 'node:fs';
import { delimiter, isAbsolute, join } from 'node:path';
import { promisify } from 'node:util';
import type { Part } from '../../schema/parts.js';

type Program = NonNullable<Part['program']>;

export const executableName = (name: string) => (process.platform === 'win32' ? `${name}.exe` : name);

export function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** Every program of that name on PATH, in order. Relative entries are left out: they follow the working folder. */
export function programsOnPath(name: string, env: NodeJS.ProcessEnv): string[] {
  const folders = new Set((env.PATH ?? '').split(delimiter).filter(isAbsolute));
  return [...folders].map((folder) => join(folder, executableName(name))).filter(isExecutable);
}

/** Undefined when the program does not run, or does not tell a version. */
export async function versionOf(path: string, program: Program): Promise<string | undefined> {
  try {
    const { stdout } = await promisify(execFile)(path, [program.versionFlag], { timeout: 20_000 });
    return program.versionPattern.exec(stdout)?.[1];
  } catch {
    return undefined;
  }
}

export function isAtLeast(version: string, minimum: string): boolean {
  const numbers = version.split('.').map(Number);
  const differences = minimum.split('.').map((least, place) => (numbers[place] ?? 0) - Number(least));
  return (differences.find((difference) => difference !== 0) ?? 0) >= 0;
}
