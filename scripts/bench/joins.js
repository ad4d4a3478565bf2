import { fileURLToPath } from 'node:url';
import { peer, trigon } from './contenders.js';
import { seededRandom } from './inputs.js';

export const PEERS = {
  duckdb: 'A folder in which @duckdb/node-api is installed',
  kuzu: 'A folder in which kuzu is installed',
};

const DRIVER = fileURLToPath(new URL('database-peer.js', import.meta.url));
const TUPLES = 1_000_000;
const ENGINES = { duckdb: 'DuckDB', kuzu: 'Kuzu' };

export const SKEWED = { domain: 100_000, exponent: 0.9 };

/** Distinct tuples whose columns are independent and about Zipf-distributed. */
export function skewedRelation(inputs, { arity, domain, exponent }, seed) {
  const random = seededRandom(seed * 7919);
  const power = 1 - exponent;
  const value = () => Math.floor((1 + random() * (domain ** power - 1)) ** (1 / power)) - 1;
  const seen = new Set();
  return inputs.rows(`zipf-${arity}-${domain}-${exponent}-${seed}.tsv`, TUPLES, () => {
    for (;;) {
      const row = Array.from({ length: arity }, value);
      if (seen.size < seen.add(String(row)).size) return [row];
    }
  });
}

export function cases(setting) {
  const { inputs, threads } = setting;
  const overRelations = (name, body, shape, engines) => {
    const atoms = () =>
      body.split(' ').map((variables, index) => ({
        variables,
        file: skewedRelation(inputs, { arity: variables.length, ...shape }, index + 1),
      }));
    const args = () => {
      const head = [...new Set(body.replaceAll(' ', ''))];
      const rule = `Q(${head}) :- ${atoms().map(({ variables }, index) => `R${index}(${[...variables]})`)}.`;
      return [
        'query',
        rule,
        '--count',
        ...atoms().map(({ file }, index) => `--rel=R${index}=${file}`),
      ];
    };
    const rivals = engines.map((engine) => [
      ENGINES[engine],
      peer(
        engine,
        () => [process.execPath, DRIVER, engine, setting[engine], threads, JSON.stringify(atoms())],
        {
          count: /count (\d+)/,
          counting: /seconds (\S+)/,
        },
      ),
    ]);
    return {
      name,
      contenders: {
        Trigon: trigon(args, threads, { withIndex: true }),
        ...Object.fromEntries(rivals),
      },
    };
  };

  const clique = 'Q(a,b,c) :- E(a,b), E(b,c), E(a,c), a < b, b < c.';
  const mirror = 'E(a,b) :- K(a,b). E(a,b) :- K(b,a).';
  return [
    overRelations('join: the triangle', 'ab bc ac', SKEWED, ['duckdb', 'kuzu']),
    overRelations('join: the 4-cycle', 'ab bc cd da', SKEWED, ['duckdb', 'kuzu']),
    overRelations('join: LW_4', 'abc abd acd bcd', { domain: 10_000, exponent: 1.3 }, ['duckdb']),
    overRelations('join: a 4-step path', 'ab bc cd de', { domain: 1_000_000, exponent: 0.3 }, [
      'duckdb',
    ]),
    {
      name: 'join: the triangle of R-MAT 20 as a rule',
      contenders: {
        'Trigon count': trigon(() => ['count', inputs.rmat(20)], threads, { withIndex: true }),
        'Trigon query': trigon(
          () => ['query', mirror + clique, '--count', `--rel=K=${inputs.rmat(20)}`],
          threads,
          { withIndex: true },
        ),
      },
    },
  ];
}
