import fc from 'fast-check';
import { expect, test } from 'vitest';
import { relationOf } from '../../src/api/unwrap.js';
import { Random } from '../../src/common/random.js';
import { countPlan } from '../../src/engine/execute.js';
import { fromEdges } from '../../src/index.js';
import { performSync } from '../../src/runtime/perform.js';
import { neighbourSets } from '../support/graphs.js';
import { rounds } from '../support/rounds.js';

const [HUB, FIRST, NODE, LAST] = [0, 1, 2, 3];

/** One hub, with sparse edges and a few dense groups among its neighbours. */
function hubGraph(members, seed) {
  const random = new Random(seed);
  const member = () => (random.bits() >>> 0) % members;
  const edges = Array.from({ length: members }, (_, each) => [members, each]);
  for (let edge = 0; edge < 2 * members; edge++) edges.push([member(), member()]);
  for (let group = 0; group < 3; group++) {
    const ends = Array.from({ length: 3 }, member);
    for (const other of Array.from({ length: 12 }, member))
      for (const end of ends) edges.push([end, other]);
  }
  return edges;
}

const HOLDS = {
  heavier: (left, right) => left < right,
  notLighter: (left, right) => left <= right,
  '!=': (left, right) => left !== right,
};

/** How a variable depends on the first one: by its row or the lack of it, and by conditions. */
const ties = fc.record({
  row: fc.constantFrom(undefined, [0, 1], 'oriented'),
  isExcluded: fc.boolean(),
  conditions: fc.array(fc.tuple(fc.constantFrom(...Object.keys(HOLDS)), fc.boolean()), {
    maxLength: 2,
  }),
});

const levels = fc.record({
  node: ties,
  last: ties,
  power: fc.integer({ min: 1, max: 4 }),
  isFalling: fc.boolean(),
});

function planOf({ node, last, power, isFalling }) {
  const rowOf = (variable, columns = [0, 1]) => ({ relation: 'E', columns, prefix: [variable] });
  const step = (variable, { row, isExcluded, conditions = [] }, more) => ({
    variable,
    isOutput: true,
    sources: [rowOf(HUB), ...(row && !isExcluded ? [rowOf(FIRST, row)] : [])],
    excluded: row && isExcluded ? [rowOf(FIRST, row)] : [],
    conditions: conditions.map(([operator, isLeft]) =>
      isLeft
        ? { left: variable, operator, right: FIRST }
        : { left: FIRST, operator, right: variable },
    ),
    weights: [],
    branches: [],
    ...more,
  });
  const over = (step, power = 1) => ({ branches: [{ key: [], passing: 'nested', step, power }] });
  const lastStep = step(LAST, last, isFalling && power > 1 && { twins: { count: power } });
  lastStep.sources.push(rowOf(NODE));
  const first = step(FIRST, {}, over(step(NODE, node, over(lastStep, isFalling ? 1 : power))));
  const root = step(HUB, {}, over(first));
  root.sources = [{ ...rowOf(HUB), prefix: [] }];
  root.universe = { members: step(FIRST, {}), inside: [FIRST, NODE, LAST], atLeast: 1 };
  return { operator: 'join', query: { variables: [...'abcd'] }, roots: [root], cost: 0 };
}

/** `rows` has the neighbours of each rank. */
function naiveCount(rows, { node, last, power, isFalling }) {
  const isInRow = (row, value, first) =>
    rows.get(first).has(value) && (row !== 'oriented' || value < first);
  const meets = ({ row, isExcluded, conditions }, value, first) =>
    (!row || isInRow(row, value, first) !== isExcluded) &&
    conditions.every(([operator, isLeft]) =>
      isLeft ? HOLDS[operator](value, first) : HOLDS[operator](first, value),
    );
  let total = 0;
  for (const members of rows.values()) {
    for (const second of members) {
      const common = [...rows.get(second)].filter((value) => members.has(value));
      for (const first of [...members].filter((each) => meets(node, second, each))) {
        const size = common.filter((value) => meets(last, value, first)).length;
        let product = 1;
        for (let time = 0; time < power; time++) product *= size - (isFalling ? time : 0);
        total += product;
      }
    }
  }
  return BigInt(total);
}

test.each([60, 120, 250, 400])('three levels among %i members agree with plain loops', (members) =>
  fc.assert(
    fc.asyncProperty(fc.nat(), levels, async (seed, shape) => {
      const edges = hubGraph(members, seed);
      const { database } = await relationOf(fromEdges(edges), {});
      const { space, dictionary } = database;
      const ids = [...space.heap.cells(dictionary.tokens, dictionary.size)];
      const rankOf = (id) => ids.indexOf(Number(id));
      const rows = new Map(
        [...neighbourSets(edges)].map(([id, row]) => [rankOf(id), new Set([...row].map(rankOf))]),
      );
      const plan = { terms: [{ coefficient: 1n, plan: planOf(shape) }], divisor: 1n };
      expect(performSync(space, countPlan(database, plan))).toBe(naiveCount(rows, shape));
    }),
    rounds(250),
  ),
);
