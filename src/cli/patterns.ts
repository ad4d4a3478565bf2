// The patterns that a command line asks for.

import { TrigonError } from '../errors.js';
import { nameOf } from '../io/input.js';
import type { FlagValues } from './command.js';
import type { GRAPH_FLAGS, PATTERN_FLAGS } from './flags.js';
import { sourceFromOperand } from './load-graph.js';
import type { Terminal } from './terminal.js';

type Flags = FlagValues<typeof PATTERN_FLAGS & typeof GRAPH_FLAGS>;

export interface NamedPattern {
  /** What it was given as: its text, or its file. */
  name: string;
  text: string;
}

export async function patternsFrom(flags: Flags, terminal: Terminal): Promise<NamedPattern[]> {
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
  return patterns.length > 0 ? patterns : [{ name: 'triangle', text: 'triangle' }];
}

/** `taker` is the command or flag that cannot do with several. */
export function onlyPattern([first, second]: NamedPattern[], taker: string): string {
  if (second) throw new TrigonError('BAD_ARGUMENT', `${taker} takes one pattern at a time`);
  return first.text;
}
