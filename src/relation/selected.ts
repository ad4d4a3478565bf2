// The parts of a graph that meet conditions, as relations. The latest ones are kept for the next call.

import { Recent } from '../common/recent.js';
import type { Jobs } from '../runtime/job.js';
import { type Loan, Shelf } from '../runtime/shelf.js';
import type { Workspace } from '../runtime/workspace.js';
import type { Unit } from './attributes.js';
import { parseConditions } from './conditions.js';
import {
  ARCS,
  arcsOf,
  conditionsIn,
  EDGES,
  type EdgeRelation,
  type Lines,
  selectionName,
  VERTICES,
} from './edge-relation.js';
import { forEachArc } from './input-order.js';
import { type Relation, SetRelation, TableRelation } from './relation.js';
import { linesWhere, placesOf, rowsOf, type Selection, select } from './selection.js';
import { withLines } from './subgraph.js';
import { rowCount } from './table.js';

/** A selection has a byte for each row or vertex. */
const SELECTIONS_KEPT = 8;

interface Kept {
  selections: Recent<Selection>;
  shelf: Shelf;
}

const keptByGraph = new WeakMap<EdgeRelation, Kept>();

function keptFor(graph: EdgeRelation): Kept {
  const kept = keptByGraph.get(graph) ?? {
    selections: new Recent(SELECTIONS_KEPT),
    shelf: new Shelf(graph.database.space),
  };
  keptByGraph.set(graph, kept);
  return kept;
}

export function* selectionOf(graph: EdgeRelation, unit: Unit, text: string): Jobs<Selection> {
  const { selections } = keptFor(graph);
  const key = `${unit} ${text}`;
  const selecting = () => graph.database.space.indexing(select(graph, unit, parseConditions(text)));
  return selections.get(key) ?? selections.set(key, yield* selecting());
}

/** Lends parts of a graph to one call, until `release`. */
export class Selected {
  readonly loan: Loan;

  constructor(private readonly whole: EdgeRelation) {
    this.loan = keptFor(whole).shelf.openLoan();
  }

  /** The relation with a name such as `Arc[type=ad]`. */
  *relation(name: string): Jobs<Relation> {
    const text = conditionsIn(name) as string;
    if (name === selectionName(EDGES, text)) return (yield* this.graphOfEdges(text)).relation;
    return yield* this.loan.borrow(name, (space) =>
      name === selectionName(ARCS, text) ? this.arcs(space, text) : this.vertices(space, text),
    );
  }

  graphOfEdges(text: string): Jobs<EdgeRelation> {
    return this.loan.borrow(selectionName(EDGES, text), (space) => this.onEdges(space, text));
  }

  /** The edges between such vertices, of all edges or of those that meet `ofEdges`. */
  graphOfVertices(text: string, ofEdges?: string): Jobs<EdgeRelation> {
    const key = JSON.stringify([selectionName(VERTICES, text), ofEdges]);
    return this.loan.borrow(key, (space) => this.onVertices(space, text, ofEdges));
  }

  release(): void {
    this.loan.end();
  }

  private *lines(space: Workspace, text: string): Jobs<Lines> {
    const { isMet } = yield* selectionOf(this.whole, 'edge', text);
    return linesWhere(space, yield* rowsOf(this.whole), isMet);
  }

  private *arcs(space: Workspace, text: string): Jobs<Relation> {
    const table = yield* arcsOf(space, yield* this.lines(space, text));
    return new TableRelation(space, this.whole.database.dictionary.size, table);
  }

  private *vertices(space: Workspace, text: string): Jobs<Relation> {
    const selection = yield* selectionOf(this.whole, 'vertex', text);
    const members = selection.met ?? placesOf(selection.isMet, 1);
    return new SetRelation(space, this.whole.database.dictionary.size, members);
  }

  private *onEdges(space: Workspace, text: string): Jobs<EdgeRelation> {
    return yield* withLines(this.whole, yield* this.lines(space, text), space);
  }

  private *onVertices(space: Workspace, text: string, ofEdges?: string): Jobs<EdgeRelation> {
    const lines = ofEdges ? yield* this.lines(space, ofEdges) : yield* this.whole.lines();
    const { isMet } = yield* selectionOf(this.whole, 'vertex', text);
    const isInside = new Uint8Array(rowCount(lines.edges));
    yield* forEachArc(space, lines, (source, target, row) => {
      isInside[row] = isMet[source] & isMet[target];
    });
    return yield* withLines(this.whole, linesWhere(space, lines, isInside), space);
  }
}
