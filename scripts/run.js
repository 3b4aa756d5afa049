/** Sets up, then becomes the module that the first argument names, in the folder where the user typed the command. */
import { pathToFileURL } from 'node:url';
import { inProject } from './project.js';
import { setUp } from './set-up.js';

await setUp();
const main = inProject(process.argv[2]);
process.argv.splice(1, 2, main);
process.chdir(process.env.INIT_CWD ?? '.');
await import(pathToFileURL(main).href);
