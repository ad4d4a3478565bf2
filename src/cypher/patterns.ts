// Reads patterns. One gives a match for each way to choose the lengths that vary: its arms.

import { TYPE } from '../query/expression/datum.js';
import {
  applied,
  conjunctsOf,
  constant,
  type Edge,
  type Element,
  type Expression,
  elementsIn,
  elementsOf,
  isKnown,
  type Match,
  propertyOf,
} from '../query/expression/expression.js';
import type { Unit } from '../types.js';
import { checked } from './checked.js';
import { type ExpressionReader, hasLabel, type Subqueries } from './expressions.js';
import { MOST_ARMS, MOST_NODES, MOST_RELATIONSHIPS } from './limits.js';
import { RELATIONSHIP_LIST, type Scope } from './scope.js';
import type { Tokens } from './tokens.js';

export const EMPTY_MATCH: Match = { vertices: [], edges: [], conditions: [] };

const withConditions = (conditions: Expression[]): Match[] => [{ ...EMPTY_MATCH, conditions }];

/** The elements that some matches read and do not bind. */
export function outerElementsOf(arms: Match[]): Element[] {
  const read = arms.flatMap((arm) => {
    const own = elementsOf(arm);
    const ends = arm.edges.flatMap(({ source, target }) => [source, target]);
    return [...ends, ...elementsIn(...arm.conditions)].filter((each) => !own.includes(each));
  });
  return [...new Set(read)];
}

/** What stands between two nodes. */
interface Relationship {
  /** Missing if its length varies. */
  row?: Element;
  lengths: number[];
  arrow: '->' | '<-' | '-';
  conditionsOn(row: Element): Expression[];
}

/** The clause that is being read. */
interface Clause {
  number: number;
  rowNames: Set<string>;
  mayDeclare: boolean;
}

export class PatternReader implements Subqueries {
  private clauses = 0;

  constructor(
    private readonly tokens: Tokens,
    private readonly scope: Scope,
    private readonly expressions: () => ExpressionReader,
  ) {}

  /** The patterns of one MATCH. */
  clause(): Match[] {
    const clause = { number: this.clauses++, rowNames: new Set<string>(), mayDeclare: true };
    return this.tokens.list(() => this.path(clause)).reduce((all, arms) => this.joined(all, arms));
  }

  /** The conditions of a WHERE, if one comes. */
  where(): Expression[] {
    return this.tokens.accept('WHERE') ? conjunctsOf(this.expressions().read('in WHERE')) : [];
  }

  /** Each of the first with each of the others. */
  joined(arms: Match[], others: Match[]): Match[] {
    const { tokens } = this;
    if (arms.length * others.length > MOST_ARMS)
      throw tokens.pastLimit(MOST_ARMS, 'ways to choose the lengths that vary');
    return arms.flatMap((arm) =>
      others.map((other) => {
        const vertices = [...arm.vertices, ...other.vertices];
        const edges = [...arm.edges, ...other.edges];
        if (vertices.length > MOST_NODES) throw tokens.pastLimit(MOST_NODES, 'nodes in a match');
        if (edges.length > MOST_RELATIONSHIPS)
          throw tokens.pastLimit(MOST_RELATIONSHIPS, 'relationships in a match');
        return { vertices, edges, conditions: [...arm.conditions, ...other.conditions] };
      }),
    );
  }

  withWhere(arms: Match[]): Match[] {
    return this.joined(arms, withConditions(this.where()));
  }

  /** A node in brackets could be a variable in brackets, so it takes a relationship to tell. */
  isAtPattern(): boolean {
    const { tokens } = this;
    if (!tokens.isAt('(')) return false;
    let ahead = tokens.isAtName(1) ? 2 : 1;
    while (tokens.isAt(':', ahead)) ahead += 2;
    if (tokens.isAt('{', ahead)) return !tokens.isAt('EXISTS', 1);
    const starts = [') - [', ') - - (', ') - - >', ') < - -', ') < - ['];
    return starts.some((start) => tokens.isAt(start, ahead));
  }

  pattern(): Expression {
    const { at } = this.tokens;
    const clause = { number: this.clauses++, rowNames: new Set<string>(), mayDeclare: false };
    return this.existence(this.path(clause), at);
  }

  exists(at: number): Expression {
    const { tokens } = this;
    const arms = this.scope.nested(() => {
      let all =
        tokens.isAt('MATCH') || tokens.isAtName() ? [EMPTY_MATCH] : this.withWhere(this.clause());
      while (tokens.accept('MATCH')) all = this.joined(all, this.withWhere(this.clause()));
      if (tokens.accept('RETURN') && !tokens.accept('*')) tokens.list(() => this.ignoredItem());
      return all;
    });
    if (tokens.isAtName())
      throw tokens.refusal(`${tokens.peek().text.toUpperCase()} within EXISTS`);
    if (arms[0] === EMPTY_MATCH) throw tokens.expected('a pattern');
    tokens.expect('}');
    return this.existence(arms, at);
  }

  private ignoredItem(): void {
    this.expressions().read('within EXISTS');
    if (this.tokens.accept('AS')) this.tokens.name('a name');
  }

  private existence(arms: Match[], at: number): Expression {
    const name = this.scope.freshName('found');
    return checked(this.tokens, {
      kind: 'exists',
      name,
      arms,
      operands: outerElementsOf(arms),
      at,
    });
  }

  private path(clause: Clause): Match[] {
    const { tokens } = this;
    if (tokens.isAtName() && tokens.isAt('=', 1)) throw tokens.refusal('a named path');
    if (['SHORTESTPATH', 'ALLSHORTESTPATHS', 'SHORTEST'].some((word) => tokens.isAt(word)))
      throw tokens.refusal('a shortest path');
    let [source, arms] = this.node(clause);
    while (tokens.isAt('-') || tokens.isAt('< -')) {
      const relationship = this.relationship(clause);
      const [target, ofTarget] = this.node(clause);
      const ends = [source, target];
      const hops = relationship.lengths.map((length) =>
        this.hops(relationship, length, ends, clause),
      );
      arms = this.joined(this.joined(arms, hops), ofTarget);
      source = target;
    }
    return arms;
  }

  private hops(
    { row, arrow, conditionsOn }: Relationship,
    length: number,
    [first, last]: Element[],
    { number: clause }: Clause,
  ): Match {
    const vertices = Array.from({ length: length - 1 }, () => this.scope.declare('vertex'));
    const stops = [first, ...vertices, last];
    const way = length === 0 ? 'stay' : arrow === '-' ? 'either' : 'out';
    const edges = stops.slice(1).map((next, at): Edge => {
      const [source, target] = arrow === '<-' ? [next, stops[at]] : [stops[at], next];
      return { row: row ?? this.scope.declare('edge'), source, target, way, clause };
    });
    const conditions = length === 0 ? [] : edges.flatMap((edge) => conditionsOn(edge.row));
    return { vertices, edges, conditions };
  }

  /** The element that a name in a pattern stands for already, if any. */
  private known(name: string, unit: Unit, at: number, { mayDeclare }: Clause): Element | undefined {
    const { tokens } = this;
    const meaning = this.scope.meanings.get(name);
    if (!meaning && mayDeclare) return undefined;
    if (!meaning)
      throw tokens.error(
        `the variable ${name} is not defined here; EXISTS { } can have new ones`,
        at,
      );
    if (meaning !== RELATIONSHIP_LIST && meaning.kind === 'slot')
      throw tokens.refusal('a pattern after a WITH that groups, sorts or limits', at);
    if (meaning !== RELATIONSHIP_LIST && meaning.kind === 'element' && meaning.unit === unit)
      return meaning;
    throw tokens.error(`${name} is not a ${unit === 'vertex' ? 'node' : 'relationship'}`, at);
  }

  private node(clause: Clause): [Element, Match[]] {
    const { tokens, scope } = this;
    tokens.expect('(', 'a node in brackets, such as (a)');
    const { at } = tokens;
    const name = tokens.isAtName() ? tokens.take().text : undefined;
    const known = name === undefined ? undefined : this.known(name, 'vertex', at, clause);
    const vertex = known ?? scope.declare('vertex', name);
    const conditions = scope.nullable.has(vertex) ? [isKnown(vertex)] : [];
    while (tokens.accept(':')) {
      const { at: place } = tokens;
      conditions.push(hasLabel(vertex, tokens.name('a label'), place));
    }
    conditions.push(...this.properties()(vertex));
    tokens.expect(')');
    return [vertex, [{ vertices: known ? [] : [vertex], edges: [], conditions }]];
  }

  private relationship(clause: Clause): Relationship {
    const { tokens } = this;
    const hasTail = tokens.accept('<');
    tokens.expect('-');
    const details = tokens.accept('[')
      ? this.details(clause)
      : { row: this.scope.declare('edge'), lengths: [1], conditionsOn: () => [] };
    tokens.expect('-');
    const hasHead = tokens.accept('>');
    if (tokens.isAt('{') || tokens.isAt('+') || tokens.isAt('*'))
      throw tokens.refusal('a quantified path', tokens.at, '; write [*1..3]');
    return { ...details, arrow: hasTail === hasHead ? '-' : hasHead ? '->' : '<-' };
  }

  /** What follows `[`. */
  private details(clause: Clause): Omit<Relationship, 'arrow'> {
    const { tokens, scope } = this;
    const { at } = tokens;
    const name = tokens.isAtName() ? tokens.take().text : undefined;
    const known = name === undefined ? undefined : this.known(name, 'edge', at, clause);
    if (name !== undefined && clause.rowNames.size === clause.rowNames.add(name).size)
      throw tokens.error(`one MATCH cannot use the relationship ${name} twice`, at);
    const types = this.types();
    const lengths = tokens.isAt('*') ? this.lengths() : undefined;
    if (lengths && known) throw tokens.error(`${name} is one relationship, and has no length`, at);
    if (lengths && name !== undefined) scope.meanings.set(name, RELATIONSHIP_LIST);
    const row = lengths ? undefined : scope.declare('edge', known ? undefined : name);
    const properties = this.properties();
    tokens.expect(']');
    const conditionsOn = (own: Element): Expression[] => [
      ...types(own),
      ...properties(own),
      ...(known ? [applied('=', own, known)] : []),
      ...(lengths?.length === 0 ? [constant(false)] : []),
    ];
    return { row, lengths: lengths?.length ? lengths : [1], conditionsOn };
  }

  private types(): (row: Element) => Expression[] {
    const { tokens } = this;
    if (!tokens.accept(':')) return () => [];
    const { at } = tokens;
    const types = [tokens.name('a type')];
    while (tokens.accept('| :') || tokens.accept('|')) types.push(tokens.name('a type'));
    if (types.length === 1) return (row) => [hasLabel(row, types[0], at)];
    return (row) => [applied('IN', propertyOf(row, TYPE, at), constant(types))];
  }

  private lengths(): number[] {
    const { tokens } = this;
    const { at } = tokens.take();
    const bound = (): number | undefined => {
      const { kind, text } = tokens.peek();
      if (tokens.isAt('-') || tokens.isAt('$') || (kind === 'number' && !/^\d+$/.test(text)))
        throw tokens.expected('a whole number, 0 or more');
      return kind === 'number' ? Number(tokens.take().text) : undefined;
    };
    const first = bound();
    const most = tokens.accept('..') ? bound() : first;
    if (most === undefined)
      throw tokens.refusal('an unbounded path', at, '; bound it, as in *1..3');
    if (most > MOST_RELATIONSHIPS)
      throw tokens.pastLimit(MOST_RELATIONSHIPS, 'relationships in a match', at);
    const least = first ?? 1;
    return Array.from({ length: most + 1 - least }, (_, more) => least + more);
  }

  private properties(): (owner: Element) => Expression[] {
    const { tokens } = this;
    const { at } = tokens;
    if (tokens.isAt('$'))
      throw tokens.error('a parameter cannot stand for all properties; write {name: $name}');
    const entries = tokens.accept('{') ? this.expressions().entries() : [];
    if (tokens.isAt('WHERE')) throw tokens.refusal('WHERE within a pattern');
    if (tokens.isAt('|') || tokens.isAt('&')) throw tokens.refusal('a label expression');
    return (owner) =>
      entries.map(([name, value]) => ({ ...applied('=', propertyOf(owner, name, at), value), at }));
  }
}
