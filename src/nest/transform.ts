// Rebuilds a nest from the inside out. Most rewrites change little, so what they leave is not copied.

import { type BitSum, type Count, type For, type Nest, type Statement, sumOf } from './nest.js';
import { OUTSIDE, type ValueSet, type Variable } from './sets.js';

/** Each gets a part whose own parts have been rewritten. `around` is the innermost open loop's. */
export interface Rewriter {
  loop?(loop: For): Statement;
  block?(statements: Statement[]): Statement[];
  count?(count: Count, around: Variable): Count;
  /** Gets whole sets, and not their operands. */
  set?(set: ValueSet, around: Variable): ValueSet;
}

function withEach<Item>(items: Item[], change: (item: Item) => Item): Item[] {
  let changed = items;
  for (let at = 0; at < items.length; at++) {
    const item = change(items[at]);
    if (item !== items[at]) changed = changed.with(at, item);
  }
  return changed;
}

class Transformation {
  constructor(private readonly rewriter: Rewriter) {}

  block(statements: Statement[], around: Variable): Statement[] {
    const rebuilt = withEach(statements, (statement) => this.statement(statement, around));
    return this.rewriter.block?.(rebuilt) ?? rebuilt;
  }

  private statement(statement: Statement, around: Variable): Statement {
    if (statement.kind === 'for') return this.loop(statement, around);
    if (statement.kind === 'open') {
      const members = this.set(statement.members, around);
      const variants = withEach(statement.variants, (each) => this.withBody(each, around));
      return { ...statement, members, variants };
    }
    if ('body' in statement) return this.withBody(statement, around);
    if ('count' in statement) return this.withCount(statement, around);
    return 'set' in statement ? this.withSet(statement, around) : statement;
  }

  private loop(loop: For, around: Variable): Statement {
    const set = this.set(loop.set, around);
    const scatters = withEach(loop.scatters, (scatter) => this.withBody(scatter, around));
    const atOnce = withEach(loop.atOnce, (factor) => this.count(factor, around));
    const factors = withEach(loop.factors, (factor) => this.count(factor, loop.variable));
    const body = this.block(loop.body, loop.variable);
    const isSame =
      set === loop.set &&
      scatters === loop.scatters &&
      atOnce === loop.atOnce &&
      factors === loop.factors &&
      body === loop.body;
    const rebuilt = isSame ? loop : { ...loop, set, scatters, atOnce, factors, body };
    return this.rewriter.loop?.(rebuilt) ?? rebuilt;
  }

  private withBody<Part extends { body: Statement[] }>(part: Part, around: Variable): Part {
    const body = this.block(part.body, around);
    return body === part.body ? part : { ...part, body };
  }

  private withCount<Part extends { count: Count }>(part: Part, around: Variable): Part {
    const count = this.count(part.count, around);
    return count === part.count ? part : { ...part, count };
  }

  private withSet<Part extends { set: ValueSet }>(part: Part, around: Variable): Part {
    const set = this.set(part.set, around);
    return set === part.set ? part : { ...part, set };
  }

  private count(count: Count, around: Variable): Count {
    const rebuilt = this.withParts(count, around);
    return this.rewriter.count?.(rebuilt, around) ?? rebuilt;
  }

  private withParts(count: Count, around: Variable): Count {
    switch (count.kind) {
      case 'sum': {
        const body = this.block(count.body, around);
        return body === count.body ? count : sumOf(body, count.stopsAtAny);
      }
      case 'raised':
        return { ...count, base: this.count(count.base, around) };
      case 'cached':
        return this.withCount(count, around);
      case 'overlap':
        return { ...count, set: this.set(count.set, around), other: this.set(count.other, around) };
      case 'bitSum':
        return this.bitSum(count, around);
      case 'bitLevels':
        return { ...count, sum: this.bitSum(count.sum, around) };
      case 'size':
      case 'rowCount':
      case 'cliques':
        return this.withSet(count, around);
      default:
        // The rest hold no set: a product is of names and constants.
        return count;
    }
  }

  private bitSum(sum: BitSum, around: Variable): BitSum {
    return { ...sum, values: this.set(sum.values, around), set: this.set(sum.set, around) };
  }

  private set(set: ValueSet, around: Variable): ValueSet {
    return this.rewriter.set?.(set, around) ?? set;
  }
}

export function transform(nest: Nest, rewriter: Rewriter): Nest {
  return { ...nest, body: new Transformation(rewriter).block(nest.body, OUTSIDE) };
}
