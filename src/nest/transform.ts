// Rebuilds a nest from the inside out.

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

class Transformation {
  constructor(private readonly rewriter: Rewriter) {}

  block(statements: Statement[], around: Variable): Statement[] {
    const rebuilt = statements.map((statement) => this.statement(statement, around));
    return this.rewriter.block?.(rebuilt) ?? rebuilt;
  }

  private statement(statement: Statement, around: Variable): Statement {
    if (statement.kind === 'for') return this.loop(statement, around);
    if (statement.kind === 'open') {
      const members = this.set(statement.members, around);
      const variants = statement.variants.map((each) => this.withBody(each, around));
      return { ...statement, members, variants };
    }
    if ('body' in statement) return this.withBody(statement, around);
    if ('count' in statement) return { ...statement, count: this.count(statement.count, around) };
    return 'set' in statement ? { ...statement, set: this.set(statement.set, around) } : statement;
  }

  private loop(loop: For, around: Variable): Statement {
    const rebuilt = {
      ...loop,
      set: this.set(loop.set, around),
      scatters: loop.scatters.map((scatter) => this.withBody(scatter, around)),
      atOnce: loop.atOnce.map((factor) => this.count(factor, around)),
      factors: loop.factors.map((factor) => this.count(factor, loop.variable)),
      body: this.block(loop.body, loop.variable),
    };
    return this.rewriter.loop?.(rebuilt) ?? rebuilt;
  }

  private withBody<Part extends { body: Statement[] }>(part: Part, around: Variable): Part {
    return { ...part, body: this.block(part.body, around) };
  }

  private count(count: Count, around: Variable): Count {
    const rebuilt = this.withParts(count, around);
    return this.rewriter.count?.(rebuilt, around) ?? rebuilt;
  }

  private withParts(count: Count, around: Variable): Count {
    switch (count.kind) {
      case 'sum':
        return sumOf(this.block(count.body, around), count.stopsAtAny);
      case 'raised':
        return { ...count, base: this.count(count.base, around) };
      case 'cached':
        return { ...count, count: this.count(count.count, around) };
      case 'overlap':
        return { ...count, set: this.set(count.set, around), other: this.set(count.other, around) };
      case 'bitSum':
        return this.bitSum(count, around);
      case 'bitLevels':
        return { ...count, sum: this.bitSum(count.sum, around) };
      case 'size':
      case 'rowCount':
      case 'cliques':
        return { ...count, set: this.set(count.set, around) };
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
