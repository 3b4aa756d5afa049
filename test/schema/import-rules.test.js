import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Linter } from 'eslint';
import tseslint from 'typescript-eslint';
import config from '../../eslint.config.js';

const { plugins } = config.find((entry) => entry.plugins?.sightline);
const only = {
  files: ['**/*.ts'],
  plugins: { sightline: plugins.sightline },
  languageOptions: { parser: tseslint.parser },
  rules: { 'sightline/imports': 'error' },
};
const faults = (file, code) =>
  new Linter().verify(code, only, `${process.cwd()}/${file}`).map(({ message }) => message);

test('the linter holds the arrows between folders, and each tool to its owner', () => {
  assert.deepEqual(faults('media/a.ts', "import '../db/jobs.js';"), ['media/ may not import db/.']);
  assert.deepEqual(faults('schema/stages/a.ts', "await import('../../cli/main.js');"), [
    'schema/ may not import cli/.',
  ]);
  assert.deepEqual(faults('workflows/a.ts', "import { a } from '../activities/a.js';"), [
    'workflows/ may not import activities/.',
  ]);
  assert.deepEqual(faults('workflows/a.ts', "import type { A } from '../activities/a.js';"), []);
  assert.match(faults('workflows/a.ts', "import 'node:fs';")[0], /deterministic/);
  assert.deepEqual(faults('media/a.ts', "import 'fluent-ffmpeg';"), ['Only media/ffmpeg.ts may import fluent-ffmpeg.']);
});
