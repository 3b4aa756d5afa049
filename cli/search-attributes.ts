import type { Client, Connection } from '@temporalio/client';
import { SEARCH_ATTRIBUTES } from '../workflows/start-options.js';

const KEYWORD = 2;

/** Adds those that the namespace lacks. A server may forbid that, and jobs then run without them. */
export async function registerSearchAttributes({ connection, options: { namespace } }: Client): Promise<boolean> {
  const { operatorService } = connection as Connection;
  const missing = async () => {
    const { customAttributes } = await operatorService.listSearchAttributes({ namespace });
    return Object.values(SEARCH_ATTRIBUTES).filter(({ name }) => !(name in customAttributes));
  };
  try {
    const searchAttributes = Object.fromEntries((await missing()).map(({ name }) => [name, KEYWORD]));
    if (Object.keys(searchAttributes).length > 0)
      await operatorService.addSearchAttributes({ namespace, searchAttributes });
    return true;
  } catch {
    return false;
  }
}
