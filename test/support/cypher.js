// Random graphs and statements, and a matcher that tries every row for every relationship.
// An expression is its text, and a function from a binding to its value. Fractions are quarters, so sums are exact.

import fc from 'fast-check';

const nullable = (values) => fc.constantFrom(null, ...values, ...values);
const range = (size) => Array.from({ length: size }, (_, at) => at);

export const propertyGraphs = fc
  .record({
    size: fc.integer({ min: 1, max: 6 }),
    hasLoops: fc.boolean(),
    hasRepeats: fc.boolean(),
  })
  .chain(({ size, hasLoops, hasRepeats }) => {
    const end = fc.noBias(fc.nat(size - 1));
    const node = fc.record({
      k: nullable([0, 1, 2]),
      s: nullable(['a', 'ab', 'b']),
      labels: fc.subarray(['A', 'B']),
    });
    const row = fc.record({
      source: end,
      target: end,
      type: fc.constantFrom('R', 'R', 'S'),
      w: nullable([-2, 0, 1, 3]),
      f: nullable([-0.75, 0.25, 1.5]),
      t: fc.noBias(fc.nat(8)),
    });
    const pairOf = ({ source, target }) => String([source, target].sort());
    return fc.record({
      nodes: fc
        .tuple(...range(size).map(() => node))
        .map((all) => all.map((each, id) => ({ ...each, id }))),
      rows: fc
        .noBias(fc.array(row, { maxLength: 14, size: 'max' }))
        .map((all) =>
          all
            .filter(({ source, target }) => hasLoops || source !== target)
            .filter(
              (each, at, kept) =>
                hasRepeats || kept.findIndex((other) => pairOf(other) === pairOf(each)) === at,
            ),
        ),
    });
  });

const strict = (operate) => (left, right) =>
  left === null || right === null ? null : operate(left, right);
const OPERATORS = {
  '=': strict((a, b) => a === b),
  '<>': strict((a, b) => a !== b),
  '<': strict((a, b) => a < b),
  '<=': strict((a, b) => a <= b),
  '>': strict((a, b) => a > b),
  '+': strict((a, b) => a + b),
  '-': strict((a, b) => a - b),
  '*': strict((a, b) => a * b),
  'STARTS WITH': strict((a, b) => a.startsWith(b)),
  CONTAINS: strict((a, b) => a.includes(b)),
  XOR: strict((a, b) => a !== b),
  AND: (a, b) => (a === false || b === false ? false : a === null || b === null ? null : true),
  OR: (a, b) => (a || b ? true : a === null || b === null ? null : false),
};

const literal = (value) => ({ text: JSON.stringify(value), of: () => value });
const variable = (name) => ({ text: name, of: (binding) => binding[name] });
const property = (name, key) => ({
  text: `${name}.${key}`,
  of: (binding) => binding[name]?.[key] ?? null,
});
const binary = (left, operator, right) => ({
  text: `(${left.text} ${operator} ${right.text})`,
  of: (...given) => OPERATORS[operator](left.of(...given), right.of(...given)),
});
const derived = (text, operands, operate) => ({
  text,
  of: (...given) => operate(...operands.map((operand) => operand.of(...given))),
});
const not = (operand) =>
  derived(`(NOT ${operand.text})`, [operand], (truth) => (truth === null ? null : !truth));

/** Makes statements from a stream of numbers, which fast-check shrinks towards the plainest choices. */
class Writer {
  nodes = [];
  rows = [];
  names = 0;

  constructor(numbers) {
    this.numbers = [...numbers];
  }

  below(count) {
    return (this.numbers.shift() ?? 0) % count;
  }

  rarely(oneIn) {
    return this.below(oneIn) === oneIn - 1;
  }

  pick(items) {
    return items[this.below(items.length)];
  }

  oneOf(...makers) {
    return this.pick(makers)();
  }

  some(most, make) {
    return range(this.below(most + 1)).map(make);
  }

  measure() {
    const ofRow = this.rows.length > 0 && !this.rarely(3);
    return ofRow
      ? property(this.pick(this.rows), this.pick(['w', 't', 'f']))
      : property(this.pick(this.nodes), this.pick(['k', 'id']));
  }

  number(depth = 2) {
    if (depth === 0 || !this.rarely(2)) return this.measure();
    const [left, right] = [
      this.number(depth - 1),
      this.rarely(4) ? literal(2) : this.number(depth - 1),
    ];
    return this.oneOf(
      ...['*', '+', '-'].map((operator) => () => binary(left, operator, right)),
      () => derived(`coalesce(${left.text}, ${right.text})`, [left, right], (a, b) => a ?? b),
      () =>
        derived(
          `abs(${left.text} - ${right.text})`,
          [left, right],
          strict((a, b) => Math.abs(a - b)),
        ),
      () => {
        const when = this.condition(0);
        return derived(
          `CASE WHEN ${when.text} THEN ${left.text} ELSE ${right.text} END`,
          [when, left, right],
          (truth, a, b) => (truth ? a : b),
        );
      },
    );
  }

  word() {
    const own = () => property(this.pick(this.nodes), 's');
    return this.rarely(4) && this.mayDoubt ? binary(own(), '+', own()) : own();
  }

  /** Times in order and within a window. */
  window() {
    const key = this.pick(['t', 't', 'f', 'w']);
    const times = this.rows.slice(0, 2 + this.below(2)).map((row) => property(row, key));
    const span = binary(
      binary(times.at(-1), '-', times[0]),
      this.pick(['<=', '<']),
      literal(this.below(5)),
    );
    return times
      .slice(1)
      .reduce(
        (all, time, at) => binary(all, 'AND', binary(times[at], this.pick(['<', '<=']), time)),
        span,
      );
  }

  condition(depth = 1) {
    const node = () => variable(this.pick(this.nodes));
    const plain = [
      () => binary(this.measure(), this.pick(['>', '<=', '=']), literal(this.below(3))),
      () => binary(node(), this.pick(['<>', '<>', '=']), node()),
      () =>
        binary(property(this.pick(this.nodes), 'id'), '<', property(this.pick(this.nodes), 'id')),
      () => binary(this.measure(), this.pick(['<', '=', '<>']), this.measure()),
      () => binary(this.word(), this.pick(['<', '=', 'STARTS WITH', 'CONTAINS']), this.word()),
      () =>
        ((operand) => derived(`${operand.text} IS NULL`, [operand], (value) => value === null))(
          this.measure(),
        ),
      () => (this.rows.length > 1 ? this.window() : literal(true)),
    ];
    const nested = [
      () => this.existence(),
      () => not(this.existence()),
      () => binary(this.number(), this.pick(['<', '=']), this.number()),
      () =>
        binary(
          this.condition(depth - 1),
          this.pick(['OR', 'XOR', 'AND']),
          not(this.condition(depth - 1)),
        ),
      () =>
        ((operand) =>
          derived(`(${operand.text} IN [1, 2])`, [operand], (value) =>
            value === null ? null : value === 1 || value === 2,
          ))(this.number()),
    ];
    return this.oneOf(...plain, ...(depth > 0 ? nested : []));
  }

  existence() {
    const { nodes, rows, mayDoubt } = this;
    Object.assign(this, { nodes: [...nodes], rows: [...rows], mayDoubt: false });
    const clause = this.clause({
      most: this.rarely(3) ? 2 : 1,
      freshIn: 3,
      conditions: this.rarely(3) ? 1 : 0,
      depth: 0,
    });
    Object.assign(this, { nodes, rows, mayDoubt });
    return {
      text: `EXISTS { ${clause.text} }`,
      of: (binding, graph) => matchesOf(clause, binding, graph).length > 0,
    };
  }

  node(freshIn) {
    const isFresh =
      this.nodes.length === 0 ||
      (this.nodes.length < 5 && (freshIn > 0 ? this.rarely(freshIn) : !this.rarely(3)));
    if (isFresh) this.nodes.push(`n${this.names++}`);
    const name = isFresh ? this.nodes.at(-1) : this.pick(this.nodes);
    const label = this.rarely(8) ? this.pick(['A', 'B']) : undefined;
    return { name, label, text: `(${name}${label ? `:${label}` : ''})` };
  }

  link(freshIn, source) {
    const target = this.node(freshIn);
    const isDirected = !this.rarely(3);
    const type = this.rarely(4) ? this.pick(['R', 'S']) : undefined;
    const lengths = this.rarely(12)
      ? this.pick([
          [1, 2],
          [0, 1],
          [2, 2],
        ])
      : undefined;
    const name = lengths ? undefined : `r${this.names++}`;
    if (name) this.rows.push(name);
    const inside = `${name ?? ''}${type ? `:${type}` : ''}${lengths ? `*${lengths.join('..')}` : ''}`;
    return {
      source,
      target,
      isDirected,
      type,
      lengths,
      name,
      text: `${source.text}-[${inside}]-${isDirected ? '>' : ''}${target.text}`,
    };
  }

  clause({ most, freshIn = 0, conditions = 2, depth = 1, isOptional = false }) {
    const before = new Set([...this.nodes, ...this.rows]);
    const links = range(1 + this.below(most)).map(() => this.link(freshIn, this.node(6)));
    const lone = this.rarely(12) ? [this.node(1)] : [];
    const where = this.some(conditions, () => this.condition(depth));
    const declared = [...this.nodes, ...this.rows].filter((name) => !before.has(name));
    const patterns = [...links, ...lone].map(({ text }) => text).join(', ');
    const text = `${isOptional ? 'OPTIONAL ' : ''}MATCH ${patterns}${where.length > 0 ? ` WHERE ${where.map((each) => each.text).join(' AND ')}` : ''}`;
    return { links, lone, where, declared, isOptional, text };
  }

  key() {
    return this.oneOf(
      () => this.measure(),
      () => variable(this.pick(this.nodes)),
      () => this.condition(0),
      () => this.word(),
      () => this.number(1),
    );
  }

  aggregate() {
    if (this.rarely(6)) {
      const operand = variable(this.pick(this.nodes));
      return { name: 'count', isDistinct: true, operand, text: `count(DISTINCT ${operand.text})` };
    }
    const name = this.pick(['count', 'sum', 'sum', 'min', 'max', 'avg', 'collect']);
    const isDistinct = this.rarely(4);
    const operand =
      /sum|avg/.test(name) || this.rarely(2)
        ? this.number()
        : this.oneOf(
            () => this.measure(),
            () => this.word(),
          );
    return {
      name,
      isDistinct,
      operand,
      text: `${name}(${isDistinct ? 'DISTINCT ' : ''}${operand.text})`,
    };
  }

  statement({ links, extensions, conditions }) {
    this.mayDoubt = true;
    const clauses = [this.clause({ most: links, conditions })];
    for (const _ of this.some(extensions, () => 0)) {
      const isOptional = !this.rarely(3);
      this.mayDoubt = !isOptional;
      clauses.push(this.clause({ most: 2, freshIn: 2, conditions: 1, isOptional }));
    }
    this.mayDoubt = true;
    const groups = !this.rarely(4);
    const keys = this.some(2, () => this.key()).concat(groups ? [] : [this.key()]);
    const all = { name: 'count', operand: literal(1), text: 'count(*)' };
    const aggregates = groups ? [all, ...this.some(2, () => this.aggregate())] : [];
    const isDistinct = !groups && this.rarely(3);
    const items = [...keys, ...aggregates].map(({ text }, at) => `${text} AS c${at}`);
    const isLimited = this.rarely(3);
    const order = isLimited
      ? {
          item: groups && this.rarely(2) ? keys.length : 0,
          isDescending: this.rarely(2),
          skip: this.below(2),
          limit: 1 + this.below(3),
        }
      : undefined;
    const end = order
      ? ` ORDER BY c${order.item}${order.isDescending ? ' DESC' : ''} SKIP ${order.skip} LIMIT ${order.limit}`
      : '';
    const text = `${clauses.map((clause) => clause.text).join('\n')}\nRETURN ${isDistinct ? 'DISTINCT ' : ''}${items.join(', ')}${end}`;
    return { text, clauses, keys, aggregates, isDistinct, order };
  }
}

export const statements = ({ links = 4, extensions = 2, conditions = 2 } = {}) =>
  fc
    .array(fc.noBias(fc.nat(839)), { minLength: 120, maxLength: 120 })
    .map((numbers) => new Writer(numbers).statement({ links, extensions, conditions }))
    .map((statement) => Object.assign(statement, { [fc.toStringMethod]: () => statement.text }));

function withNode(binding, { name, label }, node) {
  const fits =
    (binding[name] === undefined || binding[name] === node) &&
    (!label || node.labels.includes(label));
  return fits ? [{ ...binding, [name]: node }] : [];
}

/** The ends of all walks of some length from a node, each with the rows that have been used. */
function walksFrom(node, used, length, link, graph) {
  if (length === 0) return [{ node, used }];
  return graph.rows.flatMap((row) => {
    if (used.includes(row) || (link.type && row.type !== link.type)) return [];
    const ends =
      row.source === node.id
        ? [row.target]
        : !link.isDirected && row.target === node.id
          ? [row.source]
          : [];
    return ends.flatMap((end) =>
      walksFrom(graph.nodes[end], [...used, row], length - 1, link, graph),
    );
  });
}

/** Past this, an example is given up. */
const MOST_MATCHES = 20_000;

function matchesOf({ links, lone, where }, binding, graph) {
  const anyNode = (own, pattern) => graph.nodes.flatMap((node) => withNode(own, pattern, node));
  let partial = [{ binding, used: [] }];
  for (const link of links) {
    const [least, most] = link.lengths ?? [1, 1];
    partial = partial.flatMap(({ binding: before, used }) =>
      anyNode(before, link.source).flatMap((started) =>
        range(most + 1)
          .slice(least)
          .flatMap((length) => walksFrom(started[link.source.name], used, length, link, graph))
          .flatMap((walk) =>
            withNode(started, link.target, walk.node).map((ended) => ({
              binding: link.name ? { ...ended, [link.name]: walk.used.at(-1) } : ended,
              used: walk.used,
            })),
          ),
      ),
    );
    fc.pre(partial.length < MOST_MATCHES);
  }
  return lone
    .reduce(
      (all, pattern) => all.flatMap((each) => anyNode(each, pattern)),
      partial.map((each) => each.binding),
    )
    .filter((each) => where.every((condition) => condition.of(each, graph) === true));
}

/** Null comes last, and a node is its id. */
const rank = (left, right) =>
  (left === null) - (right === null) || (left < right ? -1 : +(left > right));
const plain = (value) => (value?.labels ? String(value.id) : value === 0 ? 0 : value);

function aggregateOf({ name, isDistinct, operand }, bindings, graph) {
  const all = bindings
    .map((binding) => plain(operand.of(binding, graph)))
    .filter((value) => value !== null);
  const values = (isDistinct ? [...new Set(all)] : all).sort(rank);
  const sum = () => values.reduce((total, value) => total + value, 0);
  return {
    count: () => values.length,
    sum,
    avg: () => (values.length > 0 ? sum() / values.length : null),
    min: () => values[0] ?? null,
    max: () => values.at(-1) ?? null,
    collect: () => values,
  }[name]();
}

export function compareRows(left, right) {
  for (const [at, value] of left.entries()) {
    const sign = Array.isArray(value)
      ? compareRows(value, right[at])
      : rank(value, right[at] ?? null);
    if (sign) return right[at] === undefined ? 1 : sign;
  }
  return left.length - right.length;
}

/** The rows of a statement, in the order that it asks for or else sorted. */
export function naiveRows({ clauses, keys, aggregates, isDistinct, order }, graph) {
  let bindings = [{}];
  for (const clause of clauses) {
    const nulls = Object.fromEntries(clause.declared.map((name) => [name, null]));
    bindings = bindings.flatMap((binding) => {
      const found = matchesOf(clause, binding, graph);
      return found.length === 0 && clause.isOptional ? [{ ...binding, ...nulls }] : found;
    });
    fc.pre(bindings.length < MOST_MATCHES);
  }
  const groups = new Map(keys.length === 0 ? [['[]', { row: [], members: [] }]] : []);
  bindings.forEach((binding, at) => {
    const row = keys.map((key) => plain(key.of(binding, graph)));
    const name = aggregates.length > 0 || isDistinct ? JSON.stringify(row) : at;
    if (!groups.has(name)) groups.set(name, { row, members: [] });
    groups.get(name).members.push(binding);
  });
  const rows = [...groups.values()]
    .map(({ row, members }) => [
      ...row,
      ...aggregates.map((each) => aggregateOf(each, members, graph)),
    ])
    .sort(compareRows);
  if (!order) return rows;
  const { item, isDescending, skip, limit } = order;
  return rows
    .sort((left, right) => (isDescending ? -1 : 1) * rank(left[item], right[item]))
    .slice(skip, skip + limit);
}

/** With numbers in place of bigints. */
export async function rowsOf(objects) {
  const number = (value) =>
    Array.isArray(value)
      ? value.map(number)
      : typeof value === 'bigint'
        ? Number(value)
        : plain(value);
  const rows = [];
  for await (const object of objects) rows.push(Object.values(object).map(number));
  return rows;
}
