// `where` for the formats whose edges come one by one. Tables are filtered by the kernel.

import { Outcome } from '../../kernel/protocol.js';
import { type Attributes, cellOf } from '../../relation/attribute-builder.js';
import { unknownAttribute } from '../../relation/attributes.js';
import { type AttributeCondition, compareCell } from '../../relation/conditions.js';
import type { Ledger } from '../notes.js';

const MOST_KNOWN = 100;

export class EdgeFilter {
  private readonly known = new Set<string>();
  private readonly unseen: Set<string>;

  constructor(
    readonly conditions: AttributeCondition[],
    private readonly ledger: Ledger,
  ) {
    this.unseen = new Set(conditions.map(({ attribute }) => attribute));
  }

  /** An attribute that an edge lacks is an empty cell. */
  keeps(attributes: Attributes): boolean {
    const names = Object.keys(attributes);
    if (this.unseen.size > 0 && this.known.size < MOST_KNOWN)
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
    let [isKept, lacksNumber] = [true, false];
    for (const [index, condition] of this.conditions.entries()) {
      const outcome = compareCell(cellFor(condition, index), condition);
      isKept &&= (outcome & condition.outcomes) !== 0;
      lacksNumber ||= outcome === Outcome.NotNumber;
    }
    this.ledger.leftOut += Number(!isKept);
    this.ledger.notNumbers += Number(lacksNumber);
    return isKept;
  }

  /** Refuses an attribute that no edge has had. */
  finish(file: string): void {
    const [attribute] = this.unseen;
    if (attribute !== undefined && this.known.size > 0)
      throw unknownAttribute('edge', attribute, this.known, file);
  }
}
