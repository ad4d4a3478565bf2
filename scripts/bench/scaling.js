import { LOCAL_CLUSTER, trigon } from './contenders.js';
import { TRIGON } from './inputs.js';
import { writePieces } from './many.js';

export const PEERS = { 'redis-server': 'The path of redis-server' };

const SHARDS = 16;

export function cases({ inputs, threads, redisServer }) {
  const graph = () => inputs.snapshot(inputs.rmat(20));
  const shard = (index) => ({
    prepare: () => ({
      command: [...TRIGON, 'count', graph(), '--shard', `${index}/${SHARDS}`, '--threads', 1],
      read: (stdout) => ({ counting: JSON.parse(stdout).seconds.count }),
      isOurs: true,
    }),
  });
  const files = () => inputs.cached('rmat22.files', (path) => writePieces(path, inputs.rmat(22)));
  const cluster = (workers, args) => {
    const { prepare } = trigon(args, threads);
    const launcher = [process.execPath, LOCAL_CLUSTER, redisServer, workers];
    return {
      prepare() {
        const { command, ...rest } = prepare();
        return { ...rest, command: [...launcher, ...command.slice(TRIGON.length)] };
      },
    };
  };
  const onWorkers = (args) => ({ 'two workers': cluster(2, args), 'one worker': cluster(1, args) });
  const large = (...flags) => trigon(() => ['count', inputs.rmat(23), ...flags], threads);

  return [
    {
      name: `${SHARDS} shards of R-MAT 20`,
      contenders: Object.fromEntries(
        Array.from({ length: SHARDS }, (_, at) => [`shard ${at + 1}`, shard(at + 1)]),
      ),
      remark(_, results) {
        const times = results.map(({ counting }) => counting);
        const mean = times.reduce((sum, time) => sum + time) / SHARDS;
        return `the slowest takes ${(Math.max(...times) / mean).toFixed(2)} times the mean`;
      },
    },
    ...['triangle', 'clique:4'].map((pattern) => ({
      name: `a cluster on ${pattern} of R-MAT 20`,
      needs: 'redis-server',
      contenders: onWorkers(() => [graph(), '-p', pattern]),
    })),
    {
      name: 'a cluster on parts of R-MAT 22 in 16 files',
      needs: 'redis-server',
      large: true,
      contenders: onWorkers(() => [files(), '--max-memory', '512M']),
    },
    {
      name: 'parts of R-MAT 23',
      large: true,
      contenders: { 'in memory': large(), '--max-memory 1G': large('--max-memory', '1G') },
    },
  ];
}
