import { guessSeparator } from '../dialect.js';
import { startsWith } from '../encoding.js';
import { HEAD_BYTES, type Input, PARQUET_MAGIC, SNAPSHOT_MAGIC } from '../input.js';
import { wordsOf } from '../lines.js';
import { decode, splitFields } from '../records.js';
import { EDGE_LIST_BANNER } from './edge-list.js';
import type { Format } from './names.js';
import { sifCells } from './neighbour-lists.js';
import { isAdjacencyList, isMetis, isSif } from './row-shapes.js';

const SAMPLE_LINES = 100;

/** Extensions decide only what the content leaves open. */
const EXTENSIONS: Record<string, Format> = {
  sif: 'sif',
  adjlist: 'adjlist',
  metis: 'metis',
  trigon: 'trigon',
  parquet: 'parquet',
};

function bySignature(text: string, data: string[]): Format | undefined {
  const [first = ''] = data;
  if (text.startsWith(EDGE_LIST_BANNER)) return 'edgelist';
  if (/^\s*%+ ?MatrixMarket/i.test(text)) return 'mtx';
  if (/^\s*<(\?xml|!--|!DOCTYPE|(\w+:)?(graphml|gexf)\b)/.test(text))
    return /<(\w+:)?gexf\b/.test(text) ? 'gexf' : 'graphml';
  if (/^\s*(\{\s*["}]|\[\s*[[{\]])/.test(text)) return 'json';
  if (/^\s*\*(vertices|network)(\s|$)/i.test(first)) return 'pajek';
  if (/^\s*([A-Za-z]\w*\s+("[^"]*"|[\d.]+)\s+){0,8}graph\s*\[/i.test(data.slice(0, 20).join('\n')))
    return 'gml';
  // A lone "p 1 2" could be an edge with a weight, so that form needs the lines around it.
  const [problem = '', next = ''] = data.filter((line) => !/^c(\s|$)/.test(line));
  return /^p\s+[a-z]+\s+\d+\s+\d+\s*$/i.test(problem) ||
    (/^p\s+\d+\s+\d+\s*$/.test(problem) && /^e\s+\d+\s+\d/.test(next))
    ? 'dimacs'
    : undefined;
}

/** By content first, and by extension second. */
export function detectFormat({ head, name }: Input): Format {
  if (startsWith(head, ...SNAPSHOT_MAGIC)) return 'trigon';
  if (startsWith(head, ...PARQUET_MAGIC)) return 'parquet';
  const text = decode(head);
  const isWhole = head.length < HEAD_BYTES;
  const all = text.split(/\r\n?|\n/);
  const lines = isWhole || all.length === 1 ? all : all.slice(0, -1);
  const isData = (line: string): boolean => !/^\s*([#%]|$)/.test(line);
  const data: string[] = [];
  for (let at = 0; at < lines.length && data.length < SAMPLE_LINES; at++)
    if (isData(lines[at])) data.push(lines[at]);
  const signed = bySignature(text, data);
  if (signed) return signed;

  // More rows than the first line has vertices rule METIS out, without a look at them all.
  const start = lines.indexOf(data[0]);
  const isLonger = Number.parseInt(data[0], 10) + 1 < data.length;
  const numbers =
    !isLonger && /^[\d\s]*$/.test(data.slice(0, 3).join('')) ? lines.slice(start) : [];
  const couldBeMetis = /^\s*\d+\s+\d+(\s+[01]{1,3}(\s+\d+)?)?\s*$/.test(data[0] ?? '');
  if (couldBeMetis && isMetis(numbers.filter((line) => !/^\s*%/.test(line)).map(wordsOf), isWhole))
    return 'metis';
  const extension = name.toLowerCase().match(/\.(\w+)(\.gz)?$/)?.[1] ?? '';
  if (Object.hasOwn(EXTENSIONS, extension)) return EXTENSIONS[extension];
  // .graph is used for edge lists too, whose rows are all as wide.
  const widths = new Set(data.slice(1).map((line) => wordsOf(line).length));
  if (extension === 'graph' && couldBeMetis && widths.size > 1) return 'metis';
  if (data.every((line) => /^\d+[ \t,]\d+$/.test(line))) return 'edgelist';
  if (isSif(data.map((line) => sifCells(line, text.includes('\t'))))) return 'sif';
  const separator = guessSeparator(data);
  return isAdjacencyList(
    data.map((line) => splitFields(line, separator).filter((cell) => cell !== '')),
  )
    ? 'adjlist'
    : 'edgelist';
}
