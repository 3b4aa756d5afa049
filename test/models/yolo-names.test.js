import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { parseNames } from '../../dist/models/yolo/names.js';
import { InputError } from '../../dist/schema/errors.js';
import { holds } from '../support/property.js';

/** A string as Python's `repr` writes it. */
function repr(text) {
  const quote = text.includes("'") && !text.includes('"') ? '"' : "'";
  const escape = (character) => {
    const short = { '\n': 'n', '\r': 'r', '\t': 't', '\\': '\\', [quote]: quote }[character];
    if (short) return `\\${short}`;
    if (character === ' ' || !/[\p{C}\p{Z}]/u.test(character)) return character;
    const code = character.codePointAt(0);
    const [letter, digits] = code < 0x100 ? ['x', 2] : code < 0x10000 ? ['u', 4] : ['U', 8];
    return `\\${letter}${code.toString(16).padStart(digits, '0')}`;
  };
  return quote + [...text].map(escape).join('') + quote;
}

const syntax = fc.string({ unit: fc.constantFrom(...`'"\\,:{}[] 01xuU\n`) });
const names = fc.array(fc.oneof(syntax, fc.string({ unit: 'binary' })), { minLength: 1 });

test('any names come back from a Python dict, a Python list and JSON', () => {
  holds(
    fc.property(names, (names) => {
      const entries = names.map((name, index) => `${index}: ${repr(name)}`);
      assert.deepEqual(parseNames(`{${entries.join(', ')}}`), names);
      assert.deepEqual(parseNames(`{${entries.reverse().join(',\n')},\n}`), names);
      assert.deepEqual(parseNames(`[${names.map(repr).join(', ')}]`), names);
      assert.deepEqual(parseNames(JSON.stringify({ ...names })), names);
    }),
  );
});

test('any other text gives names or an InputError', () => {
  holds(
    fc.property(fc.constantFrom('{}', '[]', '  '), syntax, ([open, close], body) => {
      try {
        assert.ok([...parseNames(open + body + close)].every((name) => typeof name === 'string'));
      } catch (error) {
        assert.ok(error instanceof InputError, error);
      }
    }),
    1000,
  );
});

test('a name may be a number', () => assert.deepEqual(parseNames(`{0: 7, 1: "Lay's"}`), ['7', "Lay's"]));

test('gaps, repeats and broken text are refused', () => {
  for (const text of ['', '{}', "{1: 'a'}", "{0: 'a', 0: 'b'}", "{0: 'a' 1: 'b'}", "{0: 'a}", "{'a'}", "[0: 'a']"]) {
    assert.throws(() => parseNames(text), InputError, text);
  }
});
