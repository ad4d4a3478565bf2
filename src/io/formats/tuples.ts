// Edges as Python prints them: `(1, 2)` on each line, or a list of those.

import { excerpt } from '../../errors.js';
import type { RawEdges } from '../../relation/edge-relation.js';
import { USUAL_COMMENTS } from '../comments.js';
import type { Reading } from './reading.js';

/** A string, a number or name, a call such as np.int64(7), or a tuple of its own. */
const ITEM = String.raw`'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[\w.]*\([^()]*\)|[^\s,()[\]{}'"]+`;
const TUPLE = String.raw`[\s[]*\(\s*(${ITEM})\s*,\s*(${ITEM})\s*(?:,\s*(?:(${ITEM})\s*)?[^()]*)?\)\s*(?:,\s*|\]?\s*$)`;

function idOf(item: string): string {
  const inner = item.match(/^[\w.]+\((.*)\)$/)?.[1] ?? item;
  return /^["']/.test(inner) ? inner.slice(1, -1).replace(/\\(["'\\])/g, '$1') : inner;
}

export async function readTuples(reading: Reading): Promise<RawEdges> {
  const tuple = new RegExp(TUPLE, 'y');
  await reading.forEachLine(USUAL_COMMENTS, (text) => {
    const found: RegExpExecArray[] = [];
    for (tuple.lastIndex = 0; tuple.lastIndex < text.length && !/^[\s[\]]*$/.test(text); ) {
      const at = tuple.lastIndex;
      const match = tuple.exec(text);
      if (!match)
        throw reading.badLine(`expected a pair such as (1, 2), found ${excerpt(text.slice(at))}`);
      found.push(match);
    }
    for (const [, source, target, weight] of found)
      reading.addEdge(idOf(source), idOf(target), false, { weight: weight && idOf(weight) });
  });
  return reading.graph.finish();
}
