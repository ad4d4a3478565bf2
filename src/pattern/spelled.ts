// Patterns that are spelled out, as in `a:Gene-[weight>=5]->b[side=left],!b-c`.

import { expressionFor } from '../common/letters.js';
import { excerpt, TrigonError } from '../errors.js';
import { MAX_VARIABLES } from '../query/hypergraph.js';
import type { Unit } from '../relation/attributes.js';
import {
  type AttributeCondition,
  parseConditions,
  QUOTED,
  spellConditions,
} from '../relation/conditions.js';
import { LABEL_PREFIX, selectionName, VERTICES } from '../relation/edge-relation.js';
import {
  EDGE,
  forbid,
  IN,
  isContradictory,
  MOST_FILTERS,
  OUT,
  type Pattern,
  setLink,
  union,
  withFilteredLink,
} from './pattern.js';

const NAME = expressionFor(
  String.raw`\s*([\p{L}\p{N}_]+)(?::(?:"((?:[^"]|"")*)"|([\p{L}\p{N}_.]+)))?\s*`,
  'y',
);
const BAN = /\s*!/y;
/** The first kind is the tail of one with conditions in brackets. */
const CONNECTOR = /(<?-)\s*(?=\[)|<->|->|<-|--?/y;
const LINKS: Record<string, number> = {
  '<->': OUT | IN,
  '->': OUT,
  '<-': IN,
  '-': EDGE,
  '--': EDGE,
};

/** A quote opens a name or a value, and is text anywhere else. */
const IN_BRACKETS = new RegExp(`(?<=[[,=<>])\\s*(?:${QUOTED})|[^\\]]`, 'y');

/** Gives a condition the one form that all its spellings share. */
export type Resolver = (unit: Unit, condition: AttributeCondition) => AttributeCondition;

export function badPattern(text: string, reason: string): TrigonError {
  return new TrigonError('BAD_PATTERN', `the pattern ${excerpt(text)} ${reason}`);
}

export function tooLarge(text: string): TrigonError {
  return badPattern(
    text,
    `is too large: only cliques may have more than ${MAX_VARIABLES} vertices`,
  );
}

/** A required edge as it was written. */
export interface WrittenEdge {
  from: number;
  to: number;
  link: number;
  conditions?: string;
}

type Connector = Pick<WrittenEdge, 'link' | 'conditions'>;

class Spelling {
  readonly edges: WrittenEdge[] = [];
  private pattern: Pattern = { vertices: [], links: [] };
  private readonly ofVertices: AttributeCondition[][] = [];
  private readonly names: string[] = [];
  private readonly name: RegExp;
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly resolve: Resolver = (_, same) => same,
  ) {
    this.name = NAME(text);
  }

  read(): Pattern {
    do this.chain();
    while (this.skips(','));
    if (this.at < this.text.length) throw this.expected('"-", "->" or ","');
    for (const [vertex, conditions] of this.ofVertices.entries()) {
      if (conditions.length > 0)
        this.pattern.vertices[vertex].labels.push(
          selectionName(VERTICES, spellConditions(conditions)),
        );
    }
    return this.pattern;
  }

  private chain(): void {
    const isForbidden = this.accept(BAN) !== null;
    let from = this.vertex();
    const start = this.at;
    for (let connector = this.connector(); connector; connector = this.connector()) {
      const to = this.vertex();
      if (from === to) throw badPattern(this.text, 'has a loop, and graphs have none');
      this.link(from, to, connector, isForbidden);
      from = to;
    }
    if (isForbidden && this.at === start) throw this.expected('"-" or "->"');
  }

  private link(
    from: number,
    to: number,
    { link, conditions }: Connector,
    isForbidden: boolean,
  ): void {
    const { pattern, text } = this;
    if (!isForbidden) this.edges.push({ from, to, link, conditions });
    if (conditions === undefined)
      setLink(
        pattern.links,
        from,
        to,
        union(pattern.links[from][to], isForbidden ? forbid(link) : link),
      );
    else this.pattern = withFilteredLink(pattern, [from, to], link, { conditions, isForbidden });
    if ((this.pattern.filters?.length ?? 0) > MOST_FILTERS)
      throw badPattern(text, `has more than ${MOST_FILTERS} different conditions on edges`);
    if (isContradictory(this.pattern.links[from][to]))
      throw badPattern(text, 'both requires and forbids an edge');
  }

  private connector(): Connector | undefined {
    const match = this.text[this.at] === ',' ? null : this.accept(CONNECTOR);
    if (!match) return undefined;
    const { 0: plain, 1: tail } = match;
    if (!tail) return { link: LINKS[plain] };
    const conditions = spellConditions(this.conditions('edge'));
    const head = this.accept(/->?/y)?.[0];
    if (!head) throw this.expected('"-" or "->"');
    return { link: LINKS[tail + head.slice(1)], conditions };
  }

  private vertex(): number {
    const { pattern, text } = this;
    const match = this.accept(this.name);
    if (!match) throw this.expected('a vertex');
    const { 1: name, 2: quoted, 3: bare } = match;
    let index = this.names.indexOf(name);
    if (index < 0) {
      index = pattern.vertices.push({ name, labels: [], mark: 0 }) - 1;
      if (index === MAX_VARIABLES) throw tooLarge(text);
      this.names.push(name);
      this.ofVertices.push([]);
      for (const row of pattern.links) row.push(0);
      pattern.links.push(pattern.vertices.map(() => 0));
    }
    const { labels } = pattern.vertices[index];
    const label = quoted?.replaceAll('""', '"') ?? bare;
    if (label !== undefined) {
      labels[0] ??= LABEL_PREFIX + label;
      if (labels[0] !== LABEL_PREFIX + label) throw badPattern(text, `gives ${name} two labels`);
    }
    if (text[this.at] === '[') this.ofVertices[index].push(...this.conditions('vertex'));
    return index;
  }

  /** Those in the brackets that come next. */
  private conditions(unit: Unit): AttributeCondition[] {
    const start = ++this.at;
    while (this.accept(IN_BRACKETS));
    const inside = this.text.slice(start, this.at);
    if (!this.accept(/\]\s*/y)) throw this.expected('"]"');
    let conditions: AttributeCondition[];
    try {
      conditions = parseConditions(inside);
    } catch (error) {
      throw badPattern(this.text, `is malformed: ${(error as Error).message}`);
    }
    return conditions.map((condition) => this.resolve(unit, condition));
  }

  private skips(character: string): boolean {
    if (this.text[this.at] !== character) return false;
    this.at++;
    return true;
  }

  private accept(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.at;
    const match = token.exec(this.text);
    this.at += match?.[0].length ?? 0;
    return match;
  }

  private expected(what: string): TrigonError {
    return badPattern(this.text, `is malformed: expected ${what} at column ${this.at + 1}`);
  }
}

/** A pattern that is spelled out, connected or not. */
export function spelledPattern(text: string, resolve?: Resolver): Pattern {
  return new Spelling(text, resolve).read();
}

/** Its edges in their order, with their repeats. */
export function writtenEdges(text: string, resolve?: Resolver): WrittenEdge[] {
  const spelling = new Spelling(text, resolve);
  spelling.read();
  return spelling.edges;
}
