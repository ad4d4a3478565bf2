// A nest as text, with a line for each statement.

import type { EventLine } from '../nest/events.js';
import type {
  Along,
  BitSum,
  Cliques,
  Count,
  CountTable,
  EventChain,
  For,
  Guest,
  Name,
  Nest,
  Open,
  Power,
  Sink,
  Statement,
  Sum,
} from '../nest/nest.js';
import {
  type Filter,
  OUTSIDE,
  type ScatterTable,
  type ValueSet,
  type Variable,
} from '../nest/sets.js';
import type { Line as RowLine } from '../plan/rows/lines.js';
import { countText, lineText } from './events.js';
import { rowLineText } from './rows.js';
import { boundText, namer, namesOf, readsUniverse, SetPrinter } from './sets.js';

export interface Line {
  text: string;
  /** The parts of the nest whose work is done here. */
  parts: object[];
  /** For a loop: the variables around it with its own, unless it binds events, and which plan of the pass it belongs to. */
  loop?: { variables: Variable[]; plan: number };
}

/** What the caller knows by name. */
export interface Names {
  table(table: Exclude<CountTable, ScatterTable>): string;
  /** What a plan of the pass is for, and the sum that it adds to. */
  purpose(plan: number): string;
  total(plan: number): string;
}

/** Lines with the same indent. */
interface Block {
  around: Variable;
  /** Whether it is the body of that variable's loop, or of its universe. */
  of?: 'loop' | 'universe';
  indent: string;
  lines: (Line | Block)[];
}

const LOOP_WORDS = {
  each: 'for',
  bulk: 'for all',
  levels: 'for all',
  random: 'pick',
  drawn: 'draw',
};

const linesOf = (block: Block): Line[] =>
  block.lines.flatMap((each) =>
    'lines' in each ? linesOf(each) : { ...each, text: block.indent + each.text },
  );

function raisedText(base: string, { power, isFalling }: Power): string {
  if (power === 1) return base;
  return isFalling ? `falling(${base}, ${power})` : `${base}^${power}`;
}

class Printer {
  /** Outermost first. */
  private readonly blocks: Block[] = [{ around: OUTSIDE, of: 'loop', indent: '', lines: [] }];
  private readonly texts = new Map<Name, string>();
  private readonly countName = namer<object>('n');
  private plan = 0;
  private readonly sets = new SetPrinter((set, text) => this.define(set, text));

  constructor(private readonly names: Names) {}

  nest(nest: Nest): Line[] {
    const total = this.names.total(0);
    this.statements(nest.body, nest.stopsAtAny ? `${total} |=` : `${total} +=`);
    return linesOf(this.blocks[0]);
  }

  /** A kept set stands in the loop that it is kept for, ahead of its first use. */
  private define(set: ValueSet, text: string): void {
    const isHome = ({ around, of }: Block): boolean =>
      around === set.scope && (of === 'loop' || (of === 'universe' && readsUniverse(set)));
    const at = this.blocks.findLastIndex(isHome);
    const { lines } = this.blocks[at];
    // The block that is open there, and its heading, come after it.
    lines.splice(lines.length - (at + 1 < this.blocks.length ? 2 : 0), 0, { text, parts: [] });
  }

  private line(text: string, ...parts: object[]): Line {
    const line = { text, parts };
    this.blocks[this.blocks.length - 1].lines.push(line);
    return line;
  }

  private indented(print: () => void, owner?: Partial<Block>): void {
    const outer = this.blocks[this.blocks.length - 1];
    const block = { around: outer.around, indent: `${outer.indent}  `, lines: [], ...owner };
    outer.lines.push(block);
    this.blocks.push(block);
    print();
    this.blocks.pop();
  }

  /** `adding` is how a line starts that adds to the innermost sum. */
  private statements(statements: readonly Statement[], adding: string): void {
    for (const statement of statements) this.statement(statement, adding);
  }

  private statement(statement: Statement, adding: string): unknown {
    switch (statement.kind) {
      case 'for':
        return this.loop(statement, adding);
      case 'open':
        return this.open(statement, adding);
      case 'guest':
        return this.guest(statement);
      case 'events':
        return this.events(statement, statement.lines, adding);
      case 'rows': {
        const times = statement.times.kind === 'constant' ? '' : this.count(statement.times);
        if (times) this.line(`times ${times}`, statement);
        this.texts.set(statement.name, '');
        return this.rows(statement.lines, () => this.statements(statement.body, adding));
      }
      case 'scatter': {
        const { table, body } = statement;
        this.line(
          `scatter ${this.sets.scatterName(table)}, once for each ${table.scope.name}`,
          statement,
        );
        return this.indented(() => this.statements(body, adding));
      }
      case 'let':
        return this.texts.set(statement.name, this.named(statement.count, statement));
      case 'forget':
        return this.line('forget what has been seen', statement);
      case 'skipSeen':
        return this.line(`skip if seen (${namesOf(statement.key)})`, statement);
      case 'walks':
        this.line('for each random walk', statement);
        return this.indented(() => this.statements(statement.body, adding));
      default:
        return this.line(this.sink(statement, adding), statement);
    }
  }

  private loop(loop: For, adding: string): void {
    const { variable, mode, atLeast, share, body } = loop;
    this.statements(loop.scatters, adding);
    const atOnce = loop.atOnce.map((factor) => this.count(factor));
    const heading = [
      `${LOOP_WORDS[mode]} ${variable.name} in ${this.sets.text(loop.set)}`,
      ...(atLeast > 1 ? [`if ${atLeast} or more`] : []),
      ...(share ? [share === 'roots' ? 'by tasks' : "by a hub's tasks"] : []),
    ];
    const variables = [...new Set(this.blocks.map(({ around }) => around))]
      .slice(1)
      .concat(variable);
    this.line(heading.join(', '), loop).loop = { variables, plan: this.plan };
    this.indented(
      () => {
        const isUsedOnce = body.length === 1 && 'count' in body[0];
        const isInline = atOnce.length === 0 || (mode === 'bulk' && isUsedOnce);
        const factors = isInline ? atOnce : [this.countName(loop.atOnce)];
        if (!isInline)
          this.line(`let ${factors[0]} = ${atOnce.join(' * ')}, for all ${variable.name} at once`);
        const own = loop.factors.map((factor) =>
          isUsedOnce ? this.count(factor) : this.named(factor),
        );
        this.texts.set(loop.product, [...factors, ...own].join(' * '));
        this.statements(body, adding);
      },
      { around: variable, of: 'loop' },
    );
  }

  private events(chain: EventChain, [line, ...rest]: EventLine[], adding: string): void {
    const onward = (): void => this.events(chain, rest, adding);
    if (!line) this.statements(chain.sinks, adding);
    else if (line.kind === 'each') {
      this.line(lineText(line), line).loop = { variables: [], plan: this.plan };
      this.indented(onward);
    } else {
      if (line.kind === 'count') this.texts.set(chain.name, this.countName(line));
      this.line(
        line.kind === 'count' ? `let ${this.countName(line)} = ${countText(line)}` : lineText(line),
        line,
      );
      onward();
    }
  }

  private rows([line, ...rest]: readonly RowLine[], then: () => void): void {
    if (!line) return void then();
    const onward = (): void => this.rows(rest, then);
    const printed = this.line(rowLineText(line), line);
    if (line.kind === 'scan') printed.loop = { variables: [], plan: this.plan };
    for (const [at, arm] of ('arms' in line ? line.arms : []).entries()) {
      if (at > 0) this.line('or of');
      this.indented(() => this.rows(arm, () => {}));
    }
    if (line.kind === 'scan' && !line.isCounted) this.indented(onward);
    else onward();
  }

  private open(open: Open, adding: string): void {
    const { members, atLeast, variants } = open;
    const set = this.sets.text(members);
    variants.forEach((variant, at) => {
      const { universe, cuts, body } = variant;
      const conditions = [
        ...(at === 0 && atLeast > 1 ? [`${atLeast} or more`] : []),
        ...(universe?.mostBits !== undefined && variants.length > 1
          ? [`up to ${universe.mostBits}`]
          : []),
        ...(open.isForWalks && universe ? ['each member has a walk'] : []),
        ...(cuts.some(({ room }) => room !== undefined) ? ['there is room'] : []),
      ];
      const form = universe?.mostBits === undefined ? 'lists' : 'bits';
      const heading = [
        ...(at > 0 ? ['else'] : []),
        ...(universe ? [`universe ${this.sets.universe(universe)} = ${set} as ${form}`] : []),
      ].join(' ');
      const parts = at === 0 ? [open, variant] : [variant];
      this.line(
        conditions.length > 0 ? `${heading}, if ${conditions.join(' and ')}` : heading,
        ...parts,
      );
      this.indented(() => this.statements(body, adding), { of: 'universe' });
    });
  }

  private guest(guest: Guest): void {
    const { index, root, range, body } = guest;
    this.plan = index;
    const ranks = range ? `, if ${root.name} has a rank from ${range[0] + 1} to ${range[1]}` : '';
    this.line(`towards ${this.names.purpose(index)}${ranks}`, guest);
    this.indented(() => this.statements(body, `${this.names.total(index)} +=`));
  }

  private sink(sink: Sink, adding: string): string {
    if (sink.kind === 'emit') return `emit ${namesOf(sink.variables)}`;
    if (sink.kind === 'arrive') return `weigh the walk by |${this.sets.text(sink.set)}|`;
    const count = this.count(sink.count);
    switch (sink.kind) {
      case 'add':
        return `${adding} ${count}`;
      case 'store':
        return `${this.names.purpose(this.plan)}[${sink.at.name}] += ${count}`;
      case 'credit': {
        const ends = sink.from ? [sink.from, sink.at] : [sink.at];
        return `credit ${namesOf(sink.isReversed ? ends.reverse() : ends)} with ${count}`;
      }
      case 'send':
        return `${this.sets.scatterName(sink.table)}[${sink.at.name}] += ${count}`;
      case 'sendAlong':
        return `${this.sets.scatterName(sink.table)}[all of ${this.along(sink.along)}] += ${count}`;
    }
  }

  /** Prints a line that names a count. */
  private named(count: Count, ...parts: object[]): string {
    const cache = count.kind === 'cached' ? count : undefined;
    const inner = cache?.count ?? count;
    const key = cache?.key.length ? ` by ${namesOf(cache.key)}` : '';
    const scope = cache && cache.scope !== OUTSIDE ? ` for each ${cache.scope.name}` : '';
    const remark = cache ? `, cached${key}${scope}` : '';
    const text = inner.kind === 'sum' ? (inner.stopsAtAny ? 'any' : 'sum') : this.count(inner);
    const name = this.countName(count);
    this.line(`let ${name} = ${text}${remark}`, ...parts);
    if (inner.kind === 'sum') this.sumInto(name, inner);
    return name;
  }

  private sumInto(name: string, { body, stopsAtAny }: Sum): void {
    this.indented(() => this.statements(body, `${name} ${stopsAtAny ? '|=' : '+='}`));
  }

  private count(count: Count): string {
    const { sets } = this;
    switch (count.kind) {
      case 'name':
        return this.texts.get(count) as string;
      case 'constant':
        return `${count.value}`;
      case 'sum':
      case 'cached':
        return this.named(count);
      case 'product':
        return count.factors.map((factor) => this.count(factor)).join(' * ');
      case 'raised':
        return raisedText(this.count(count.base), count);
      case 'others':
        return raisedText(`others(${count.variable.name})`, {
          power: count.picks,
          isFalling: true,
        });
      case 'size':
        return `|${sets.text(count.set)}|`;
      case 'overlap':
        return `|${sets.text(count.set)} ${count.isApart ? '−' : '&'} ${sets.operand(count.other)}|`;
      case 'entry': {
        const { table, from, at } = count;
        const name = table.kind === 'scattered' ? sets.scatterName(table) : this.names.table(table);
        const ends = from ? [from, at] : [at];
        return `${name}[${namesOf(table.kind === 'weight' && table.isReversed ? ends.reverse() : ends)}]`;
      }
      case 'rowCount':
        return `|${sets.rows(count.rows)}[${count.from.name}] & ${sets.operand(count.set)}|`;
      case 'rowSum': {
        const { along, entries } = count;
        if (entries.length === 0) return `|${this.along(along)}|`;
        const factors = entries.map((entry) => this.count(entry));
        return `sum(${entries[0].at.name} in ${this.along(along)}: ${factors.join(' * ')})`;
      }
      case 'bitSum':
        return this.bitSum(count, [], []);
      case 'bitLevels':
        return this.bitSum(count.sum, count.valuesBy, count.setBy);
      case 'cliques':
        return this.cliques(count);
    }
  }

  private along({ rows, from, bounds }: Along): string {
    return [`${this.sets.rows(rows)}[${from.name}]`, ...bounds.map(boundText)].join(' ');
  }

  private bitSum(sum: BitSum, valuesBy: Filter[], setBy: Filter[]): string {
    const { sets } = this;
    const { name } = sum.variable;
    const values = [sets.text(sum.values), ...valuesBy.map((each) => sets.filter(each))];
    const whole = sum.set.kind === 'members' ? [] : ['&', sets.operand(sum.set)];
    const set = [
      `${sets.rows(sum.rows)}[${name}]`,
      ...whole,
      ...setBy.map((each) => sets.filter(each)),
    ];
    return `sum(${name} in ${values.join(' ')}: ${raisedText(`|${set.join(' ')}|`, sum)})`;
  }

  private cliques({ size, set, rows, tallyFrom = size, credit }: Cliques): string {
    const sizes = tallyFrom < size ? `${tallyFrom} to ${size}` : size;
    const crediting = credit ? `, crediting their ${credit.from ? 'edges' : 'vertices'}` : '';
    return `cliques(${sizes} of ${this.sets.text(set)} in the bit matrix ${this.sets.rows(rows)}${crediting})`;
  }
}

export const printNest = (nest: Nest, names: Names): Line[] => new Printer(names).nest(nest);
