// The part of a UCINET DL file before `DATA:`. Keywords have any case, and commas are blanks.

import { excerpt } from '../../errors.js';
import type { Reading } from './reading.js';

export interface UcinetHeader {
  rows: number;
  columns: number;
  matrices: number;
  /** Whether rows and columns are different vertices. */
  hasTwoModes: boolean;
  layout: 'fullmatrix' | 'upperhalf' | 'lowerhalf' | 'edgelist' | 'nodelist';
  hasDiagonal: boolean;
  /** Whether the data names its rows, and its columns. */
  embedsRows: boolean;
  embedsColumns: boolean;
  rowLabels: string[];
  columnLabels: string[];
  matrixLabels: string[];
}

const LAYOUTS: [UcinetHeader['layout'], RegExp][] = [
  ['fullmatrix', /^(full(matrix)?|fm)$/],
  ['upperhalf', /^(upperhalf|uh)$/],
  ['lowerhalf', /^(lowerhalf|lh)$/],
  ['edgelist', /^(edgelist|el)[12]$/],
  ['nodelist', /^(nodelist|nl)[12]$/],
];

const LABELS = /\b(?:(row|col(?:umn)?|matrix|level)\s+)?labels(\s+embedded\s*:?|\s*:)/gi;

export function ucinetCells(text: string): string[] {
  return Array.from(text.matchAll(/"([^"]*)"|[^\s,]+/g), ([whole, quoted]) => quoted ?? whole);
}

export function parseUcinetHeader(reading: Reading, text: string): UcinetHeader {
  const sections = [...text.matchAll(LABELS)].map((match, at, all) => ({
    of: match[1]?.slice(0, 3).toLowerCase(),
    isEmbedded: /embedded/i.test(match[2]),
    labels: ucinetCells(
      text
        .slice(match.index + match[0].length, all[at + 1]?.index)
        .replace(/\b(format|diagonal)\s*=?\s*\w+/gi, ''),
    ),
  }));
  const labelsOf = (...kinds: (string | undefined)[]): string[] =>
    sections.find(({ of, isEmbedded }) => !isEmbedded && kinds.includes(of))?.labels ?? [];
  const embeds = (kind: string): boolean =>
    sections.some(({ of = kind, isEmbedded }) => isEmbedded && of === kind);
  const setting = (name: string): string | undefined =>
    text.match(new RegExp(`\\b${name}[\\s=,]+(\\w+)`, 'i'))?.[1].toLowerCase();
  const format = setting('format') ?? 'fullmatrix';
  const [layout] = LAYOUTS.find(([, names]) => names.test(format)) ?? [];
  if (!layout) throw reading.error(`DL's format ${excerpt(format)} is not read`);
  const isSquare = /^\d/.test(setting('n') ?? '');
  const [rows, columns] = ['nr', 'nc'].map((name) =>
    reading.size(setting(isSquare ? 'n' : name), 'nodes'),
  );
  const rowLabels = labelsOf('row', undefined);
  const columnLabels = labelsOf('col', undefined);
  const isAlike = rows === columns && `${rowLabels}` === `${columnLabels}`;
  return {
    ...{ rows, columns, layout, rowLabels, columnLabels },
    matrices: reading.size(setting('nm') ?? '1', 'matrices'),
    hasTwoModes: format.endsWith('2') || !(isSquare || isAlike),
    hasDiagonal: setting('diagonal') !== 'absent',
    embedsRows: embeds('row'),
    embedsColumns: embeds('col'),
    matrixLabels: labelsOf('mat', 'lev'),
  };
}
