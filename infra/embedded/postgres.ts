import { randomBytes } from 'node:crypto';
import { chmod, open, readFile, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { launch } from './children.js';
import { choosePorts } from './ports.js';
import { dataForNobody, installationForNobody, NOBODY, removeProgramCopy } from './postgres-as-root.js';
import { postgresInstallation } from './postgres-programs.js';
import { LOOPBACK, type PostgresInfo } from './protocol.js';
import { type EmbeddedServer, faultIn, type StartContext } from './run-server.js';

const USER = 'sightline';
const PASSWORD_FILE = 'password';

/** Given to initdb too, which otherwise tries out values for some. */
const SETTINGS = [
  `listen_addresses=${LOOPBACK}`,
  'unix_socket_directories=',
  'shared_buffers=32MB',
  // Kept in the data folder, so that a kill leaves nothing in /dev/shm.
  'dynamic_shared_memory_type=mmap',
  'io_method=sync',
  'timezone=UTC',
].flatMap((setting) => ['-c', setting]);

/** Where the programs are, how they name the data folder, and whom they run as. */
interface Access {
  installation: string;
  dataPath: string;
  account?: typeof NOBODY;
}

async function accessFor({ folder, data }: StartContext): Promise<Access> {
  const installation = await postgresInstallation();
  if (process.getuid?.() !== 0) return { installation, dataPath: data };
  return {
    installation: await installationForNobody(folder, installation),
    dataPath: await dataForNobody(data),
    account: NOBODY,
  };
}

async function createCluster({ folder, data, readLog }: StartContext, { installation, dataPath, account }: Access) {
  const passwordPath = join(folder, PASSWORD_FILE);
  const password = await open(passwordPath, 'w+', 0o600);
  try {
    await password.write(randomBytes(24).toString('hex'), 0);
    await password.sync();
    if (account) await password.chown(account.uid, account.gid);
    const args = [
      ...[`--pgdata=${dataPath}`, `--username=${USER}`, '--auth=scram-sha-256', '--pwfile=/dev/fd/3'],
      ...['--encoding=UTF8', '--locale=C', '--locale-provider=builtin', '--builtin-locale=C.UTF-8'],
      ...['--no-instructions', ...SETTINGS],
    ];
    const initdb = await launch(folder, join(installation, 'bin', 'initdb'), args, {
      ...account,
      cwd: data,
      stdio: ['ignore', 'inherit', 'inherit', password.fd],
    });
    if ((await initdb.exited) !== 0) throw new Error(faultIn(await readLog()));
  } finally {
    await password.close();
  }
  await rename(passwordPath, join(data, PASSWORD_FILE));
}

export const postgresServer: EmbeddedServer = {
  graceMs: 15_000,
  cleanUp: removeProgramCopy,
  async start(context) {
    const { folder, data } = context;
    const access = await accessFor(context);
    if (context.isNew) await createCluster(context, access);
    // A copied data folder may have a mode that Postgres refuses.
    await chmod(data, 0o700);
    // The last server is known to have ended, but Postgres would trust this file if its pid were in use again.
    const pidFile = join(data, 'postmaster.pid');
    await rm(pidFile, { force: true });

    const [port] = await choosePorts(folder, 1);
    const address = `${LOOPBACK}:${port}`;
    const password = await readFile(join(data, PASSWORD_FILE), 'utf8');
    const info: PostgresInfo = { address, url: `postgres://${USER}:${password}@${address}/postgres?sslmode=disable` };
    const args = ['-D', access.dataPath, '-p', String(port), ...SETTINGS];
    return {
      child: await launch(folder, join(access.installation, 'bin', 'postgres'), args, { ...access.account, cwd: data }),
      info,
      isReady: async () => /^ready *$/m.test(await readFile(pidFile, 'utf8').catch(() => '')),
    };
  },
};
