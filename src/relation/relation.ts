import { inOrder, type Jobs } from '../runtime/job.js';
import { atOnce } from '../runtime/slices.js';
import type { Workspace } from '../runtime/workspace.js';
import { buildSymmetricTrie, buildTrie } from './build-trie.js';
import { type Cores, decomposeCores } from './cores.js';
import { type ColumnProfile, type Profile, profileColumn, profileSet } from './profile.js';
import { cellsOf, rowCount, type Table, tableFromValues } from './table.js';
import { type Trie, trieFromLevels, tupleCount } from './trie.js';

/** A set of tuples. Its tries are built when first asked for, and shared from then on. */
export interface Relation {
  readonly arity: number;
  trie(columns: readonly number[]): Jobs<Trie>;
  profile(): Jobs<Profile>;
  /** The number of distinct tuples. */
  size(): Jobs<number>;
}

export function naturalOrder(arity: number): number[] {
  const order: number[] = [];
  for (let column = 0; column < arity; column++) order.push(column);
  return order;
}

export class TableRelation implements Relation {
  readonly arity: number;
  private readonly tries = new Map<string, Trie>();
  private knownProfile: Profile | undefined;

  constructor(
    private readonly space: Workspace,
    private readonly domain: number,
    readonly table: Table,
  ) {
    this.arity = table.arity;
  }

  *trie(columns: readonly number[]): Jobs<Trie> {
    const key = String(columns);
    const trie =
      this.tries.get(key) ??
      (yield* this.space.indexing(buildTrie(this.space, this.table, columns, this.domain)));
    this.tries.set(key, trie);
    return trie;
  }

  *size(): Jobs<number> {
    if (this.arity === 0) return Math.min(1, rowCount(this.table));
    const [built] = this.tries.values();
    return tupleCount(built ?? (yield* this.trie(naturalOrder(this.arity))));
  }

  /** Counts repeated rows too, so that planning needs no trie. */
  *profile(): Jobs<Profile> {
    if (this.knownProfile) return this.knownProfile;
    const columns: ColumnProfile[] = [];
    for (const column of naturalOrder(this.arity)) columns.push(yield* this.profileOf(column));
    this.knownProfile = { rows: rowCount(this.table), columns, isSymmetric: false };
    return this.knownProfile;
  }

  private *profileOf(column: number): Jobs<ColumnProfile> {
    const { space, domain, table } = this;
    const counts = space.heap.allocateZeroed(4 * domain);
    try {
      yield* inOrder(
        'countByColumn',
        table.segments.map(({ address, rows }) => [address, rows, table.arity, column, counts]),
      );
      return profileColumn(space, domain, counts, 'degrees');
    } finally {
      space.heap.free(counts);
    }
  }
}

/** Some values that are known to rise. Unlike a table's, its index takes no pass over the domain. */
export class SetRelation implements Relation {
  readonly arity = 1;
  readonly table: Table;
  private knownTrie: Trie | undefined;

  constructor(
    private readonly space: Workspace,
    private readonly domain: number,
    values: ArrayLike<number>,
  ) {
    this.table = tableFromValues(space.heap, values);
  }

  *trie(): Jobs<Trie> {
    const [{ address: values, rows: size }] = this.table.segments;
    this.knownTrie ??= yield* trieFromLevels(this.space, [
      { nodes: 1, size, offsets: this.space.heap.allocateCells([0, size]), values },
    ]);
    return this.knownTrie;
  }

  size(): Jobs<number> {
    return atOnce(rowCount(this.table));
  }

  profile(): Jobs<Profile> {
    const column = profileSet(
      this.domain,
      cellsOf(this.space.heap, this.table, this.table.segments[0]),
    );
    return atOnce({ rows: column.distinct, columns: [column], isSymmetric: false });
  }
}

/** The edges of a simple graph. One trie serves both column orders. */
export class SymmetricRelation implements Relation {
  readonly arity = 2;
  private full: Trie | undefined;
  private knownCores: Cores | undefined;
  private knownProfile: Profile | undefined;

  constructor(
    private readonly space: Workspace,
    /** Row v holds the neighbours under v. */
    readonly oriented: Trie,
  ) {}

  *trie(): Jobs<Trie> {
    this.full ??= yield* this.space.indexing(buildSymmetricTrie(this.space, this.oriented));
    return this.full;
  }

  *cores(): Jobs<Cores> {
    const symmetric = yield* this.trie();
    this.knownCores ??= yield* this.space.indexing(
      decomposeCores(this.space, this.oriented, symmetric),
    );
    return this.knownCores;
  }

  size(): Jobs<number> {
    return atOnce(2 * tupleCount(this.oriented));
  }

  *profile(): Jobs<Profile> {
    if (this.knownProfile) return this.knownProfile;
    const rows = (yield* this.trie()).levels[1];
    const column = profileColumn(this.space, rows.nodes, rows.offsets, 'offsets');
    this.knownProfile = { rows: rows.size, columns: [column, column], isSymmetric: true };
    return this.knownProfile;
  }
}
