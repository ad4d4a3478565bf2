// Ids that hint at a fault in the data. They stay as they are, and draw a warning.

import { excerpt } from '../errors.js';
import { Arena } from '../runtime/arena.js';
import type { Workspace } from '../runtime/workspace.js';
import type { Tally } from './tally.js';

/** What statistics programs and databases write for a missing value. */
export const MISSING_VALUES = [
  'NA',
  'N/A',
  '#N/A',
  '<NA>',
  'NaN',
  'nan',
  'null',
  'NULL',
  'None',
  '\\N',
];

/** Those, and what a spreadsheet shows where a formula has failed. */
export const MISSING_IDS = [
  ...MISSING_VALUES,
  '#REF!',
  '#VALUE!',
  '#NAME?',
  '#DIV/0!',
  '#NUM!',
  '#NULL!',
];

/** Only the first words are compared with each other, which keeps the check cheap on any file. */
const MOST_WORDS = 1 << 17;
const MOST_LISTED = 1 << 13;

const apart = (first: string, second: string, how: string): string[] => [
  `the ids ${excerpt(first)} and ${excerpt(second)} differ only in ${how}, and are kept apart`,
];

/** Spreadsheets turn 12 into 12.0, 012 into 12, and 200000 into 2e+05. */
function paddedNumbers({ kernel, heap }: Workspace, tally: Tally): string[] {
  const { words, wordCount, wordCells, largestNumber } = tally;
  if (largestNumber < 0) return [];
  const [numbers, slotMask] = tally.cellArrays;
  const all = [words.addresses, wordCount, wordCells] as const;
  const index = kernel.findPaddedNumber(...all, largestNumber, numbers, slotMask);
  if (index < 0) return [];
  const id = words.text(index);
  const word = heap.cells(words.addresses, wordCount)[index];
  const number = String(kernel.paddedNumber(word));
  if (!/[.e]/i.test(id)) return apart(id, number, 'padding');
  return [`the ids ${id} and ${number} both occur, and are kept apart`];
}

function roundedNumbers({ kernel }: Workspace, { words, wordCount, wordCells }: Tally): string[] {
  const index = kernel.findRoundedNumber(
    words.addresses,
    Math.min(wordCount, MOST_WORDS),
    wordCells,
  );
  if (index < 0) return [];
  return [
    `the id ${words.text(index)} looks like a long number that was rounded, which can make several vertices one`,
  ];
}

/** The words that the kernel cannot tell from others by itself. */
function doubtfulWords(
  { kernel, heap }: Workspace,
  { words, wordCount, wordCells }: Tally,
): string[] {
  const count = Math.min(wordCount, MOST_WORDS);
  const slots = 2 ** Math.ceil(Math.log2(1.5 * count));
  const arena = new Arena(heap);
  const table = arena.allocateZeroed(8 * slots);
  const list = arena.allocate(4 * (MOST_LISTED + 1));
  const all = [words.addresses, count, wordCells] as const;
  const listed = kernel.listLookalikes(...all, table, slots - 1, list, MOST_LISTED);
  const texts = Array.from(heap.cells(list, listed), (index) => words.text(index));
  arena.free();
  return texts;
}

/** Without what cannot be seen. Superscripts and the like can, and so stay. */
const normalised = (id: string): string =>
  id
    .normalize()
    .replace(/[\u200b\ufeff]/g, '')
    .replaceAll('\u00a0', ' ');

function lookalikes(space: Workspace, tally: Tally): string[] {
  const byKey = new Map<string, string>();
  for (const id of doubtfulWords(space, tally)) {
    const bare = normalised(id).trim();
    const isNumber = /^\d{1,9}$/.test(bare) && tally.hasNumber(Number(bare));
    const isBareToo = bare !== id && (isNumber || tally.hasWord(bare));
    const other = isBareToo ? bare : (byKey.get(bare.toLowerCase()) ?? id);
    byKey.set(bare.toLowerCase(), id);
    if (other === id) continue;
    if (normalised(other).trim() !== bare) return apart(other, id, 'case');
    return apart(other, id, other.trim() === id.trim() ? 'padding' : 'Unicode form');
  }
  return [];
}

export function warningsOfLookalikes(space: Workspace, tally: Tally): string[] {
  const checks = tally.hasWords ? [paddedNumbers, roundedNumbers, lookalikes] : [];
  return checks.flatMap((check) => check(space, tally));
}
