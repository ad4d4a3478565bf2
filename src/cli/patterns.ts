// The patterns that a command line asks for.

import { TrigonError } from '../errors.js';
import { nameOf } from '../io/input.js';
import { labelsOf } from '../pattern/conditions.js';
import { hasArrows } from '../pattern/pattern.js';
import { meaningOf, type PatternRequest, requestFrom } from '../question/request.js';
import { LABEL_PREFIX } from '../relation/edge-relation.js';
import type { FlagValues } from './command.js';
import {
  type EVENT_FLAGS,
  eventOptionsFrom,
  type GRAPH_FLAGS,
  type PATTERN_FLAGS,
} from './flags.js';
import { sourceFromOperand } from './graph-input.js';
import type { Terminal } from './terminal.js';

type Flags = FlagValues<typeof PATTERN_FLAGS & typeof GRAPH_FLAGS> &
  Partial<FlagValues<typeof EVENT_FLAGS>>;

export interface NamedRequest extends PatternRequest {
  /** What it was given as: its text, or its file. */
  name: string;
}

/** These flags supply what a pattern has to ask for. */
function warnOfIdle(flags: Flags, requests: PatternRequest[], terminal: Terminal): void {
  const patterns = requests.flatMap(({ pattern }) => ('links' in pattern ? [pattern] : []));
  const warnOf = (names: (keyof Flags)[], lack: string): void => {
    for (const name of names.filter((each) => flags[each]))
      terminal.warn(`--${name} has no effect on the matches unless the pattern has ${lack}`);
  };
  if (!patterns.some(hasArrows)) warnOf(['directed', 'direction'], 'arrows, as in a->b,b->c,c->a');
  if (!patterns.flatMap(labelsOf).some((name) => name.startsWith(LABEL_PREFIX)))
    warnOf(['labels', 'label-attribute'], 'labels, as in a:Gene-b:Drug');
  for (const [flag, need, lack] of [
    ['time', 'time', '--ordered or --window'],
    ['time-unit', 'window', '--window'],
    ['ties', 'isOrdered', '--ordered'],
  ] as const) {
    if (flags[flag] && !requests.some(({ timing }) => timing?.[need]))
      terminal.warn(`--${flag} has no effect without ${lack}`);
  }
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
  const requests = patterns.map(({ name, text }) => ({
    name,
    ...requestFrom(text, { ...meaningOf(flags), ...eventOptionsFrom(flags) }),
  }));
  if (files.length > 0 && requests.at(-1)?.timing)
    throw new TrigonError(
      'BAD_ARGUMENT',
      "a pattern's file keeps neither the order nor the repeats of its edges; for events, spell them out with -p",
    );
  if (!flags.hypergraph) warnOfIdle(flags, requests, terminal);
  return requests;
}

/** `taker` is the command or flag that cannot do with several. */
export function onlyPattern([first, second]: NamedRequest[], taker: string): PatternRequest {
  if (second) throw new TrigonError('BAD_ARGUMENT', `${taker} takes one pattern at a time`);
  return first;
}
