import type { Jobs } from '../runtime/job.js';
import type { Workspace } from '../runtime/workspace.js';
import type { Dictionary } from './dictionary.js';
import { type IdOrder, orderIds } from './id-order.js';
import type { Profile, Statistics } from './profile.js';
import { type Relation, TableRelation } from './relation.js';
import type { Table } from './table.js';

/** Named relations over one dictionary. */
export class Database {
  readonly relations = new Map<string, Relation>();
  private knownOrder: IdOrder | undefined;

  constructor(
    readonly space: Workspace,
    readonly dictionary: Dictionary,
    /** Supplies a relation that is asked for and has not been added. */
    private readonly derive?: (name: string) => Relation,
  ) {}

  get(name: string): Relation {
    if (this.derive && !this.relations.has(name)) this.relations.set(name, this.derive(name));
    const relation = this.relations.get(name);
    if (!relation) throw new Error(`The relation ${name} has not been added.`);
    return relation;
  }

  /** The same relations, in a database to which more can be added for a while. */
  extended(): Database {
    return new Database(this.space, this.dictionary, (name) => this.get(name));
  }

  tableOf(name: string): Table {
    return (this.get(name) as TableRelation).table;
  }

  addTable(name: string, table: Table): void {
    this.relations.set(name, new TableRelation(this.space, this.dictionary.size, table));
  }

  get idOrder(): IdOrder {
    this.knownOrder ??= orderIds(this.space, this.dictionary);
    return this.knownOrder;
  }

  *statistics(names: Iterable<string>): Jobs<Statistics> {
    const profiles = new Map<string, Profile>();
    for (const name of names) profiles.set(name, yield* this.get(name).profile());
    return { domain: this.dictionary.size, profiles };
  }
}
