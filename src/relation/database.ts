import type { Jobs } from '../runtime/job.js';
import { performSync } from '../runtime/perform.js';
import type { Workspace } from '../runtime/workspace.js';
import type { Dictionary } from './dictionary.js';
import type { EventIndex } from './events/event-index.js';
import { type IdOrder, orderIds } from './id-order.js';
import type { Profile, Statistics } from './profile.js';
import { type Relation, TableRelation } from './relation.js';
import type { Table } from './table.js';

/**
 * Writes a count for each vertex, or for each position in a binary relation's trie, into the zeroed
 * cells that `create` gives. One that does not fit is its residue, or without a modulus an `Overflow`.
 */
export type GivenWeights = (
  isReversed: boolean,
  modulus: number,
  create: (cells: number) => BigUint64Array,
) => Jobs<void>;

/** Named relations over one dictionary. */
export class Database {
  readonly relations = new Map<string, Relation>();
  /** For a question about events. */
  events: EventIndex | undefined;
  /** The counts of the tables that the data gives, by their names. */
  readonly weights = new Map<string, GivenWeights>();
  private knownOrder: IdOrder | undefined;

  constructor(
    readonly space: Workspace,
    public dictionary: Dictionary,
    /** Supplies a relation that is asked for and has not been added. */
    private readonly derive?: (name: string) => Jobs<Relation>,
  ) {}

  /** It may take long for a relation that is derived, so the first to ask should use `obtain`. */
  get(name: string): Relation {
    return this.relations.get(name) ?? performSync(this.space, this.obtain(name));
  }

  *obtain(name: string): Jobs<Relation> {
    const found = this.relations.get(name) ?? (this.derive && (yield* this.derive(name)));
    if (!found) throw new Error(`The relation ${name} has not been added.`);
    // Another call may have derived it meanwhile.
    if (!this.relations.has(name)) this.relations.set(name, found);
    return this.get(name);
  }

  /** The same relations, in a database to which more can be added for a while. */
  extended(): Database {
    return new Database(this.space, this.dictionary, (name) => this.obtain(name));
  }

  tableOf(name: string): Table {
    return (this.get(name) as TableRelation).table;
  }

  addTable(name: string, table: Table): void {
    this.relations.set(name, new TableRelation(this.space, this.dictionary.size, table));
  }

  /** Takes a dictionary with further values. Its relations must all be tables, whose tries are then made anew. */
  widen(dictionary: Dictionary): void {
    this.dictionary = dictionary;
    this.knownOrder = undefined;
    for (const name of this.relations.keys()) this.addTable(name, this.tableOf(name));
  }

  /** Like `get`, for after `orderIds`. */
  get idOrder(): IdOrder {
    return this.knownOrder ?? performSync(this.space, this.orderIds());
  }

  *orderIds(): Jobs<IdOrder> {
    this.knownOrder ??= yield* orderIds(this.space, this.dictionary);
    return this.knownOrder;
  }

  *statistics(names: Iterable<string>): Jobs<Statistics> {
    const profiles = new Map<string, Profile>();
    for (const name of names) profiles.set(name, yield* (yield* this.obtain(name)).profile());
    return { domain: this.dictionary.size, profiles };
  }
}
