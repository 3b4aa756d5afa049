/** A stand-in for a command: holds a stack, prints it, and releases it when a line arrives. */
import { once } from 'node:events';
import { startStack } from '../../dist/infra/stack.js';

const [settings, temporalCli] = JSON.parse(process.argv[2]);
process.on('SIGINT', () => console.log('{"interrupted":true}'));
const stack = await startStack(settings, temporalCli);
console.log(JSON.stringify(stack));
await once(process.stdin, 'data');
await stack.release();
process.exit();
