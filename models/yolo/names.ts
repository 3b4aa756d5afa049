import { InputError } from '../../schema/errors.js';

const TEXT = String.raw`'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"`;
const ENTRY = new RegExp(String.raw`\s*(?:(['"]?)(\d+)\1\s*:\s*)?(${TEXT}|\d+)\s*(?:,|$)`, 'gy');
const ESCAPE = /\\(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|.)/g;
const SHORT_ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f' };

function unquote(literal: string): string {
  if (/^\d/.test(literal)) return literal;
  return literal
    .slice(1, -1)
    .replace(ESCAPE, (_, code: string) =>
      code.length > 1 ? String.fromCodePoint(parseInt(code.slice(1), 16)) : (SHORT_ESCAPES[code] ?? code),
    );
}

/** Class names in order, from a Python dict such as `{0: 'ball', 1: "Lay's"}`, a Python list, or either as JSON. */
export function parseNames(text: string): string[] {
  const fault = new InputError("its class names are not a list like {0: 'ball', 1: 'player'}");
  const trimmed = text.trim();
  const isDict = /^\{.*\}$/s.test(trimmed);
  if (!isDict && !/^\[.*\]$/s.test(trimmed)) throw fault;
  const body = trimmed.slice(1, -1).trim();
  const entries = [...body.matchAll(ENTRY)];
  if (entries.length === 0 || entries.reduce((sum, [entry]) => sum + entry.length, 0) !== body.length) throw fault;

  const names = new Array<string>(entries.length);
  entries.forEach(([, , key, literal], position) => {
    const index = isDict ? Number(key) : position;
    if (isDict !== (key !== undefined) || index >= names.length || index in names) throw fault;
    names[index] = unquote(literal);
  });
  return names;
}
