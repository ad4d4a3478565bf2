import type { RunOptions } from '../options.js';
import { findAttribute, type Wanted } from './attributes.js';
import type { GraphAttributes } from './edge-relation.js';

/** Adds those of the named attributes of edges that were passed over when the graph was made. */
export async function fetchAttributes(
  attributes: GraphAttributes,
  names: Wanted,
  options: RunOptions & { time?: string },
): Promise<void> {
  const isLacking = (name: string): boolean =>
    !attributes.edge.columns.has(findAttribute(attributes.edge, name) as string);
  const lacking = names === 'all' ? names : names.filter(isLacking);
  if (lacking.length === 0 || !attributes.fetch) return;
  const found = await attributes.fetch(lacking, options);
  const { columns, rows = found.rows } = attributes.edge;
  const all = [...new Set([...found.names, ...columns.keys()])];
  attributes.edge = {
    ...found,
    names: found.numbered > 0 ? found.names : all,
    rows,
    columns: new Map([...found.columns, ...columns]),
  };
}
