// What a join reads of a graph's events. Lists are made when a plan first asks for them.

import * as record from '../../generated/records.js';
import { VICINITY_BYTES } from '../../kernel/protocol.js';
import type { EventLists } from '../../query/events.js';
import { Arena } from '../../runtime/arena.js';
import { inOrder, type Jobs, ranges } from '../../runtime/job.js';
import type { Loan } from '../../runtime/shelf.js';
import { fillWith, forEachIndex, inSlices } from '../../runtime/slices.js';
import type { Workspace } from '../../runtime/workspace.js';
import { conditionsIn, type EdgeRelation } from '../edge-relation.js';
import { selectionOf } from '../selected.js';
import { allCells } from '../table.js';
import type { Csr, Level } from '../trie.js';
import type { Events } from './events.js';
import { dealtLists, edgesOfEvents } from './lists.js';

/** The address of a byte for each item, which is 1 where all the given ones are; or 0 if none are given. */
function* intersection(arena: Arena, all: Uint8Array[]): Jobs<number> {
  if (all.length === 0) return 0;
  const [first, ...others] = all;
  const address = arena.allocate(first.length);
  const flags = arena.heap.bytes(address, first.length);
  yield* inSlices(flags.length, (from, to) => {
    flags.set(first.subarray(from, to), from);
    for (const other of others) for (let at = from; at < to; at++) flags[at] &= other[at];
  });
  return address;
}

export class EventIndex {
  private readonly made = new Map<string, Csr>();

  /** `borrow` keeps what is made, for as long as the index is in use. */
  static *of(graph: EdgeRelation, events: Events, borrow: Loan['borrow']): Jobs<EventIndex> {
    const { address, count } = events;
    const vicinities = yield* borrow('vicinities', function* ({ heap, tuning }) {
      const out = heap.allocate(VICINITY_BYTES * count);
      const shares = ranges(count, tuning.cellsPerCall);
      yield* inOrder(
        'fillVicinities',
        shares.map((share) => [...share, address, count, out]),
      );
      return out;
    });
    return new EventIndex(graph, events, vicinities, borrow);
  }

  private constructor(
    private readonly graph: EdgeRelation,
    readonly events: Events,
    /** The address of the kernel's `Vicinity` for each event. */
    readonly vicinities: number,
    private readonly borrow: Loan['borrow'],
  ) {}

  /** The oriented rows. An edge's position in them leads to its two lists. */
  get edges(): Level {
    return this.graph.relation.oriented.levels[1];
  }

  /** For lists that have been obtained. */
  get(lists: EventLists): Csr {
    return this.made.get(JSON.stringify(lists)) as Csr;
  }

  *obtain(lists: EventLists): Jobs<Csr> {
    const key = JSON.stringify(lists);
    if (!this.made.has(key)) {
      const making = this.borrow(key, (space) => this.make(space, lists));
      this.made.set(key, yield* this.graph.database.space.indexing(making));
    }
    return this.get(lists);
  }

  /** The address of each event's token in a column of the rows. */
  tokensIn(cells: Uint32Array): Jobs<number> {
    const { count, rowNumbers } = this.events;
    return this.borrow('tokens', function* ({ heap }) {
      const address = heap.allocate(4 * count);
      const rows = heap.cells(rowNumbers, count);
      yield* fillWith(heap.cells(address, count), (event) => cells[rows[event]]);
      return address;
    });
  }

  private *make(space: Workspace, lists: EventLists): Jobs<Csr> {
    const { graph, events } = this;
    const isByPair = lists.by === 'pair';
    const edgesIn = ({ heap }: Workspace) => edgesOfEvents(graph, new Arena(heap), events);
    const scratch = new Arena(space.heap);
    const ofRows: Uint8Array[] = [];
    for (const text of lists.conditions)
      ofRows.push((yield* selectionOf(graph, 'edge', text)).isMet);
    const dealing = record.Dealing({
      events: events.address,
      rows: events.rowNumbers,
      firstUndirected: events.firstUndirected,
      ways: lists.ways,
      passingRows: yield* intersection(scratch, ofRows),
      passingNear: yield* intersection(scratch, yield* this.membersOf(lists.nearLabels)),
      passingFar: yield* intersection(scratch, yield* this.membersOf(lists.farLabels)),
      edges: isByPair ? yield* this.borrow('edges', edgesIn) : 0,
    });
    const count = isByPair ? 2 * this.edges.size : graph.database.dictionary.size;
    const { groups } = yield* dealtLists(space, new Arena(space.heap), events, dealing, count);
    scratch.free();
    return groups;
  }

  /** For each label, a byte for each vertex. */
  private *membersOf(labels: readonly string[]): Jobs<Uint8Array[]> {
    const { database } = this.graph;
    const all: Uint8Array[] = [];
    for (const name of labels) {
      const conditions = conditionsIn(name);
      if (conditions !== undefined) {
        all.push((yield* selectionOf(this.graph, 'vertex', conditions)).isMet);
        continue;
      }
      yield* database.obtain(name);
      const members = allCells(database.space.heap, database.tableOf(name));
      const flags = new Uint8Array(database.dictionary.size);
      yield* forEachIndex(members.length, (at) => {
        flags[members[at]] = 1;
      });
      all.push(flags);
    }
    return all;
  }
}
