import type { z } from 'zod';

/** A fault that the user can mend. Its message is one line that names the cause, and it is never retried. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Node's code of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

/** Parses what a user gave, or throws one line with the place of each fault under `what`. */
export function parseInput<Schema extends z.ZodType>(schema: Schema, value: unknown, what: string): z.output<Schema> {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const faults = result.error.issues.map(
    ({ path, message }) => `${[what, ...path].filter(Boolean).join('.')}: ${message}`,
  );
  throw new InputError(faults.join('; '));
}
