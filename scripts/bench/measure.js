import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { Bench } from 'tinybench';

const GNU_TIME = '/usr/bin/time';
const TIMED_OUT = 124;
const BAD_USAGE = 2;

/**
 * Runs a contender once, and returns the untimed rest: `read` finds its count and its own counting
 * time in what it printed.
 */
function runOnce({ command, read, isOurs, mayRefuse, discardOutput }, { threads, timeLimit }) {
  const memory = existsSync(GNU_TIME) && process.platform === 'linux';
  const limited = memory && !isOurs ? ['timeout', timeLimit, ...command] : command;
  const [program, ...args] = (memory ? [GNU_TIME, '-f', 'peak %M', ...limited] : limited).map(
    String,
  );
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    encoding: 'utf8',
    stdio: ['ignore', discardOutput ? 'ignore' : 'pipe', 'pipe'],
    timeout: memory || isOurs ? undefined : 1000 * timeLimit,
    // Extra certificates slow every start of Node, which would flatter ratios against it.
    env: { ...process.env, OMP_NUM_THREADS: threads, NODE_EXTRA_CA_CERTS: undefined },
  });
  if (status === TIMED_OUT || error?.code === 'ETIMEDOUT') return () => ({ timedOut: true });
  const isRefusal = status === BAD_USAGE || (status !== 0 && /^TrigonError/m.test(stderr));
  if (isRefusal && mayRefuse) return () => ({ isRefused: true });
  if (status !== 0) throw new Error(`${command.join(' ')} failed: ${error ?? stderr}`);
  const peakKib = stderr.match(/peak (\d+)\s*$/)?.[1];
  return () => ({ ...read?.(stdout, stderr), megabytes: peakKib && (peakKib * 1024) / 1e6 });
}

function median(values) {
  const sorted = values.filter((value) => value !== undefined).sort((a, b) => a - b);
  if (sorted.length === 0) return undefined;
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Runs the contenders in turn, there and back, so that a noisy moment hits them all. */
export async function measure(contenders, flags) {
  const samples = new Map(Object.keys(contenders).map((label) => [label, []]));
  const rounds = Math.max(flags.runs, ...Object.values(contenders).map(({ runs }) => runs ?? 0));
  for (let round = 0; round < rounds; round++) {
    for (const [label, runs] of round % 2 === 0 ? samples : [...samples].reverse()) {
      if (runs[0]?.timedOut || runs[0]?.isRefused) continue;
      let finish;
      const run = () => {
        finish = runOnce(contenders[label], flags);
      };
      const bench = new Bench({ iterations: 1, time: 0, warmup: false, throws: true });
      const [task] = await bench.add(label, run, { async: false }).run();
      runs.push({ ...finish(), whole: task.result.latency.mean / 1000 });
    }
  }
  const summarize = (runs) => {
    const seconds = (key) => median(runs.map((run) => (run.timedOut ? flags.timeLimit : run[key])));
    return {
      timedOut: runs.some((run) => run.timedOut),
      counts: runs.flatMap((run) => run.count ?? []),
      whole: seconds('whole'),
      counting: seconds('counting'),
      megabytes: median(runs.map((run) => run.megabytes)),
    };
  };
  const ran = [...samples].filter(([, [first]]) => !first.isRefused);
  return new Map(ran.map(([label, runs]) => [label, summarize(runs)]));
}
