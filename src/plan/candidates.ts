// The vertices that each variable of a labelled pattern can still take, once semijoins along the
// pattern's edges have run to a fixed point.

import * as record from '../generated/records.js';
import { Fact } from '../kernel/protocol.js';
import { connect, just, type VariableSet } from '../query/hypergraph.js';
import type { Atom, Query } from '../query/query.js';
import type { Database } from '../relation/database.js';
import { EDGES } from '../relation/edge-relation.js';
import type { Arena } from '../runtime/arena.js';
import { inOrder, type Jobs, ranges } from '../runtime/job.js';
import { NARROWING } from './cost.js';

const VERTICES_PER_CALL = 1 << 12;

/** The kernel's `Facts`. */
export class Facts {
  readonly address: number;
  private readonly cells: BigUint64Array;

  constructor(
    arena: Arena,
    readonly variables: number,
  ) {
    const size = variables * (Fact.Cells + variables);
    const cells = arena.allocateZeroed(8 * size);
    const edges = cells + 8 * variables * Fact.Cells;
    this.address = arena.allocateCells(record.Facts({ variables, cells, edges }));
    this.cells = new BigUint64Array(arena.heap.cells(cells, 0).buffer, cells, size);
  }

  of(variable: number, fact: Fact): bigint {
    return this.cells[variable * Fact.Cells + fact];
  }

  note(variable: number, fact: Fact, value: bigint): void {
    this.cells[variable * Fact.Cells + fact] = value;
  }

  /** Whether each candidate of one of two joined variables is a neighbour of each of the other's. */
  areAllLinked(u: number, v: number): boolean {
    const edges = this.cells[this.variables * (Fact.Cells + u) + v];
    return edges === this.of(u, Fact.Candidates) * this.of(v, Fact.Candidates);
  }
}

/** For each variable, the first unary atom that holds it. Nothing if one has none. */
export function labelsOf({ variables, atoms }: Query): Atom[] | undefined {
  const labels: Atom[] = [];
  for (const atom of atoms) if (atom.variables.length === 1) labels[atom.variables[0]] ??= atom;
  return variables.every((_, variable) => labels[variable]) ? labels : undefined;
}

/** Notes what the query says of each variable, and starts it from the vertices with its label. */
function seed(
  database: Database,
  state: number,
  facts: Facts,
  { atoms }: Query,
  labels: Atom[],
): void {
  const joined = labels.map(() => 0n);
  for (const { variables } of atoms) if (variables.length > 1) connect(joined, variables);
  const alike = new Map<string, VariableSet>();
  labels.forEach(({ relation }, variable) => {
    alike.set(relation, (alike.get(relation) ?? 0n) | just(variable));
  });
  labels.forEach(({ relation }, variable) => {
    facts.note(variable, Fact.Joined, joined[variable]);
    facts.note(variable, Fact.Alike, alike.get(relation) as VariableSet);
  });
  alike.forEach((set, relation) => {
    for (const { address, rows } of database.tableOf(relation).segments)
      database.space.kernel.seedCandidates(state, set, address, rows);
  });
}

function candidatesOf(
  { space }: Database,
  state: number,
  facts: Facts,
  out: number,
  active: number,
): Uint32Array[] {
  const sets: Uint32Array[] = [];
  for (let variable = 0; variable < facts.variables; variable++) {
    const first = space.kernel.listCandidates(state, variable, active, out);
    const size = Number(facts.of(variable, Fact.Candidates));
    sets.push(sets[first] ?? space.heap.cells(out, size).slice());
  }
  return sets;
}

/** Fills in the facts, and gives each variable's candidates. Equal sets are one array. */
export function* narrow(
  database: Database,
  arena: Arena,
  facts: Facts,
  { query, labels, isInjective }: { query: Query; labels: Atom[]; isInjective: boolean },
): Jobs<Uint32Array[]> {
  const { kernel } = database.space;
  const rows = (yield* database.get(EDGES).trie([0, 1])).levels[1];
  const masks = arena.allocateZeroed(8 * rows.nodes);
  const active = arena.allocate(4 * rows.nodes);
  const around = arena.allocate(8 * rows.longestRow);
  const state = arena.allocateCells(
    record.Narrowing({
      facts: facts.address,
      rows: rows.address,
      masks,
      active,
      around,
      isInjective: Number(isInjective),
    }),
  );
  seed(database, state, facts, query, labels);

  let count = kernel.listActive(state, rows.nodes);
  const calls = (): [number, number, number][] =>
    ranges(count, VERTICES_PER_CALL).map((range) => [state, range[0], range[1]]);
  for (let dropped = Infinity; dropped > NARROWING.leastGain * count; ) {
    dropped = yield* inOrder('pruneCandidates', calls());
    count = kernel.keepActive(state, count);
  }
  yield* inOrder('surveyCandidates', calls());
  return candidatesOf(database, state, facts, arena.allocate(4 * count), count);
}
