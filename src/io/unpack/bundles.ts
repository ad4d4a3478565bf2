// Files that only make sense together, in a folder or an archive. They are told by their names.

import { option } from '../../common/option-names.js';
import { excerpt, TrigonError } from '../../errors.js';
import { wayToEach } from '../collections/numbering.js';
import { namesEnds } from '../column-names.js';
import type { Bundle, Input } from '../input.js';

/** What the arrays of a sparse matrix start with in an npz: nothing for SciPy's own, or such as `adj_`. */
export function sparsePrefixIn(names: readonly string[]): string | undefined {
  if (names.includes('format.npy') && names.includes('shape.npy')) return '';
  const has = (prefix: string): boolean =>
    ['data', 'indices', 'indptr', 'shape'].every((name) => names.includes(`${prefix}${name}.npy`));
  return ['', 'adj_', 'adj_matrix.'].find(has);
}

export type DatasetFormat = 'tu' | 'ogb';

/** The file with a dataset's edges, and the others that it cannot do without. */
const DATASETS: [DatasetFormat, edges: RegExp, others: string[]][] = [
  ['tu', /(?<=_)A\.txt(\.gz)?$/, ['graph_indicator']],
  ['ogb', /(?<=^|[/\\])edge\.csv(\.gz)?$/, ['num-node-list', 'num-edge-list']],
];

export interface DatasetFiles {
  format: DatasetFormat;
  /** What the names of all its files start with. */
  prefix: string;
  edges: string;
}

export function datasetIn(names: readonly string[], file: string): DatasetFiles | undefined {
  const stems = new Set(names.map((name) => name.replace(/\.(txt|csv)(\.gz)?$/, '')));
  const [first, second] = DATASETS.flatMap(([format, ending, others]) =>
    names
      .filter((name) => ending.test(name))
      .map((edges) => ({ format, edges, prefix: edges.replace(ending, '') }))
      .filter(({ prefix }) => others.every((other) => stems.has(prefix + other))),
  );
  if (!second || second.prefix === first.prefix) return first;
  const message = `${excerpt(first.edges)} and ${excerpt(second.edges)} are of two datasets; name the folder of one`;
  throw new TrigonError('BAD_ARGUMENT', message, { file });
}

/** For one who reads only its edges. */
export const warningOfDataset = ({ format }: DatasetFiles): string =>
  `these are the edges of a collection${format === 'ogb' ? ', whose ids may start again in each graph' : ''}; ${wayToEach()}`;

/**
 * The format that an archive's members have together, unless one of them is asked for. A number picks
 * a graph of a dataset, but that of the member with its edges has always picked that member.
 */
export function bundleIn(
  names: readonly string[],
  input: Input,
): Pick<Bundle, 'format' | 'prefix'> | undefined {
  const { choice } = input;
  if (names.every((name) => name.endsWith('.npy'))) {
    const hasEnds = namesEnds(names.map((name) => name.slice(0, -4)));
    return !choice.isGiven && (hasEnds || sparsePrefixIn(names) !== undefined)
      ? { format: 'npy' }
      : undefined;
  }
  const { wanted } = choice.state;
  if (
    wanted !== undefined &&
    !/^(all|\d+(:\d+)?)$/.test(wanted) &&
    !/(_A\.txt|edge\.csv)/.test(wanted)
  )
    return undefined;
  const dataset = datasetIn(names, input.name);
  if (!dataset || names.includes('all')) return undefined;
  const place = `${names.indexOf(dataset.edges) + 1}`;
  if (wanted === place || wanted === dataset.edges) {
    input.warnings.push(
      `${warningOfDataset(dataset)}, and ${option('graph', `${place}:${place}`)} picks its graph ${place}`,
    );
    return undefined;
  }
  choice.state = { ...choice.state, wanted: wanted?.replace(/^.*:/, '') };
  return dataset;
}
