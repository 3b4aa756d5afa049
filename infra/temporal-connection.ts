import { readFileSync } from 'node:fs';
import { codeOf, InputError } from '../schema/errors.js';
import type { Settings } from '../schema/settings.js';

export interface TemporalConnectionOptions {
  address: string;
  tls:
    | false
    | { serverNameOverride?: string; serverRootCACertificate?: Buffer; clientCertPair?: { crt: Buffer; key: Buffer } };
  apiKey: string | undefined;
}

function readPem(setting: string, path: string | undefined): Buffer | undefined {
  try {
    return path ? readFileSync(path) : undefined;
  } catch (error) {
    throw new InputError(`${setting}: cannot read ${path} (${codeOf(error)}).`);
  }
}

/**
 * For both `Connection.connect` and `NativeConnection.connect`. An API key or any TLS setting turns TLS on, unless
 * `TEMPORAL_TLS=0`. The embedded server takes neither, so they count only along with `TEMPORAL_ADDRESS`.
 */
export function connectionOptions({ temporal }: Settings, address: string): TemporalConnectionOptions {
  if (!temporal.address) return { address, tls: false, apiKey: undefined };
  const { apiKey, serverName, serverCaPath, clientCertPath, clientKeyPath } = temporal;
  const secure = temporal.tls ?? [apiKey, serverName, serverCaPath, clientCertPath, clientKeyPath].some(Boolean);
  if (!secure) return { address, tls: false, apiKey };
  if (!clientCertPath !== !clientKeyPath) {
    throw new InputError('Set both TEMPORAL_TLS_CLIENT_CERT_PATH and TEMPORAL_TLS_CLIENT_KEY_PATH, or neither.');
  }
  const crt = readPem('TEMPORAL_TLS_CLIENT_CERT_PATH', clientCertPath);
  const key = readPem('TEMPORAL_TLS_CLIENT_KEY_PATH', clientKeyPath);
  const tls = {
    serverNameOverride: serverName,
    serverRootCACertificate: readPem('TEMPORAL_TLS_SERVER_CA_CERT_PATH', serverCaPath),
    clientCertPair: crt && key && { crt, key },
  };
  return { address, tls, apiKey };
}
