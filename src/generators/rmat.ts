import { Random } from '../common/random.js';
import { AliasTable } from './alias.js';
import {
  checkSizes,
  defineGenerator,
  impossible,
  type RowWriter,
  streamOf,
  writePair,
} from './generator.js';

const LEVELS_PER_DRAW = 5;

/** Several levels of the recursion at once: an outcome is the row's bits above the column's. */
function quadrantPaths(quadrants: number[], levels: number): AliasTable {
  let paths = [{ outcome: 0, probability: 1 }];
  for (let level = 0; level < levels; level++) {
    paths = paths.flatMap(({ outcome, probability }) =>
      quadrants.map((odds, quadrant) => ({
        outcome: (outcome << 1) | ((quadrant >> 1) << 16) | (quadrant & 1),
        probability: probability * odds,
      })),
    );
  }
  return new AliasTable(paths);
}

function edgeWriter(scale: number, quadrants: number[], random: Random): RowWriter {
  const shuffle = random.permutation(scale);
  const draws = Math.ceil(scale / LEVELS_PER_DRAW);
  const first = quadrantPaths(quadrants, scale - (draws - 1) * LEVELS_PER_DRAW);
  const later = quadrantPaths(quadrants, LEVELS_PER_DRAW);
  return (_, cells, at) => {
    let source = 0;
    let target = 0;
    for (let draw = 0; draw < draws; draw++) {
      const path = (draw === 0 ? first : later).draw(random.bits());
      source = (source << LEVELS_PER_DRAW) | (path >>> 16);
      target = (target << LEVELS_PER_DRAW) | (path & 0xffff);
    }
    writePair(cells, at, shuffle(source), shuffle(target));
  };
}

export const rmat = defineGenerator({
  summary: "R-MAT (Kronecker) with Graph500's odds and shuffled ids",
  defaults: { scale: 16, edgeFactor: 16, a: 0.57, b: 0.19, c: 0.19, seed: 1 },
  sized: (rows) => ({ scale: Math.max(1, Math.round(Math.log2(rows / 16))) }),
  skew: 'a',
  create({ scale, edgeFactor, a, b, c, seed }) {
    checkSizes({ scale }, 1, 31);
    checkSizes({ 'edge-factor': edgeFactor }, 1);
    const d = Math.round((1 - a - b - c) * 1e12) / 1e12;
    if (![a, b, c, d].every((odds) => odds >= 0)) {
      throw impossible('a, b and c must not be negative, and must sum to at most 1');
    }
    const start = (): RowWriter => edgeWriter(scale, [a, b, c, d], new Random(seed));
    return { edges: streamOf(2, edgeFactor * 2 ** scale, start) };
  },
});
