// The code of expressions. Each part has one register, however often it is encoded.

import * as op from '../../generated/instructions.js';
import * as record from '../../generated/records.js';
import { type Operation, Tag } from '../../kernel/protocol.js';
import type { Formula } from '../../plan/rows/lines.js';
import type { Element, Exists } from '../../query/expression/expression.js';
import type { Packer } from '../../relation/rows/packer.js';
import type { Code } from './code.js';
import { type Lane, perKey } from './lane.js';

export class Formulas {
  /** The register of whether a search has found a match. */
  readonly foundOf = perKey((_: Exists) =>
    this.lane.registers.create(record.Datum({ tag: Tag.Boolean })),
  );

  readonly registerOf = perKey((formula: Formula): number => {
    const { registers } = this.lane;
    if (formula.kind === 'found') return this.foundOf(formula.exists);
    if (formula.kind === 'constant') return registers.create(this.packer.cellsOf([formula.datum]));
    return registers.create(record.Datum({ tag: Tag.Unknown }));
  });

  constructor(
    private readonly lane: Lane,
    private readonly packer: Packer,
  ) {}

  /** It leaves the result in the formula's register. */
  codeOf(formula: Formula, cellOf: (element: Element) => number): Code {
    const result = this.registerOf(formula);
    if (formula.kind === 'column') {
      const { tags, bits } = this.packer.get(formula.measure).addresses;
      return [op.Load({ datum: result, tags, bits, at: cellOf(formula.element) })];
    }
    if (!('operands' in formula)) return [];
    const code: Code = formula.operands.map((operand) => this.codeOf(operand, cellOf));
    const [first, ...others] = formula.operands.map(this.registerOf);
    if (formula.kind === 'choice')
      return [
        code,
        op.Choose({ result, condition: first, ifTrue: others[0], otherwise: others[1] }),
      ];
    const operation: Operation = formula.operation;
    const rights = others.length > 0 ? others : [first];
    return [
      code,
      rights.map((right, at) => op.Apply({ result, operation, left: at ? result : first, right })),
    ];
  }
}
