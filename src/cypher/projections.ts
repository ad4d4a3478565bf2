// Reads what follows WITH or RETURN, and makes a stage of it.

import {
  type Aggregate,
  aggregatesIn,
  type Expression,
  operandsOf,
  replaced,
  spell,
} from '../query/expression/expression.js';
import type { Grouping, Stage } from '../query/statement.js';
import type { ExpressionReader } from './expressions.js';
import type { Scope } from './scope.js';
import type { Tokens } from './tokens.js';

interface Placed {
  expression: Expression;
  at: number;
}

/** All its expressions read what came before it: a name of its own has been replaced by what it names. */
export interface Projection {
  isDistinct: boolean;
  items: (Placed & { name: string })[];
  order: (Placed & { isDescending: boolean })[];
  skip?: number;
  limit?: number;
  where?: Placed;
}

const hasAggregate = ({ expression }: Placed): boolean => aggregatesIn(expression).length > 0;

/** One that only gives names needs no stage. */
export const isPlain = ({ isDistinct, items, order, skip, limit }: Projection): boolean =>
  !isDistinct && !items.some(hasAggregate) && order.length === 0 && (skip ?? limit) === undefined;

export class ProjectionReader {
  constructor(
    private readonly tokens: Tokens,
    private readonly scope: Scope,
    private readonly expressions: ExpressionReader,
  ) {}

  read(keyword: 'WITH' | 'RETURN'): Projection {
    const { tokens, scope, expressions } = this;
    const isDistinct = tokens.accept('DISTINCT');
    const items = this.items(keyword);
    for (const { name, expression } of items) scope.meanings.set(name, expression);
    const bar = items.some(hasAggregate)
      ? undefined
      : `in ORDER BY, unless ${keyword} has an aggregate`;
    const order = tokens.accept('ORDER BY') ? tokens.list(() => this.sortKey(bar)) : [];
    const skip = this.count('SKIP');
    const limit = this.count('LIMIT');
    const hasWhere = keyword === 'WITH' && tokens.accept('WHERE');
    const where = hasWhere
      ? { at: tokens.at, expression: expressions.read('in WHERE') }
      : undefined;
    return { isDistinct, items, order, skip, limit, where };
  }

  private items(keyword: string): Projection['items'] {
    const { tokens, scope } = this;
    const { at } = tokens;
    const hasStar = tokens.accept('*');
    const names = hasStar ? [...scope.meanings.keys()].sort() : [];
    if (hasStar && names.length === 0)
      throw tokens.error('there is no variable for * to stand for', at);
    const items = names.map((name) => ({ name, expression: scope.read(name, at), at }));
    if (!hasStar || tokens.accept(',')) items.push(...tokens.list(() => this.item(keyword)));
    const seen = new Set<string>();
    const repeated = items.find(({ name }) => seen.size === seen.add(name).size);
    if (repeated) throw tokens.error(`two columns are called ${repeated.name}`, repeated.at);
    return items;
  }

  private item(keyword: string): Projection['items'][number] {
    const { tokens } = this;
    const { at, end, text } = tokens.peek();
    const isName = tokens.isAtName();
    const expression = this.expressions.read(undefined);
    const written = tokens.textFrom(at);
    if (tokens.accept('AS')) return { name: tokens.name('a name'), expression, at };
    if (isName && written.length === end - at) return { name: text, expression, at };
    if (keyword === 'WITH') throw tokens.expected('AS and a name');
    return { name: written, expression, at };
  }

  private sortKey(barsAggregates: string | undefined): Projection['order'][number] {
    const { tokens } = this;
    const { at } = tokens;
    const expression = this.expressions.read(barsAggregates);
    const direction = tokens.acceptOneOf(['ASC', 'ASCENDING', 'DESC', 'DESCENDING']);
    return { expression, at, isDescending: direction?.[0] === 'D' };
  }

  private count(keyword: string): number | undefined {
    const { tokens } = this;
    if (!tokens.accept(keyword)) return undefined;
    const { at } = tokens;
    const count = this.expressions.read(`in ${keyword}`);
    if (count.kind === 'constant' && typeof count.datum === 'bigint' && count.datum >= 0n)
      return Number(count.datum);
    throw tokens.error(
      `${keyword} needs a whole number, 0 or more, that depends on no variable`,
      at,
    );
  }
}

const isVariable = ({ kind }: Expression): boolean => kind === 'element' || kind === 'slot';

/** Turns expressions over the matches into ones over their groups. */
class Grouper {
  readonly grouping: Grouping;
  private readonly texts: string[];

  constructor(
    private readonly tokens: Tokens,
    keys: Expression[],
    aggregates: Aggregate[],
  ) {
    const distinct = [...new Map(aggregates.map((each) => [spell(each), each])).values()];
    this.grouping = { keys, aggregates: distinct };
    this.texts = [...distinct, ...keys].map(spell);
  }

  /** Beside an aggregate, openCypher lets only a variable or a property stand for a key. */
  lifted(placed: Placed): Expression {
    const { keys } = this.grouping;
    const takesAnyKey = !hasAggregate(placed);
    return replaced(placed.expression, (part) => {
      const isSimple = isVariable(part) || part.kind === 'property' || part.kind === 'aggregate';
      // A pattern has one truth in each group if it reads only keys.
      if (part.kind === 'exists' && operandsOf(part).every((each) => keys.includes(each)))
        this.addKey(part);
      const index =
        takesAnyKey || isSimple || keys.includes(part) ? this.texts.indexOf(spell(part)) : -1;
      if (index >= 0) return slotFor(part, index);
      if (!isVariable(part) && part.kind !== 'exists') return undefined;
      const message =
        'this reads more than the groups have; make what it reads a column, or put it in an aggregate';
      throw this.tokens.error(message, placed.at);
    });
  }

  private addKey(key: Expression): void {
    if (this.grouping.keys.includes(key)) return;
    this.grouping.keys.push(key);
    this.texts.push(spell(key));
  }
}

export const slotFor = (expression: Expression, index: number): Expression => ({
  kind: 'slot',
  index,
  unit: 'unit' in expression ? expression.unit : undefined,
});

/** Its items are the projection's, then what only serves to sort, and last the condition of a WHERE. */
export function stageFrom(tokens: Tokens, projection: Projection, conditions: Expression[]): Stage {
  const { isDistinct, items, order, skip = 0, limit = Infinity, where } = projection;
  const isItem = ({ expression }: Placed): boolean =>
    items.some((item) => item.expression === expression);
  const all = [...items, ...order.filter((key) => !isItem(key)), ...(where ? [where] : [])];
  const aggregates = aggregatesIn(...all.map(({ expression }) => expression));
  const keys = items.filter((item) => !hasAggregate(item)).map(({ expression }) => expression);
  const grouper =
    isDistinct || aggregates.length > 0 ? new Grouper(tokens, keys, aggregates) : undefined;
  return {
    conditions,
    grouping: grouper?.grouping,
    items: all.map((placed) => grouper?.lifted(placed) ?? placed.expression),
    order: order.map(({ expression, isDescending }) => ({
      item: all.findIndex((placed) => placed.expression === expression),
      isDescending,
    })),
    skip,
    limit,
  };
}
