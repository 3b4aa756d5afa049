import { Client, Connection } from '@temporalio/client';
import { type Database, openDatabase } from '../db/database.js';
import type { Stack } from '../infra/stack.js';
import { connectionOptions } from '../infra/temporal-connection.js';
import { InputError, messageOf } from '../schema/errors.js';
import type { Settings } from '../schema/settings.js';

/** A refused connection to several addresses has no message of its own. */
const causeOf = (error: unknown) => messageOf(error instanceof AggregateError ? error.errors[0] : error).split('\n')[0];

export async function connectDatabase(
  settings: Settings,
  { databaseUrl }: Pick<Stack, 'databaseUrl'>,
): Promise<Database> {
  try {
    return await openDatabase(databaseUrl);
  } catch (error) {
    const which = settings.databaseUrl ? 'DATABASE_URL: the database' : 'The embedded database';
    throw new InputError(`${which} can't be used (${causeOf(error)})`);
  }
}

export async function connectTemporal(
  settings: Settings,
  { temporalAddress }: Pick<Stack, 'temporalAddress'>,
): Promise<Client> {
  const { namespace } = settings.temporal;
  const connection = Connection.lazy({ ...connectionOptions(settings, temporalAddress), connectTimeout: '5 seconds' });
  try {
    await connection.ensureConnected().catch((error: unknown) => {
      throw new InputError(
        `${settings.temporal.address ? 'TEMPORAL_ADDRESS: ' : ''}no Temporal server answers at ${temporalAddress} (${causeOf(error)})`,
      );
    });
    await connection.workflowService.describeNamespace({ namespace }).catch((error: unknown) => {
      throw new InputError(`TEMPORAL_NAMESPACE: "${namespace}" can't be used (${causeOf(error)})`);
    });
  } catch (error) {
    await connection.close();
    throw error;
  }
  return new Client({ connection, namespace });
}
