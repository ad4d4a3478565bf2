// The lines on rows, as text.

import { Total } from '../kernel/protocol.js';
import type { Emission, Line, Scan, Seek } from '../plan/rows/lines.js';
import { type Expression, spell } from '../query/expression/expression.js';
import { textOfAll } from '../relation/rows/selections.js';

export const ROW_LEGEND = [
  'rows(a->*) is the rows out of a, and rows(a->b) those to b. In brackets, r is a row and v a vertex.',
  'What reads one element has been worked out beforehand. "times" counts a binding as so many matches.',
  'Of two vertices, the one with more neighbours has the smaller rank.',
];

const ARROWS = {
  out: ['-', '->'],
  in: ['<-', '-'],
  either: ['-', '-'],
  loop: ['-', '->'],
  stay: ['=', '='],
};
const TOTALS = { [Total.Sum]: 'sum', [Total.Least]: 'min', [Total.Most]: 'max' };

const spelled = (all: readonly { expression: Expression }[]): string =>
  all.map(({ expression }) => spell(expression)).join(', ');

function seekText({ from, offset, isUpper, isStrict }: Seek): string {
  const shift = Number(offset) === 0 ? '' : offset < 0 ? ` - ${-offset}` : ` + ${offset}`;
  return `${isUpper ? '<' : '>'}${isStrict ? '' : '='} ${spell(from.expression)}${shift}`;
}

function listText({ lists: { sight, conditions, sortedBy }, near, far, seeks }: Scan): string {
  const own = conditions.length > 0 ? `[${textOfAll(conditions)}]` : '';
  const [tail, head] = sight === 'vertices' ? [] : ARROWS[sight];
  const list = head
    ? `rows(${near?.name}${tail}${own}${own ? head : head.slice(1)}${far?.name ?? '*'})`
    : `V${own}`;
  return sortedBy
    ? `${list}, sought by ${sortedBy.text} ${seeks.map(seekText).join(' and ')}`
    : list;
}

function scanText(scan: Scan): string {
  const { element, farEnd, isCounted, isSplit } = scan;
  return [
    isCounted
      ? `times the number of ${listText(scan)}`
      : `for ${element.name} in ${listText(scan)}`,
    ...(farEnd ? [`with ${farEnd.name} at its other end`] : []),
    ...(isSplit ? ["by a hub's tasks"] : []),
  ].join(', ');
}

function sinkText({ inputs, gathering }: Emission): string {
  if (!gathering) return `emit ${inputs.map(({ name }) => name).join(', ')}`.trimEnd();
  const totals = gathering.totals.map(
    ({ total, expression }) => `${TOTALS[total]}(${spell(expression)})`,
  );
  return `gather ${['count', ...totals].join(', ')}${gathering.keys.length > 0 ? ` by ${spelled(gathering.keys)}` : ''}`;
}

/** One with arms is their heading. */
export function rowLineText(line: Line): string {
  switch (line.kind) {
    case 'scan':
      return scanText(line);
    case 'check':
      return `skip unless ${spell(line.expression)}`;
    case 'differs':
      return `skip if ${line.element.name} is one of ${line.from.map(({ name }) => name).join(', ')}`;
    case 'search':
      return `let ${line.exists.name} = any`;
    case 'cutoff':
      return `skip if behind the best so far by ${spelled(line.keys)}`;
    case 'extend':
      if (line.isCounted) return `times the matches${line.isOptional ? ', or once,' : ''} of`;
      return `for each match${line.isOptional ? ', or once with nulls,' : ''} of`;
    case 'emit':
      return sinkText(line);
  }
}
