// Tells apart, by their first rows, the formats that have no signature.

import { option } from '../../common/option-names.js';
import { isNumeric } from '../../common/values.js';
import { namesEnds } from '../column-names.js';

/** A row without a NetworkX attribute dictionary or a comment at its end, which blanks would split. */
export function withoutTrailer(row: readonly string[], isSplitOnBlanks = true): string[] {
  const end = isSplitOnBlanks
    ? row.findIndex((cell, column) => column > 1 && /^(\{|[#%]$)/.test(cell))
    : -1;
  return row.slice(0, end < 0 ? row.length : end);
}

const cellsOf = (row: readonly string[]): string[] => withoutTrailer(row);

/** Whether rows start with distinct ids, and most of their later cells are ids too. */
function listsNeighbours(rows: readonly string[][]): boolean {
  const ids = new Set(rows.flatMap((row) => row.slice(0, 2)));
  const later = rows.flatMap((row) => row.slice(2));
  const areDistinct = new Set(rows.map((row) => row[0])).size === rows.length;
  const isRepeatFree = rows.every((row) => new Set(row.slice(1)).size === row.length - 1);
  const isOneKind = new Set(rows.flat().map((cell) => /^\d+$/.test(cell))).size === 1;
  const isWide = rows.some((row) => row.length > 8);
  return (
    areDistinct &&
    isRepeatFree &&
    isOneKind &&
    (isWide || later.filter((cell) => ids.has(cell)).length > later.length / 4)
  );
}

const widthsOf = (rows: readonly string[][]): number[] => [
  ...new Set(rows.map((row) => row.length)),
];

export function isAdjacencyList(sample: readonly string[][]): boolean {
  const rows = sample.map(cellsOf);
  // Without the first row, which may be a count line or a header.
  return widthsOf(rows.slice(1)).length >= 3 && listsNeighbours(rows);
}

/** Whether the second column holds a few words that link the vertices on either side. */
export function isSif(rows: readonly string[][]): boolean {
  const full = rows.filter((row) => row.length > 1);
  const types = new Set(full.map((row) => row[1]));
  const sources = new Set(rows.map((row) => row[0]));
  const targets = full.flatMap((row) => row.slice(2));
  return (
    full.length > 2 &&
    full.every((row) => row.length > 2 && !isNumeric(row[1]) && !sources.has(row[1])) &&
    types.size <= Math.max(2, full.length / 4) &&
    !targets.some((target) => types.has(target)) &&
    // A weight after the target, or a header, makes it a table.
    (widthsOf(full).length > 1 || full[0].length === 3) &&
    full.every((row) => row.slice(3).every((cell) => isNumeric(cell) === isNumeric(row[2]))) &&
    !namesEnds(full[0]) &&
    (types.size < 2 ||
      full.slice(1).some(([source, type]) => type === full[0][1] || source === full[0][2])) &&
    targets.some((target) => sources.has(target))
  );
}

/** The neighbours on a line of METIS, given the `fmt` and `ncon` of its header. */
export function metisNeighbours(cells: readonly string[], fmt = '0', weights = '1'): string[] {
  const [hasSize, hasWeights, hasEdgeWeights] = [...fmt.padStart(3, '0')].map(Number);
  const rest = cells.slice(hasSize + hasWeights * Math.max(1, Number(weights)));
  return hasEdgeWeights ? rest.filter((_, at) => at % 2 === 0) : rest;
}

/** Whether the lines, blank ones included, are a METIS header and lists that mirror each other. */
export function isMetis([header, ...lines]: readonly string[][], isWhole: boolean): boolean {
  const [vertices, edges] = (header ?? []).map(Number);
  if (!/^\d+ \d+( [01]{1,3}( \d+)?)?$/.test(header?.join(' '))) return false;
  const rows = lines
    .slice(0, vertices)
    .map((cells) => new Set(metisNeighbours(cells, header[2], header[3]).map(Number)));
  if (lines.slice(vertices).some((cells) => cells.length > 0)) return false;
  let entries = 0;
  let mirrored = 0;
  for (const [index, row] of rows.entries()) {
    for (const neighbour of row) {
      if (
        !(Number.isInteger(neighbour) && neighbour >= 1 && neighbour <= vertices) ||
        neighbour === index + 1
      )
        return false;
      if (rows[neighbour - 1]?.has(index + 1) === false) return false;
      entries++;
      if (rows[neighbour - 1]) mirrored++;
    }
  }
  return isWhole ? entries === 2 * edges && edges > 0 : mirrored > 0 || widthsOf(lines).length >= 3;
}

/** Why reading the first two columns of these rows, which have no header, could be wrong. */
export function doubtAboutRows(
  sample: readonly string[][],
  isSplitOnBlanks: boolean,
): string | undefined {
  const rows = sample.map(cellsOf).filter((row) => row.length > 1);
  const widths = widthsOf(rows);
  const widest = Math.max(...widths);
  if (widest < 3) return undefined;
  if (
    rows.length === 2 &&
    widths.length === 1 &&
    widest > 4 &&
    rows.flat().every((cell) => /^\d+(\.0*(e\+\d+)?)?$/.test(cell))
  ) {
    return `the two lines seem to hold all sources and all targets; transpose them, or pass ${option('columns', [1, 2])} if each is one edge`;
  }
  const areWords = rows.every((row) => row.slice(0, 3).every((cell) => !isNumeric(cell)));
  const isFourWords = rows.every((row) => row.length > 3 && !isNumeric(row[3]));
  const mayBeLists =
    (widths.length > 1 || (widest > 3 && rows.length > 4)) && listsNeighbours(rows);
  const remedy = `pass ${option('columns', [1, 2])}${mayBeLists ? ` or ${option('format', 'adjlist')}` : ''}`;
  if (isSplitOnBlanks && areWords && (widths.length > 1 || isFourWords)) {
    return `names seem to hold spaces, which also separate the columns; quote them or use tabs, or ${remedy} if the first two words are the ends`;
  }
  if (!mayBeLists) return undefined;
  return `the lines could be edges with further columns or lists of neighbours; ${remedy}`;
}

/** Whether each line starts with a vertex and a colon, as in `1: 2, 3`. Without a space it may be a time, or an id. */
export function areColonLists(lines: readonly string[]): boolean {
  if (lines.every((line) => /^\s*[^\s:,]+ ?:(\s|$)/.test(line))) return true;
  if (!lines.every((line) => /^\s*[^\s:,]+:[^:]*$/.test(line))) return false;
  const rows = lines.map((line) => line.split(/[\s:,;]+/).filter(Boolean));
  return widthsOf(rows).length > 1 && listsNeighbours(rows);
}
