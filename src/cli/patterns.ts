// The patterns that a command line asks for.

import { TrigonError } from '../errors.js';
import { nameOf } from '../io/input.js';
import { meaningOf, type PatternRequest, requestFrom } from '../question/request.js';
import type { FlagValues } from './command.js';
import type { GRAPH_FLAGS, PATTERN_FLAGS } from './flags.js';
import { sourceFromOperand } from './graph-input.js';
import type { Terminal } from './terminal.js';

type Flags = FlagValues<typeof PATTERN_FLAGS & typeof GRAPH_FLAGS>;

export interface NamedRequest extends PatternRequest {
  /** What it was given as: its text, or its file. */
  name: string;
}

export async function patternsFrom(flags: Flags, terminal: Terminal): Promise<NamedRequest[]> {
  const { pattern: texts = [], 'pattern-file': files = [] } = flags;
  const patterns = texts.map((text) => ({ name: text, text }));
  for (const file of files) {
    const { readPatternFile } = await import('../io/pattern-file.js');
    const source = sourceFromOperand(file);
    const { directed, 'label-attribute': labelAttribute } = flags;
    const { text, warnings } = await readPatternFile(source, { directed, labelAttribute });
    for (const warning of warnings) terminal.warn(`${nameOf(source)}: ${warning}`);
    patterns.push({ name: file, text });
  }
  if (patterns.length === 0) patterns.push({ name: 'triangle', text: 'triangle' });
  return patterns.map(({ name, text }) => ({ name, ...requestFrom(text, meaningOf(flags)) }));
}

/** `taker` is the command or flag that cannot do with several. */
export function onlyPattern([first, second]: NamedRequest[], taker: string): PatternRequest {
  if (second) throw new TrigonError('BAD_ARGUMENT', `${taker} takes one pattern at a time`);
  return first;
}
