import type { Table, Term } from '../plan/plan.js';
import type { Level } from '../relation/trie.js';
import { type Jobs, Overflow } from '../runtime/job.js';
import type { Run } from './passes.js';
import type { Fold, Store } from './store.js';

const LARGEST_CELL = 2n ** 64n - 1n;

/** A table while its terms are credited to it. */
export class TableFilling {
  /** For vertices: the counts of each thread, the first of which are the table's own. */
  private readonly lanes: number[];

  /** `edges` is the symmetric level, for a table by edge. */
  static *begin(
    store: Store,
    table: Table,
    domain: number,
    edges: Level | undefined,
  ): Jobs<TableFilling> {
    const cells = edges?.size ?? domain;
    const counts = edges ? yield* store.createLarge(cells) : store.create(cells);
    const reversed = edges && !table.isSymmetric ? yield* store.createLarge(cells) : counts;
    return new TableFilling(store, table, edges, cells, counts, reversed);
  }

  private constructor(
    private readonly store: Store,
    readonly table: Table,
    private readonly edges: Level | undefined,
    private readonly cells: number,
    private readonly counts: number,
    /** For edges: what has been credited to them the other way round. */
    private readonly reversed: number,
  ) {
    this.lanes = [counts];
  }

  runFor({ coefficient, plan }: Term): Omit<Run, 'root'> {
    const { store, edges, lanes } = this;
    if (coefficient > LARGEST_CELL && !store.modulus) throw new Overflow();
    let lane = 0;
    // Threads share the arrays of edges. Those of vertices are small, and each has its own.
    const creditArrays = (): [number, number?] => {
      if (edges) return [this.counts, this.reversed];
      lanes[lane] ??= store.create(this.cells);
      return [lanes[lane++]];
    };
    const ofClique = edges ? [[0, 1]] : [[0], [1]];
    const goal = {
      kind: 'credit',
      credits: plan.operator === 'join' ? (plan.credits ?? []) : ofClique,
      coefficient: store.modulus ? coefficient % BigInt(store.modulus) : coefficient,
    } as const;
    return { plan, goal, outlet: { creditArrays } };
  }

  /** For a table by edge: what is left to do once all its terms have run. */
  get fold(): Fold | undefined {
    const { edges, counts, reversed } = this;
    return edges && { edges, counts, reversed };
  }

  /** Adds up what the threads have credited, and keeps it under the key. Its fold has been done. */
  *finish(key: string): Jobs<void> {
    const { store, counts, reversed, cells } = this;
    for (const own of this.lanes.slice(1)) {
      yield* store.add(counts, own, cells);
      store.release(own);
    }
    if (reversed !== counts) store.release(reversed);
    store.keep(key, counts, cells);
  }
}
