import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { connectionOptions } from '../../dist/infra/temporal-connection.js';
import { readSettings } from '../../dist/schema/settings.js';
import { scratchFolder } from '../support/scratch.js';

const address = 'temporal.invalid:7233';
const optionsFor = (env) => connectionOptions(readSettings({ TEMPORAL_ADDRESS: address, ...env }), address);

function pem(text) {
  const path = join(scratchFolder(), 'file.pem');
  writeFileSync(path, text);
  return path;
}

test('an API key turns TLS on, unless it is switched off or the server is embedded', () => {
  assert.deepEqual(optionsFor({}), { address, tls: false, apiKey: undefined });
  assert.ok(optionsFor({ TEMPORAL_API_KEY: 'key' }).tls);
  assert.deepEqual(optionsFor({ TEMPORAL_API_KEY: 'key', TEMPORAL_TLS: '0' }), { address, tls: false, apiKey: 'key' });
  assert.deepEqual(optionsFor({ TEMPORAL_API_KEY: 'key', TEMPORAL_ADDRESS: '' }), optionsFor({}));
});

test('certificates are read from their files', () => {
  const { tls } = optionsFor({
    TEMPORAL_TLS_SERVER_NAME: 'name',
    TEMPORAL_TLS_SERVER_CA_CERT_PATH: pem('ca'),
    TEMPORAL_TLS_CLIENT_CERT_PATH: pem('crt'),
    TEMPORAL_TLS_CLIENT_KEY_PATH: pem('key'),
  });
  assert.deepEqual(tls, {
    serverNameOverride: 'name',
    serverRootCACertificate: Buffer.from('ca'),
    clientCertPair: { crt: Buffer.from('crt'), key: Buffer.from('key') },
  });
});

test('half a key pair or a missing file names the setting', () => {
  assert.throws(() => optionsFor({ TEMPORAL_TLS_CLIENT_CERT_PATH: pem('crt') }), /TEMPORAL_TLS_CLIENT_KEY_PATH/);
  assert.throws(() => optionsFor({ TEMPORAL_TLS_SERVER_CA_CERT_PATH: join(scratchFolder(), 'none') }), {
    name: 'InputError',
    message: /^TEMPORAL_TLS_SERVER_CA_CERT_PATH: cannot read/,
  });
});
