// Finds a dataset of TU or OGB among some files, or around the one with its edges.

import { builtin } from '../../runtime/platform.js';
import { Input, openInput } from '../input.js';
import { attempt } from '../io-error.js';
import { splitLines } from '../lines.js';
import type { ReadOptions } from '../options.js';
import { decode } from '../records.js';
import { type DatasetFiles, datasetIn, warningOfDataset } from '../unpack/bundles.js';

export function openDataset(
  name: string,
  names: readonly string[],
  { format, prefix }: DatasetFiles,
  { graph, signal }: ReadOptions,
): Input {
  const input = new Input(name, { read: async () => 0, close() {} }, graph);
  const open = (file: string) => openInput(file, { signal });
  return Object.assign(input, {
    isWhole: true,
    bundle: { format, prefix, names, open, nameOf: (file: string) => file },
  });
}

async function hasSeveralGraphs(
  names: readonly string[],
  { prefix }: DatasetFiles,
): Promise<boolean> {
  const sizes = await openInput(
    names.find((name) => name.startsWith(`${prefix}num-edge-list.`)) as string,
    {},
  );
  sizes.close();
  return splitLines(decode(sizes.head).trim()).length > 1;
}

/** TU's edges make sense alone. OGB's do only if they are of one graph. */
export async function openEdgesOfDataset(file: string, options: ReadOptions): Promise<Input> {
  const { dirname, join, normalize } = builtin('node:path');
  const folder = dirname(file);
  const beside = attempt(folder, () => builtin('node:fs').readdirSync(folder));
  const own = normalize(file).replace(/(A\.txt|edge\.csv)(\.gz)?$/, '');
  const names = beside.map((name) => join(folder, name)).filter((name) => name.startsWith(own));
  const dataset = datasetIn(
    names.filter((name) => name === normalize(file) || !/_A\.txt/.test(name)),
    file,
  );
  const isOfSeveral =
    dataset && (dataset.format === 'tu' || (await hasSeveralGraphs(names, dataset)));
  const isAsTable = options.format !== undefined || options.columns !== undefined;
  if (
    dataset &&
    (options.graph === 'all' || (dataset.format === 'ogb' && isOfSeveral && !isAsTable))
  )
    return openDataset(file, names, dataset, options);
  const input = await openInput(file, options);
  if (isOfSeveral) input.warnings.push(warningOfDataset(dataset));
  return input;
}
