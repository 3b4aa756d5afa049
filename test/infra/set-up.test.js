import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { scratchFolder } from '../support/scratch.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const MAIN = 'console.log(JSON.stringify({ args: process.argv.slice(2) as string[], cwd: process.cwd() }));';

/** The real scripts around a tiny project, whose one package is a local link to the compiler. */
function smallProject() {
  const root = realpathSync(scratchFolder());
  const write = (name, content) => {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), typeof content === 'string' ? content : JSON.stringify(content));
  };
  for (const name of ['scripts', '.npmrc']) cpSync(join(ROOT, name), join(root, name), { recursive: true });
  const { scripts, engines } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const devDependencies = { typescript: 'file:compiler' };
  write('package.json', { name: 'small', type: 'module', engines, scripts, devDependencies });
  write('package-lock.json', {
    lockfileVersion: 3,
    packages: {
      '': { devDependencies },
      compiler: { name: 'typescript', version: '1.0.0', dev: true },
      'node_modules/typescript': { resolved: 'compiler', link: true },
    },
  });
  write('compiler/package.json', { name: 'typescript', version: '1.0.0' });
  write('compiler/bin/tsc', `require(${JSON.stringify(join(ROOT, 'node_modules/typescript/bin/tsc'))});`);
  const compilerOptions = { module: 'nodenext', lib: ['es5'], types: [], rootDir: '.', outDir: 'dist' };
  write('tsconfig.json', { compilerOptions, include: ['cli'] });
  write('scripts/bundle-workflows.js', "console.log('bundling');");
  write('cli/main.ts', MAIN);
  const env = {
    PATH: process.env.PATH,
    HOME: root,
    NODE_ENV: 'production',
    npm_config_offline: 'true',
    npm_config_update_notifier: 'false',
  };
  const start = (...args) => promisify(execFile)('npm', ['start', '--', ...args], { cwd: join(root, 'cli'), env });
  return { root, write, start };
}

test('npm start sets up once, on standard error, and runs the command where it was typed', async () => {
  const { root, write, start } = smallProject();
  write('cli/old.ts', 'export {};');
  const cold = await Promise.all([start('a b', '--json'), start('a b', '--json')]);
  for (const { stdout } of cold)
    assert.deepEqual(JSON.parse(stdout), { args: ['a b', '--json'], cwd: join(root, 'cli') });
  const chatter = cold.map(({ stderr }) => stderr).join('');
  assert.deepEqual(chatter.match(/Installing|Building|bundling/g), ['Installing', 'Building', 'bundling']);
  assert.equal((await start()).stderr, '');

  assert.equal(existsSync(join(root, 'dist/cli/old.js')), true);
  rmSync(join(root, 'cli/old.ts'));
  write('cli/main.ts', "console.log('changed'); process.exitCode = 3;");
  await assert.rejects(start(), { code: 3, stdout: 'changed\n', stderr: 'Building…\nbundling\n' });
  assert.equal(existsSync(join(root, 'dist/cli/old.js')), false);
});

test("a failed install shows npm's own error", async () => {
  const { write, start } = smallProject();
  write('package-lock.json', { lockfileVersion: 3, packages: { '': {} } });
  await assert.rejects(start(), { code: 1, stdout: '', stderr: /in sync[^]*Could not install the packages/ });
});
