import { Random } from '../common/random.js';
import { naturalOrder } from '../relation/relation.js';
import {
  checkSizes,
  defineGenerator,
  type Instance,
  impossible,
  MAX_ID,
  MAX_ROWS,
  type RowStream,
  streamOf,
  writePair,
} from './generator.js';
import { zipfSampler } from './zipf.js';

export const TRIANGLE_RULE = 'Q(a, b, c) :- R(a, b), S(b, c), T(a, c).';

/** All tuples over 0..m with at most one value that is not 0. */
function axes(arity: number, m: number): RowStream {
  return streamOf(arity, arity * m + 1, () => (index, cells, at) => {
    cells.fill(0, at, at + arity);
    if (index > 0) cells[at + arity - 1 - Math.floor((index - 1) / m)] = 1 + ((index - 1) % m);
  });
}

export const skewTriangle = defineGenerator({
  summary:
    "The survey's counter-example: 2m + 1 tuples each, 3m + 1 answers, (m + 1)² + m in any pairwise join",
  defaults: { m: 1000 },
  sized: (rows) => ({ m: Math.ceil(rows / 2) }),
  create({ m }) {
    checkSizes({ m }, 1);
    const relations = { R: axes(2, m), S: axes(2, m), T: axes(2, m) };
    return {
      relations,
      rules: TRIANGLE_RULE,
      known: [{ of: 'answers', count: BigInt(3 * m + 1) }],
    };
  },
});

export const loomisWhitney = defineGenerator({
  summary:
    "The survey's Loomis-Whitney instance: n relations of (n − 1)m + 1 tuples, nm + 1 answers",
  defaults: { n: 4, m: 1000 },
  sized: (rows) => ({ m: Math.ceil(rows / 3) }),
  create({ n, m }) {
    checkSizes({ n }, 3, 30);
    checkSizes({ m }, 1);
    const variables = naturalOrder(n).map((index) => `x${index + 1}`);
    const atoms = variables.map(
      (_, index) => `R${index + 1}(${variables.toSpliced(index, 1).join(', ')})`,
    );
    return {
      relations: Object.fromEntries(variables.map((_, index) => [`R${index + 1}`, axes(n - 1, m)])),
      rules: `Q(${variables.join(', ')}) :- ${atoms.join(', ')}.`,
      known: [{ of: 'answers', count: BigInt(n * m + 1) }],
    };
  },
});

export const chaseExample = defineGenerator({
  summary: "The survey's example for the chase: n tuples each and n²/2 answers, since R has no key",
  defaults: { n: 1000 },
  sized: (rows) => ({ n: 2 * Math.ceil(rows / 2) }),
  create({ n }) {
    checkSizes({ n }, 2, MAX_ID);
    if (n % 2 !== 0) throw impossible('n must be even');
    const R = streamOf(2, n, () => (index, cells, at) => {
      const key = 1 + Math.floor(index / 2);
      writePair(cells, at, key, index % 2 === 0 ? key : 0);
    });
    const S = streamOf(2, n, () => (index, cells, at) => writePair(cells, at, 0, index + 1));
    const known = [{ of: 'answers', count: BigInt(n) ** 2n / 2n }];
    return { relations: { R, S }, rules: 'Q(w, x, y) :- R(w, x), R(w, w), S(x, y).', known };
  },
});

export const zipf = defineGenerator({
  summary: 'Relations whose columns are independent and Zipf-distributed; rows may repeat',
  defaults: { relations: 'R', arity: 2, rows: 10_000, domain: 1000, exponent: 1, seed: 1 },
  sized: (rows) => ({ relations: 'R,S,T', rows, domain: Math.ceil(rows / 4) }),
  skew: 'exponent',
  create({ relations, arity, rows, domain, exponent, seed }): Instance {
    checkSizes({ arity }, 1, 1000);
    checkSizes({ rows }, 0, MAX_ROWS);
    checkSizes({ domain }, 1);
    if (!(exponent >= 0 && exponent <= 10)) throw impossible('exponent must be from 0 to 10');
    const names = relations.split(',');
    if (!names.every((name, at) => /^[A-Za-z_]\w*$/.test(name) && names.indexOf(name) === at)) {
      throw impossible('relations must be distinct names, such as R,S,T');
    }
    const streamFor = (index: number): RowStream =>
      streamOf(arity, rows, () => {
        const seeds = new Random(seed);
        const own = naturalOrder(index + 1).map(() => seeds.below(2 ** 53))[index];
        const value = zipfSampler(domain, exponent, new Random(own));
        return (_, cells, at) => {
          for (let column = 0; column < arity; column++) cells[at + column] = value();
        };
      });
    return {
      relations: Object.fromEntries(names.map((name, index) => [name, streamFor(index)])),
      rules: relations === 'R,S,T' && arity === 2 ? TRIANGLE_RULE : undefined,
    };
  },
});
