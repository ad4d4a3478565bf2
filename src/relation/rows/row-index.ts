// What a statement's joins read of a graph: the vertices and rows that meet conditions, as relations,
// as lists and as weights. Each is made when first asked for, and the latest are kept for later calls.

import { Arena } from '../../runtime/arena.js';
import { type Jobs, Overflow } from '../../runtime/job.js';
import type { Loan } from '../../runtime/shelf.js';
import { endSliceIfDue, fillWith, indexesWhere, inSlices } from '../../runtime/slices.js';
import type { Workspace } from '../../runtime/workspace.js';
import { buildOrientedTrie } from '../build-trie.js';
import { Database, type GivenWeights } from '../database.js';
import { ARCS, EDGES, selectionName, VERTICES } from '../edge-relation.js';
import { type Relation, SetRelation, SymmetricRelation, TableRelation } from '../relation.js';
import { Selected as Parts } from '../selected.js';
import { cellsOf, freeTable, type Table, tableFromCells } from '../table.js';
import { offsetsOf, trieOfSet } from '../trie.js';
import { type Amounts, amountAt } from './amounts.js';
import {
  type Listed,
  type Lists,
  listsFrom,
  type Sight,
  sortedBy,
  tableOfRows,
  withKeys,
} from './lists.js';
import type { Measure } from './measures.js';
import type { Packer } from './packer.js';
import type { PropertyGraph } from './property-graph.js';
import {
  type Conditions,
  distinctOf,
  type Selected,
  selectedBy,
  textOfAll,
  verdictsOf,
} from './selections.js';

/** The pairs of a vertex and itself. */
export const SAME = 'Same';

const LARGEST_CELL = 2n ** 64n - 1n;

/** Some rows as they are seen. */
export interface RowSet {
  conditions: Conditions;
  sight: Sight;
  hasLoops: boolean;
}

/** Lists of rows. One that stays has no row for each vertex; that of all vertices is one list of those. */
export interface ListsName extends Omit<RowSet, 'sight'> {
  sight: Sight | 'stay' | 'vertices';
  by: 'vertex' | 'pair';
  sortedBy?: Measure;
}

const named = (whole: string, conditions: Conditions): string =>
  conditions.length > 0 ? selectionName(whole, textOfAll(conditions)) : whole;

const keyOfLists = ({ conditions, sight, hasLoops, by, sortedBy }: ListsName): string =>
  JSON.stringify([textOfAll(conditions), sight, hasLoops, by, sortedBy?.text]);

export class RowIndex {
  readonly database: Database;
  private readonly space: Workspace;
  private readonly loan: Loan;
  private readonly makers = new Map<string, (space: Workspace) => Jobs<Relation>>();
  private readonly madeLists = new Map<string, Lists>();
  private readonly orders = new Map<string, number>();

  /** `own` holds what lasts only as long as the statement. */
  constructor(
    readonly graph: PropertyGraph,
    readonly packer: Packer,
    private readonly own: Workspace,
  ) {
    const { database } = graph.simple;
    this.space = database.space;
    this.loan = new Parts(graph.simple).loan;
    this.makers.set(SAME, (space) => this.identity(space));
    this.database = new Database(database.space, database.dictionary, (name) => {
      const make = this.makers.get(name);
      return make ? this.borrow(name, make) : database.obtain(name);
    });
  }

  release(): void {
    this.loan.end();
  }

  *select(unit: 'vertex' | 'edge', given: Conditions): Jobs<Selected> {
    const { graph } = this;
    const conditions = distinctOf(given);
    if (conditions.length === 0) return { count: graph[unit].size, loops: graph.simple.loops };
    const verdicts: Uint8Array[] = [];
    for (const each of conditions)
      verdicts.push(yield* this.borrow(`truth of ${each.text}`, () => verdictsOf(each)));
    const ends = unit === 'edge' ? yield* this.obtainEnds() : undefined;
    return yield* this.borrow(`those with ${textOfAll(conditions)}`, ({ heap }) =>
      selectedBy(heap, conditions, verdicts, ends),
    );
  }

  /** The name under which the database has the vertices that meet some conditions. */
  relationOfVertices(conditions: Conditions): string {
    const name = named(VERTICES, conditions);
    const members = () => this.membersOf(conditions);
    const domain = this.graph.vertex.size;
    if (name !== VERTICES)
      this.makers.set(name, function* (space) {
        return new SetRelation(space, domain, yield* members());
      });
    return name;
  }

  /** The same for the pairs of ends of some rows, or for the one end of loops. They must not be seen from their targets. */
  relationOfRows(rows: RowSet): string {
    const { conditions, sight, hasLoops } = rows;
    const pairs = `${sight === 'out' ? ARCS : EDGES}${hasLoops ? 'OrLoop' : ''}`;
    const name = named(sight === 'loop' ? 'Loop' : pairs, conditions);
    if (name !== EDGES) this.makers.set(name, (space) => this.pairsOf(space, rows));
    return name;
  }

  /** How many rows there are for each tuple of their relation, on average. */
  *repetitionOf(rows: RowSet): Jobs<number> {
    const { count, loops } = yield* this.select('edge', rows.conditions);
    const ways = { out: 1, in: 1, either: 2, loop: 0 }[rows.sight];
    const entries = ways * (count - loops) + (rows.hasLoops ? loops : 0);
    const relation = yield* this.database.obtain(this.relationOfRows(rows));
    return entries === 0 ? 1 : entries / (yield* relation.size());
  }

  /** For lists that have been obtained. */
  listsOf(name: ListsName): Lists {
    return this.madeLists.get(keyOfLists(name)) as Lists;
  }

  *obtainLists(name: ListsName): Jobs<Lists> {
    const key = keyOfLists(name);
    // Texts are sorted by where one statement has put them, so no sorted list is kept for another.
    const make = () =>
      name.sortedBy
        ? this.space.indexing(this.makeSortedLists(name, name.sortedBy))
        : this.borrow(key, (space) => this.makeLists(space, name));
    if (!this.madeLists.has(key)) this.madeLists.set(key, yield* make());
    return this.listsOf(name);
  }

  /** The address of the source and the target of each row, and of two zeros for no row. */
  obtainEnds(): Jobs<number> {
    const { lines, edge } = this.graph;
    return this.borrow('ends', function* ({ heap }) {
      const address = heap.allocateZeroed(8 * (edge.size + 1));
      let next = address;
      for (const segment of lines.edges.segments) {
        heap.cells(next, 2 * segment.rows).set(cellsOf(heap, lines.edges, segment));
        next += 8 * segment.rows;
        yield* endSliceIfDue();
      }
      return address;
    });
  }

  /** For each tuple of some rows' relation, the sum over its rows of the product of some amounts. */
  weightsOfRows(rows: RowSet, factors: readonly Amounts[]): GivenWeights {
    const { space } = this;
    const by = rows.sight === 'loop' ? 'vertex' : 'pair';
    const listsFor = (isReversed: boolean): Jobs<Lists> =>
      this.obtainLists({
        ...rows,
        by,
        sight: isReversed && rows.sight === 'out' ? 'in' : rows.sight,
      });
    return function* (isReversed, modulus, create) {
      const { rows: lists } = yield* listsFor(isReversed);
      const offsets = offsetsOf(space, lists);
      const members = space.heap.cells(lists.values, lists.size);
      const cells = create(lists.nodes);
      const halves = new Uint32Array(cells.buffer, cells.byteOffset, 2 * cells.length);
      yield* inSlices(lists.nodes, (from, to) => {
        for (let list = from; list < to; list++) {
          if (factors.length === 0) {
            halves[2 * list] = offsets[list + 1] - offsets[list];
            continue;
          }
          let sum = 0n;
          for (let at = offsets[list]; at < offsets[list + 1]; at++)
            sum += productAt(factors, members[at]);
          cells[list] = fitted(sum, modulus);
        }
      });
    };
  }

  weightsOfVertices(factors: readonly Amounts[]): GivenWeights {
    const { size } = this.graph.vertex;
    return function* (_, modulus, create) {
      yield* fillWith(create(size), (vertex) => fitted(productAt(factors, vertex), modulus));
    };
  }

  private borrow<Value>(key: string, make: (space: Workspace) => Jobs<Value>): Jobs<Value> {
    return this.loan.borrow(`statement ${key}`, make);
  }

  private *membersOf(conditions: Conditions, order?: number): Jobs<Uint32Array> {
    const { heap } = this.space;
    const { size } = this.graph.vertex;
    const { flags } = yield* this.select('vertex', conditions);
    const isMember = flags ? heap.bytes(flags, size) : undefined;
    const pairs = order ? heap.cells(order, 2 * size) : undefined;
    const vertexAt = (place: number): number => (pairs ? pairs[2 * place + 1] : place);
    const places = yield* indexesWhere(
      size,
      (place) => !isMember || isMember[vertexAt(place)] === 1,
    );
    return yield* fillWith(places, (at) => vertexAt(places[at]));
  }

  private *tableOf(
    space: Workspace,
    rows: RowSet,
    columns: Pick<Listed, 'hasFar' | 'hasRow' | 'order'>,
  ): Jobs<Table> {
    const { flags } = yield* this.select('edge', rows.conditions);
    const all = { rows: this.graph.edge.size, ends: yield* this.obtainEnds() };
    return yield* tableOfRows(space, { ...rows, ...columns, ...all, flags });
  }

  private *pairsOf(space: Workspace, rows: RowSet): Jobs<Relation> {
    const domain = this.graph.vertex.size;
    const isSymmetric = rows.sight === 'either' && !rows.hasLoops;
    const seen = isSymmetric ? { ...rows, sight: 'out' as const } : rows;
    const table = yield* this.tableOf(space, seen, {
      hasFar: rows.sight !== 'loop',
      hasRow: false,
    });
    if (!isSymmetric) return new TableRelation(space, domain, table);
    const { trie } = yield* space.indexing(buildOrientedTrie(space, table, domain));
    freeTable(space.heap, table);
    return new SymmetricRelation(space, trie);
  }

  /** Each vertex so many times, and then perhaps no row. */
  private *tableOfSame({ heap }: Workspace, times: number, hasRow: boolean): Jobs<Table> {
    const { vertex, edge } = this.graph;
    const arity = times + Number(hasRow);
    const cells = yield* fillWith(new Uint32Array(arity * vertex.size), (at) =>
      at % arity < times ? Math.floor(at / arity) : edge.size,
    );
    return yield* tableFromCells(heap, cells, arity);
  }

  private *identity(space: Workspace): Jobs<Relation> {
    return new TableRelation(
      space,
      this.graph.vertex.size,
      yield* this.tableOfSame(space, 2, false),
    );
  }

  private *orderOf(measure: Measure): Jobs<number> {
    const order =
      this.orders.get(measure.text) ??
      (yield* sortedBy(this.own, yield* this.packer.obtain(measure)));
    this.orders.set(measure.text, order);
    return order;
  }

  private *makeSortedLists(name: ListsName, measure: Measure): Jobs<Lists> {
    const lists = yield* this.makeLists(this.own, name, yield* this.orderOf(measure));
    return yield* withKeys(this.own, lists, this.packer.get(measure));
  }

  private *makeLists(space: Workspace, name: ListsName, order?: number): Jobs<Lists> {
    const { sight, conditions, by } = name;
    if (sight === 'vertices')
      return {
        rows: trieOfSet(new Arena(space.heap), yield* this.membersOf(conditions, order)).levels[0],
      };
    const hasFar = by === 'pair';
    const table = yield* sight === 'stay'
      ? this.tableOfSame(space, hasFar ? 2 : 1, true)
      : this.tableOf(space, { ...name, sight }, { hasFar, hasRow: true, order });
    return yield* listsFrom(space, table, this.graph.vertex.size, order);
  }
}

function productAt(factors: readonly Amounts[], index: number): bigint {
  let product = amountAt(factors[0], index);
  for (let at = 1; at < factors.length; at++) product *= amountAt(factors[at], index);
  return product;
}

function fitted(count: bigint, modulus: number): bigint {
  if (count <= LARGEST_CELL) return count;
  if (modulus === 0) throw new Overflow();
  return count % BigInt(modulus);
}
