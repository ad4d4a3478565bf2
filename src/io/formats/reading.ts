import { excerpt, TrigonError } from '../../errors.js';
import type { Attributes } from '../../relation/attribute-builder.js';
import { parseConditions } from '../../relation/conditions.js';
import { MAX_EDGES, type RawEdges } from '../../relation/edge-relation.js';
import { GraphBuilder } from '../../relation/graph-builder.js';
import type { Workspace } from '../../runtime/workspace.js';
import type { Id } from '../../types.js';
import type { Numbering } from '../collections/numbering.js';
import type { Pair } from '../column-names.js';
import type { Ends } from '../columns.js';
import { type Comments, commentsFrom, markOf } from '../comments.js';
import type { Input } from '../input.js';
import { finish, visitLines } from '../lines.js';
import { BadLine } from '../notes.js';
import type { ReadOptions } from '../options.js';
import { columnsOption } from '../picked-columns.js';
import type { ReadTable } from '../table-shape.js';
import type { TableOptions } from '../table-text.js';
import { EdgeFilter } from './edge-filter.js';

/** A file may declare this many more vertices than its edges can name. */
const MAX_ISOLATED = 20_000_000;

export type FormatOptions = ReadOptions & TableOptions;

export type Reader = (reading: Reading) => Promise<RawEdges>;

export const certainComments = (markers: string): Comments => ({ markers, isCertain: true });

/** What the edges of many formats weigh unless they say otherwise. */
export const UNIT_WEIGHT = { weight: 1 };

function withDefaults(own: Attributes = {}, implied: Attributes = {}): Attributes {
  const all = { ...own };
  // A condition finds an attribute in any letter case, so a default must not hide `Weight`.
  const given = Object.keys(own)
    .filter((name) => (own[name] ?? undefined) !== undefined)
    .map((name) => name.toLowerCase());
  for (const name in implied)
    if (implied[name] !== undefined && !given.includes(name)) all[name] ??= implied[name];
  return all;
}

/** One graph file being read: what every format's reader needs. */
export class Reading {
  readonly graph: GraphBuilder;
  readonly filter: EdgeFilter | undefined;
  /** For a later file of several: which of the reader threads it may go to. */
  turn: number | undefined;
  /** The line that errors name. */
  line: number | undefined;
  /** The edges that the reader has met one by one, kept or not. */
  edgeCount = 0;
  /** The attribute in which kept edges have a weight of 0, if some do and others do not. */
  zeroWeights: string | undefined;
  /** Set if the edges came from two columns of a table. */
  table: ReadTable | undefined;
  /** Whether sources and targets are separate sets of ids. */
  hasSides: boolean;
  /** For sides that are told apart by numbers instead: the last of the first side. */
  lastOfLeft: number | undefined;
  /** Whether the file says that its arcs are directed, and that it lists all its vertices. */
  declaresArcs = false;
  listsVertices = false;
  /** Whether its edges have more than their ends. */
  hasAttributes = false;
  /** Whether some of them have gone to the spill. */
  hasSpilled = false;
  /** The ends of the first row, if it was judged too late to go there with the first batch. */
  lateRow: { ends: string[]; isLeftOut: boolean } | undefined;
  /** The vertices that the file declares by their number. */
  declaredNumbers: { first: number; count: number } | undefined;
  /** Set if all graphs of a collection are read. */
  numbering: Numbering | undefined;
  /** What the builder knows a vertex by. */
  keyOf = (id: Id): Id => id;
  private readonly weights = { zero: false, other: false };

  constructor(
    readonly space: Workspace,
    readonly input: Input,
    readonly options: FormatOptions,
  ) {
    this.graph = new GraphBuilder(space, {
      ...options,
      // Which one has the times is known only once all names are.
      edgeAttributes: options.time === undefined ? options.edgeAttributes : 'all',
    });
    this.hasSides = options.bipartite ?? false;
    if (options.where !== undefined)
      this.filter = new EdgeFilter(parseConditions(options.where), input.lineCounts);
  }

  /** `implied` has what can be asked of the edge, but is no loss if it goes: a default, or its id. */
  addEdge(
    source: Id,
    target: Id,
    isUndirected: boolean,
    own?: Attributes,
    implied?: Attributes,
  ): void {
    const { graph, filter } = this;
    this.edgeCount++;
    this.hasAttributes ||=
      own !== undefined && Object.values(own).some((value) => value !== undefined);
    const attributes = filter || graph.wantsEdgeAttributes ? withDefaults(own, implied) : undefined;
    if (filter && !filter.keeps({ source, target, ...attributes })) {
      this.leaveOut(source, target);
      return;
    }
    graph.addEdge(this.keyOf(source), this.keyOf(target), isUndirected, attributes, this.line);
    this.noteWeight('weight', own?.weight);
  }

  noteWeight(name: string, weight: unknown): void {
    const { weights } = this;
    if (weight === undefined || weight === null || weight === '') return;
    weights[Number(weight) === 0 ? 'zero' : 'other'] = true;
    if (weights.zero && weights.other) this.zeroWeights = name;
  }

  /** Says so if other columns could be meant. */
  takeEnds({ pair, rival }: Ends): Pair {
    if (!rival) return pair;
    const [taken, other] = [pair, rival].map((ends) =>
      ends.map((column) => column + 1).join(' and '),
    );
    this.warn(
      `columns ${taken} are read as the edges, but ${other} look as much like them; pass ${columnsOption(rival)} if those are meant, or else ${columnsOption(pair)}`,
    );
    return pair;
  }

  /** Notes two vertices, without an edge. */
  leaveOut(source: Id, target: Id): void {
    this.graph.leftOut.add(this.keyOf(source));
    this.graph.leftOut.add(this.keyOf(target));
  }

  /** Takes from a vertex's attributes what the options ask for. */
  describeVertex(id: Id, attributes: Attributes, name = attributes.label ?? attributes.name): void {
    const { labelAttribute, names } = this.options;
    this.graph.descriptions.add(id, attributes);
    if (labelAttribute !== undefined && Object.hasOwn(attributes, labelAttribute))
      this.graph.addLabel(id, attributes[labelAttribute]);
    const [first] = names ? [name].flat() : [];
    if (first === undefined || first === null || first === '') return;
    this.graph.names.add(id);
    this.graph.names.add(typeof first === 'object' ? JSON.stringify(first) : String(first));
  }

  /** Visits the lines that are no comments. A visit may throw a `badLine`. */
  forEachLine(usual: Comments, visit: (text: string) => void): Promise<void> {
    const { lineCounts } = this.input;
    const comments = commentsFrom(this.options.comment, usual);
    return finish(
      visitLines(this.input, (text, line) => {
        this.line = line;
        const mark = markOf(text, comments);
        if (!mark) return this.attempt(visit, text);
        lineCounts.comments++;
        if (mark === 'marked' && /\S[\s,]+\S/.test(text) && this.edgeCount > 0)
          lineCounts.suspects.add(line);
      }),
    );
  }

  /** Reads one line or record, and passes over it if it is bad and the options allow that. */
  attempt<Item>(read: (item: Item) => void, item: Item): void {
    try {
      read(item);
    } catch (error) {
      if (!(error instanceof BadLine && this.options.skipBadLines)) throw error;
      this.input.lineCounts.bad.add(this.line);
    }
  }

  badLine(message: string): TrigonError {
    return new BadLine(message, { file: this.input.name, line: this.line });
  }

  error(message: string, code: 'BAD_DATA' | 'LIMIT' = 'BAD_DATA'): TrigonError {
    return new TrigonError(code, message, { file: this.input.name, line: this.line });
  }

  decide(decision: string): void {
    this.input.decisions.push(decision);
  }

  warn(warning: string): void {
    this.input.warnings.push(warning);
  }

  /** A declared size. */
  size(text: string | undefined, what: string): number {
    if (!/^\d+$/.test(text ?? ''))
      throw this.error(`expected the number of ${what}, found ${excerpt(text ?? '')}`);
    if (Number(text) <= 2 * MAX_EDGES) return Number(text);
    throw this.error(
      `${excerpt(text as string).slice(1, -1)} ${what} are declared, more than the engine holds`,
      'LIMIT',
    );
  }

  /** A vertex in a format that numbers them from 1. */
  vertex(text: string | undefined, vertices: number): number {
    const number = Number(text);
    if (number >= 1 && number <= vertices && Number.isInteger(number)) return number;
    throw this.badLine(`expected a vertex from 1 to ${vertices}, found ${excerpt(text ?? '')}`);
  }

  /** Declares vertices by number, once it is known how many edges are there to name them. */
  declareNumbers(count: number, edges = this.edgeCount, first = 1): void {
    // A sample is judged by its own edges.
    if (this.input.isCut) return;
    if (count > MAX_ISOLATED + 2 * edges) {
      throw this.error(
        `${count} vertices are declared, and at most ${MAX_ISOLATED} may be without an edge`,
        'LIMIT',
      );
    }
    this.declaredNumbers = { first, count };
  }
}
