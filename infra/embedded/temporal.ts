import { launch } from './children.js';
import { choosePorts } from './ports.js';
import { LOOPBACK, type TemporalInfo } from './protocol.js';
import type { EmbeddedServer } from './run-server.js';

/** A crash loses nothing. A power cut may lose the last commits, and leaves the file whole. */
const PRAGMAS = ['journal_mode=WAL', 'synchronous=NORMAL'];

export function temporalServer({ cli, namespace }: { cli: string; namespace: string }): EmbeddedServer {
  return {
    // Its orderly stop takes over a second, though all that it has acknowledged is already in the database.
    graceMs: 100,
    async start({ folder, data, readLog }) {
      const [port, uiPort] = await choosePorts(folder, 2);
      const args = [
        ...['server', 'start-dev', `--ip=${LOOPBACK}`, `--port=${port}`, `--ui-port=${uiPort}`],
        // A relative name, as the CLI puts it into an address without escaping it.
        ...['--db-filename=temporal.db', `--namespace=${namespace}`, '--ui-disable-news-fetch'],
        ...PRAGMAS.map((pragma) => `--sqlite-pragma=${pragma}`),
      ];
      const address = `${LOOPBACK}:${port}`;
      const info: TemporalInfo = { address, uiUrl: `http://${LOOPBACK}:${uiPort}`, namespaces: ['default', namespace] };
      return {
        child: await launch(folder, cli, args, { cwd: data }),
        info,
        isReady: async () => new RegExp(`Server: +\\S+:${port}\\b`).test(await readLog()),
      };
    },
  };
}
