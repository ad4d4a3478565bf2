import { npyChunks } from './npy.js';
import { parquetChunks } from './parquet.js';
import type { ResultTable, TableTarget } from './table.js';

/** Makes names differ, also in letter case, by numbers behind the later ones. */
export function distinctNames(names: readonly string[]): string[] {
  const seen = new Set<string>();
  return names.map((name) => {
    let own = name;
    for (let number = 2; seen.has(own.toLowerCase()); number++) own = `${name}_${number}`;
    seen.add(own.toLowerCase());
    return own;
  });
}

export function tableChunks(
  table: ResultTable,
  target: TableTarget,
  rewriteStart?: (bytes: Uint8Array) => void,
): AsyncIterable<Uint8Array> {
  if (target === 'npy') return npyChunks(table, rewriteStart);
  const names = distinctNames(table.columns.map(({ name }) => name));
  const columns = table.columns.map((column, at) => ({ ...column, name: names[at] }));
  return parquetChunks({ ...table, columns });
}
