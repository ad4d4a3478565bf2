// The 36 temporal motifs beside SNAP and FAST, and longer patterns beside a plain count. Each of those
// peers orders equal times in a way of its own, so counts are compared only on events without any.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { peer, trigon } from './contenders.js';
import { seededRandom, TRIGON } from './inputs.js';

export const PEERS = {
  temporal: 'A folder with CollegeMsg.txt.gz, email-Eu-core.txt.gz and sx-mathoverflow.txt.gz',
  snap: "The path of SNAP's temporalmotifsmain",
  fast: "The path of FAST's program, built with OpenMP",
};

const WINDOWS = { 'an hour': 3600, 'a day': 86_400 };

const ordered = (pattern, window) => [pattern, '--ordered', '--window', window];
const CYCLE = 'a->b,b->c,c->d,d->a';
const DIAMOND = 'a->b,a->c,b->d,c->d';
const STAR = 'a->b,a->c,a->d';

const PATTERNS = {
  CollegeMsg: [
    ordered(CYCLE, '1h'),
    ordered(CYCLE, '1d'),
    ordered('a->b,b->c,c->d,d->e,e->f,f->a', '1d'),
    ordered(STAR, '1h'),
    ordered('a->b,b->a,a->b,b->a', '1h'),
    ordered('a->b,c->d,b->c', '1h'),
    ordered(DIAMOND, '1d'),
    ['triangle', '--window', '1h'],
    ['triangle', '--events'],
  ],
  'email-Eu-core': [ordered(DIAMOND, '1d'), ordered('a->b,b->c,c->d', '1d')],
  'sx-mathoverflow': [ordered('a->b,b->c,c->d,d->e,e->a', '1d'), ordered(CYCLE, '7d')],
};

/** FAST spreads a vertex of this degree over its threads. */
const FAST_HUB_DEGREE = 200_000;

/** SNAP takes no other separator. */
const spaced = (event) => [event.join(' ')];

export function cases({ inputs, threads, temporal, snap, fast }) {
  const output = join(inputs.folder, 'motifs.out');
  const eventsIn = (name) =>
    String(gunzipSync(readFileSync(join(temporal, `${name}.txt.gz`))))
      .trim()
      .split('\n')
      .map((line) => line.split(' ').map(Number));

  /** Each event so many times, among vertices of their own. */
  const copies = (name, count) => () => {
    const events = eventsIn(name);
    const ids = 1 + events.reduce((most, [u, v]) => Math.max(most, u, v), 0);
    return inputs.rows(`${name}-${count}.txt`, count, (copy) =>
      events.map(([u, v, time]) => spaced([u + copy * ids, v + copy * ids, time])),
    );
  };
  /** The same events again and again, one stretch of time after another. */
  const repeated = (name, count) => () => {
    const events = eventsIn(name);
    const span = 1 + events.reduce((most, [, , time]) => Math.max(most, time), 0);
    return inputs.rows(`${name} for ${count} times as long.txt`, count, (copy) =>
      events.map(([u, v, time]) => spaced([u, v, time + copy * span])),
    );
  };
  const withoutTies = (name) => () => {
    const events = [...new Map(eventsIn(name).map((event) => [event[2], event])).values()];
    return inputs.rows(`${name}-untied.txt`, 1, () => events.map(spaced));
  };
  /** One event a second between a hub and its spokes, which are joined in a ring. */
  const hub = (events) => () => {
    const random = seededRandom(1);
    return inputs.rows(`hub of ${events} events.txt`, events, (time) => {
      const spoke = 1 + Math.floor(random() * 1000);
      const ends = [time % 100 ? 0 : 1 + (spoke % 1000), spoke];
      return [[...(random() < 0.5 ? ends : ends.reverse()), time]];
    });
  };

  const ours = (file, window, isCompared) => ({
    prepare: () => ({
      command: [...TRIGON, 'census', file(), '--window', window, '--json', '--threads', threads],
      read: (stdout) => {
        const { census, seconds } = JSON.parse(stdout);
        const count = isCompared ? census.map((entry) => entry.count).join(' ') : undefined;
        return { count, counting: seconds.count };
      },
      isOurs: true,
    }),
  });
  /** Contenders of one case count different things, so only their times are compared. */
  const counting = (file, ...asked) => {
    const { prepare } = trigon(
      () => ['count', file(), ...(asked.length > 0 ? ['-p', ...asked] : [])],
      threads,
    );
    return {
      prepare: () => ({
        ...prepare(),
        read: (stdout) => ({ counting: JSON.parse(stdout).seconds.count }),
      }),
    };
  };
  const bySnap = (file, window, isCompared) =>
    peer(
      'snap',
      () => [snap, `-i:${file()}`, `-o:${output}`, `-delta:${window}`, `-nt:${threads}`],
      {
        count: () =>
          isCompared ? readFileSync(output, 'utf8').trim().split(/\s+/).join(' ') : undefined,
      },
    );
  const byFast = (file, window) =>
    peer(
      'fast',
      () => [
        fast,
        '-input',
        file(),
        '-output',
        output,
        '-f',
        1,
        '-t',
        threads,
        '-d',
        FAST_HUB_DEGREE,
        '-w',
        window,
      ],
      {},
    );

  const untied = withoutTies('email-Eu-core');
  return [
    {
      name: 'temporal census without ties',
      needs: 'temporal',
      contenders: { Trigon: ours(untied, 3600, true), SNAP: bySnap(untied, 3600, true) },
    },
    ...['email-Eu-core', 'sx-mathoverflow'].flatMap((name) =>
      Object.entries(WINDOWS).map(([words, window]) => {
        const file = copies(name, 10);
        return {
          name: `temporal census of ten times ${name}, within ${words}`,
          needs: 'temporal',
          contenders: {
            Trigon: ours(file, window),
            SNAP: bySnap(file, window),
            FAST: byFast(file, window),
          },
        };
      }),
    ),
    {
      name: 'temporal census of a hub, in one window',
      contenders: { '1 M events': ours(hub(1e6), 1e9), '10 M events': ours(hub(1e7), 1e9) },
    },
    {
      name: 'temporal 3-stars of a hub, in one window',
      contenders: Object.fromEntries(
        [1, 10].map((millions) => [
          `${millions} M events`,
          counting(hub(millions * 1e6), ...ordered(STAR, 1e9)),
        ]),
      ),
    },
    ...Object.entries({
      census: (file) => ours(file, '1d'),
      '4-cycles': (file) => counting(file, ...ordered(CYCLE, '1h')),
    }).map(([what, contender]) => ({
      name: `temporal ${what} of ten times the events, at the same rate`,
      needs: 'temporal',
      contenders: {
        '1 M events': contender(repeated('email-Eu-core', 3)),
        '10 M events': contender(repeated('email-Eu-core', 30)),
      },
    })),
    ...Object.entries(PATTERNS).map(([name, patterns]) => {
      const file = () => join(temporal, `${name}.txt.gz`);
      return {
        name: `temporal patterns of ${name}`,
        needs: 'temporal',
        contenders: {
          'plain triangles': counting(file),
          ...Object.fromEntries(
            patterns.map((asked) => [asked.join(' '), counting(file, ...asked)]),
          ),
        },
      };
    }),
  ];
}
