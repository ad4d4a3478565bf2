// What a statement reads of a graph, and what looks like a slip once the graph is known.

import { suggestion } from '../../common/suggest.js';
import { valueFromText } from '../../common/values.js';
import { quantity } from '../../common/wording.js';
import { excerpt } from '../../errors.js';
import { Tag } from '../../kernel/protocol.js';
import { type Datum, isNumber, LABELS, TYPE } from '../../query/expression/datum.js';
import {
  type Expression,
  isApplied,
  operandsOf,
  unitOf,
} from '../../query/expression/expression.js';
import { forEachPart, type Statement } from '../../query/statement.js';
import { undirectedRows } from '../../relation/edge-relation.js';
import type { Column } from '../../relation/rows/columns.js';
import type { PropertyGraph, WantedProperties } from '../../relation/rows/property-graph.js';
import { ID } from '../../relation/selection.js';
import type { Jobs } from '../../runtime/job.js';
import { inSlices } from '../../runtime/slices.js';
import type { Unit } from '../../types.js';

const UNITS = ['vertex', 'edge'] as const;
const NOUNS = { vertex: 'node', edge: 'relationship' };
const MOST_LISTED = 20;
const SAMPLED_CELLS = 64;

/** Whether the whole has no use for more of an operand than which row it is. */
const onlyTellsApart = (whole?: Expression): boolean =>
  whole?.kind === 'property' ||
  (whole?.kind === 'aggregate' && whole.name === 'count') ||
  (whole?.kind === 'apply' && ['=', '<>', 'IS NULL'].includes(whole.operator));

export function propertiesReadBy(statement: Statement): WantedProperties {
  const names = { vertex: new Set<string>(), edge: new Set<string>() };
  let showsRows = false;
  forEachPart(statement, (part, whole) => {
    showsRows ||= unitOf(part) === 'edge' && !onlyTellsApart(whole);
    if (part.kind !== 'property') return;
    const unit =
      part.name === LABELS ? 'vertex' : part.name === TYPE ? 'edge' : unitOf(part.operands[0]);
    for (const each of unit ? [unit] : UNITS) names[each].add(part.name);
  });
  return { vertex: [...names.vertex], edge: [...names.edge], showsRows };
}

function unknown(unit: Unit, what: string, name: string, known: string[], advice = ''): string {
  const list =
    known.slice(0, MOST_LISTED).map(excerpt).join(', ') +
    (known.length > MOST_LISTED ? ', ...' : '');
  return `no ${NOUNS[unit]} has the ${what} ${excerpt(name)}; they have ${list || `none${advice}`}${suggestion(name, known)}`;
}

/** The labels or the types that there are. It stops once it has seen the wanted ones. */
function* namesIn(column: Column | undefined, size: number, wanted: Set<Datum>): Jobs<string[]> {
  const seen = new Set<Datum>();
  const names = new Set<string>();
  const missing = new Set(wanted);
  yield* inSlices(column && missing.size > 0 ? size : 0, (from, to) => {
    for (let index = from; index < to && missing.size > 0; index++) {
      const datum = (column as Column).at(index);
      if (datum === null || seen.size === seen.add(datum).size) continue;
      for (const name of [datum].flat()) {
        names.add(name as string);
        missing.delete(name);
      }
    }
  });
  return [...names].sort();
}

class Examination {
  readonly warnings = new Set<string>();
  readonly asked = { vertex: new Set<Datum>(), edge: new Set<Datum>() };

  constructor(private readonly graph: PropertyGraph) {}

  visit(part: Expression): void {
    const unit = part.kind === 'property' ? unitOf(part.operands[0]) : undefined;
    if (part.kind === 'property' && unit && part.name !== LABELS && part.name !== TYPE) {
      const { names } = this.graph[unit];
      const known = names.filter((name) => name !== LABELS && name !== TYPE);
      if (!this.graph[unit].property(part.name))
        this.warnings.add(unknown(unit, 'property', part.name, known));
    }
    if (part.kind === 'aggregate' && part.name !== 'count' && part.name !== 'collect')
      this.order(part.operands[0]);
    if (part.kind !== 'apply' || !/^([<>]=?|=|<>|IN)$/.test(part.operator)) return;
    const [left, right] = part.operands;
    this.compare(left, right);
    this.compare(right, left);
    // Any order of ids serves to count a match once.
    const isOfColumns = [left, right].every((side) => side.kind === 'property' && side.name !== ID);
    if (isOfColumns && /^[<>]=?$/.test(part.operator)) this.order(left);
  }

  /** For what is sorted or added up: one odd cell would have "10" come before "9". */
  order(part: Expression): void {
    const column = this.columnOf(part);
    if (part.kind !== 'property' || column?.fault === undefined) return;
    const { size } = this.graph[unitOf(part.operands[0]) as Unit];
    const cells = Array.from({ length: SAMPLED_CELLS }, (_, at) =>
      column.at(Math.floor((at * size) / SAMPLED_CELLS)),
    ).filter((cell) => cell !== null);
    const texts = cells.filter((cell) => valueFromText(cell as string).kind === 'text');
    if (2 * texts.length < cells.length)
      this.warnings.add(
        `${part.name} is taken as text, as it has the cell ${excerpt(column.fault)}`,
      );
  }

  private columnOf(part: Expression): Column | undefined {
    const unit = part.kind === 'property' ? unitOf(part.operands[0]) : undefined;
    return part.kind === 'property' && unit ? this.graph[unit].property(part.name) : undefined;
  }

  private isNumeric(part: Expression): boolean {
    if (part.kind === 'constant') return [part.datum].flat().some(isNumber);
    const tag = this.columnOf(part)?.tag;
    return (
      tag === Tag.Integer ||
      tag === Tag.Float ||
      ((isApplied(part, '+') ||
        isApplied(part, '-') ||
        isApplied(part, '*') ||
        isApplied(part, '/')) &&
        operandsOf(part).some((each) => this.isNumeric(each)))
    );
  }

  private compare(side: Expression, other: Expression): void {
    if (side.kind !== 'property') return;
    const texts =
      other.kind === 'constant'
        ? [other.datum].flat().filter((datum) => typeof datum === 'string')
        : [];
    const column = this.columnOf(side);
    if (side.name === LABELS || side.name === TYPE) {
      for (const text of texts) this.asked[side.name === TYPE ? 'edge' : 'vertex'].add(text);
    } else if (column?.tag === Tag.Text && this.isNumeric(other)) {
      this.warnings.add(
        `${side.name} is compared with a number, but is text, as it has the cell ${excerpt(column.fault ?? '')}`,
      );
    } else if (texts.length > 0 && (this.isNumeric(side) || column?.tag === Tag.Boolean)) {
      this.warnings.add(
        `${side.name} is compared with the text ${excerpt(texts[0])}, but is no text; drop the quotes`,
      );
    } else if (column?.tag === Tag.Text && this.columnOf(other)?.tag === Tag.Date) {
      this.warnings.add(`${side.name} is compared with dates, but is text`);
    }
  }
}

function hasArrow(statement: Statement): boolean {
  const matches = [...statement.arms, ...statement.extensions.flatMap(({ arms }) => arms)];
  forEachPart(statement, (part) => part.kind === 'exists' && matches.push(...part.arms));
  return matches.some(({ edges }) => edges.some(({ way }) => way === 'out'));
}

export function* slipsIn(statement: Statement, graph: PropertyGraph): Jobs<string[]> {
  const examination = new Examination(graph);
  forEachPart(statement, (part) => examination.visit(part));
  const [{ grouping, items, order }] = statement.stages;
  const grouped = grouping ? [...grouping.aggregates, ...grouping.keys] : [];
  for (const key of order.map(({ item }) => items[item]))
    examination.order(key.kind === 'slot' ? grouped[key.index] : key);
  const { warnings, asked } = examination;
  for (const unit of UNITS) {
    const isVertex = unit === 'vertex';
    const known = yield* namesIn(
      graph[unit].property(isVertex ? LABELS : TYPE),
      graph[unit].size,
      asked[unit],
    );
    const advice = isVertex
      ? ', and get them from a column :LABEL or a label attribute'
      : ', and get them from a column type';
    for (const name of asked[unit] as Set<string>)
      if (!known.includes(name))
        warnings.add(unknown(unit, isVertex ? 'label' : 'type', name, known, advice));
  }
  const undirected = undirectedRows(graph.lines);
  if (undirected > 0 && hasArrow(statement))
    warnings.add(
      `${quantity(undirected, 'row has', 'rows have')} no direction; an arrow follows each from its first end to its second`,
    );
  return [...warnings];
}
