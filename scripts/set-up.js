import { readFileSync } from 'node:fs';
import { compile, isCompiled } from './compile.js';
import { install, isInstalled } from './install.js';
import { exclusively } from './lock.js';
import { inProject, say } from './project.js';

function checkNode() {
  const least = JSON.parse(readFileSync(inProject('package.json'), 'utf8')).engines.node.replace('>=', '');
  const [major, minor] = process.versions.node.split('.').map(Number);
  const [leastMajor, leastMinor] = least.split('.').map(Number);
  if ((major - leastMajor || minor - leastMinor) < 0) {
    throw new Error(`Sightline needs Node ${least} or later, and this is ${process.versions.node}.`);
  }
}

/** Installs and builds whatever is missing or out of date. On a failure it says why and ends the process. */
export async function setUp() {
  try {
    checkNode();
    if (isInstalled() && isCompiled()) return;
    await exclusively(inProject('dist', '.lock'), async () => {
      if (!isInstalled()) await install();
      if (!isCompiled()) await compile();
    });
  } catch (error) {
    say(error.message);
    process.exit(1);
  }
}
