// A loop whose elements no later line reads only multiplies the matches by its size.

import { type Input, inputsIn } from '../../query/expression/expression.js';
import type { Line } from './lines.js';

function readIn(line: Line): (Input | undefined)[] {
  switch (line.kind) {
    case 'scan':
      return [line.near, line.far, ...inputsIn(...line.seeks.map(({ from }) => from.expression))];
    case 'check':
      return inputsIn(line.expression);
    case 'differs':
      return [line.element, ...line.from];
    case 'cutoff':
      return inputsIn(...line.keys.map(({ expression }) => expression));
    case 'emit':
      return line.inputs;
    default:
      return [];
  }
}

/** Goes through some lines from the last, given what is read after them. It adds what they read. */
export function markCounted(lines: readonly Line[], read = new Set<Input | undefined>()): void {
  for (const line of lines.toReversed()) {
    if (line.kind === 'scan') {
      if (!read.has(line.farEnd)) line.farEnd = undefined;
      line.isCounted = !line.farEnd && !read.has(line.element);
    }
    if (line.kind === 'extend')
      line.isCounted = !line.elements.some((element) => read.has(element));
    const later = new Set(read);
    for (const arm of 'arms' in line ? line.arms : []) {
      const own = new Set(later);
      markCounted(arm, own);
      for (const input of own) read.add(input);
    }
    for (const input of readIn(line)) if (input) read.add(input);
  }
}
