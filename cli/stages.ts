import { z } from 'zod';
import { STAGES } from '../activities/registry.js';
import { BUILT_IN_PROFILES } from '../profiles/index.js';
import { print } from './terminal.js';

/** The reference for `--profile` and `--set`, straight from the schemas. */
export function listStages(): void {
  print('Profiles');
  for (const { name, description } of BUILT_IN_PROFILES) print(`  ${name}: ${description}`);
  for (const { name, queue, description, config } of STAGES.values()) {
    print();
    print(`${name} (${queue} queue): ${description}`);
    const defaults = config.parse({}) as Record<string, unknown>;
    for (const [key, schema] of Object.entries(z.toJSONSchema(config, { io: 'input' }).properties ?? {})) {
      print(
        `  ${key}=${JSON.stringify(defaults[key])}  ${(typeof schema === 'object' && schema.description) || ''}`.trimEnd(),
      );
    }
  }
}
