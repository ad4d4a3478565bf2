import { warn } from '../common/warn.js';
import type { TextOptions } from '../io/options.js';
import { readHyperedges } from '../io/read-hyperedges.js';
import { checkOptions } from '../question/check-options.js';
import type { HyperedgeRelation } from '../relation/hyperedges.js';
import type { Rows } from '../types.js';

/** An indexed uniform hypergraph, for the pattern `lw:N`. It comes from `readHypergraph`. */
export class Hypergraph {
  readonly vertices: number;
  /** The vertices in each hyperedge, or 0 if there are none. */
  readonly arity: number;
  /** Distinct hyperedges. */
  readonly edges: number;
  /** The hyperedges that named a vertex twice, and were dropped. */
  readonly loops: number;
  /** The hyperedges that repeated another, in any order, and were merged. */
  readonly repeats: number;
  readonly #relation: HyperedgeRelation;

  /** @internal */
  constructor(relation: HyperedgeRelation) {
    this.vertices = relation.vertices;
    this.arity = relation.arity;
    this.edges = relation.edges;
    this.loops = relation.loops;
    this.repeats = relation.repeats;
    this.#relation = relation;
  }

  /** @internal */
  get relation(): HyperedgeRelation {
    return this.#relation;
  }
}

/** Reads and indexes hyperedges of equal size, one a line or one an array. */
export async function readHypergraph(rows: Rows, options: TextOptions = {}): Promise<Hypergraph> {
  checkOptions(options);
  const [relation, { warnings }] = await readHyperedges(rows, options);
  for (const warning of warnings) warn(options, warning);
  return new Hypergraph(relation);
}
