// `where` for the formats whose edges come one by one. Tables are filtered by the kernel, and then
// tell what it has met with.

import { cellOf, compareCell, unclearDate } from '../../common/values.js';
import { excerpt, TrigonError } from '../../errors.js';
import { Outcome } from '../../kernel/protocol.js';
import type { Attributes } from '../../relation/attribute-builder.js';
import { unknownAttribute } from '../../relation/attributes.js';
import type { AttributeCondition } from '../../relation/conditions.js';
import { CELLS_FOR_SLIPS, slipOf } from '../../relation/slips.js';
import type { Input } from '../input.js';
import type { FieldTest } from '../layout.js';
import type { LineCounts } from '../notes.js';

const MOST_KNOWN = 100;

export class EdgeFilter {
  private readonly known = new Set<string>();
  private readonly unseen: Set<string>;
  private readonly findings: { cells: Set<string>; hasValue: boolean }[];
  private rows = 0;

  constructor(
    readonly conditions: AttributeCondition[],
    private readonly lineCounts: LineCounts,
  ) {
    this.unseen = new Set(conditions.map(({ attribute }) => attribute));
    this.findings = conditions.map(() => ({ cells: new Set(), hasValue: false }));
  }

  /** An attribute that an edge lacks is an empty cell. */
  keeps(attributes: Attributes): boolean {
    const names = Object.keys(attributes);
    if ((this.unseen.size > 0 || this.rows === 0) && this.known.size < MOST_KNOWN)
      for (const name of names) this.known.add(name);
    return this.keepsCells(({ attribute }) => {
      const name = Object.hasOwn(attributes, attribute)
        ? attribute
        : names.find((each) => each.toLowerCase() === attribute.toLowerCase());
      if (name !== undefined) this.unseen.delete(attribute);
      return name === undefined ? '' : cellOf(attributes[name]);
    });
  }

  keepsCells(cellFor: (condition: AttributeCondition, index: number) => string): boolean {
    let isKept = true;
    let isIncomparable = false;
    for (const [index, condition] of this.conditions.entries()) {
      const cell = cellFor(condition, index);
      const outcome = compareCell(cell, condition.value);
      if (outcome === Outcome.UnclearDate)
        throw new TrigonError('BAD_DATA', unclearDate(excerpt(cell)));
      if (this.rows < CELLS_FOR_SLIPS) this.findings[index].cells.add(cell);
      this.findings[index].hasValue ||= outcome === Outcome.Equal;
      isKept &&= (outcome & condition.outcomes) !== 0;
      isIncomparable ||= outcome === Outcome.Incomparable;
    }
    this.rows++;
    this.lineCounts.leftOut += Number(!isKept);
    this.lineCounts.incomparable += Number(isIncomparable);
    return isKept;
  }

  /** For a table, in which each condition has found its column. */
  noteColumns(names: readonly string[]): void {
    this.unseen.clear();
    for (const name of names) this.known.add(name);
  }

  /** Takes the kernel's bits for the values that it has found, and a sample of the rows. */
  noteParse(tests: readonly FieldTest[], valuesFound: number, rows: readonly string[][]): void {
    for (const [index, { field }] of tests.entries()) {
      for (const row of rows) this.findings[index].cells.add(row[field] ?? '');
      this.findings[index].hasValue ||= (valuesFound & (1 << index)) !== 0;
    }
  }

  /** Refuses an attribute that no edge has had, and warns of slips. */
  finish({ name, warnings }: Input): void {
    const [attribute] = this.unseen;
    if (attribute !== undefined && this.known.size > 0)
      throw unknownAttribute('edge', attribute, this.known, name);
    for (const [index, { cells, hasValue }] of this.findings.entries()) {
      const findings = { noun: 'row', cells: [...cells], hasValue, names: [...this.known] };
      const slip = cells.size > 0 && slipOf(this.conditions[index], findings);
      if (slip) warnings.push(slip);
    }
  }
}
