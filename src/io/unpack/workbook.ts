// A sheet of an xlsx workbook, as CSV with a line for each row. It is streamed: spreadsheet
// libraries hold a whole workbook, and so cannot keep to our limits.

import { csvCell } from '../../common/wording.js';
import { TrigonError } from '../../errors.js';
import { sourceFromChunks } from '../bytes.js';
import type { Choice } from '../choice.js';
import { finish, textChunks } from '../lines.js';
import { visitXml, type XmlVisitor } from '../xml-stream.js';
import type { Archive } from './zip.js';

export const WORKBOOK = 'xl/workbook.xml';

/** The size of a sheet. */
const MAX_ROWS = 1 << 20;
const MAX_COLUMNS = 1 << 14;
const MAX_STRING_CHARACTERS = 256 << 20;

function visitPart(archive: Archive, part: string, visitor: XmlVisitor): AsyncGenerator<void> {
  const chunks = textChunks(sourceFromChunks(archive.read(part)));
  return visitXml(chunks, { name: archive.name, firstLine: 1 }, visitor);
}

const readPart: (...args: Parameters<typeof visitPart>) => Promise<void> = (...args) =>
  finish(visitPart(...args));

/** Joins the runs of one cell's text, without the phonetic ones. */
class RichText {
  private text = '';
  private isPhonetic = false;

  open(name: string): void {
    if (name === 'rPh') this.isPhonetic = true;
  }

  close(name: string, text: string): void {
    if (name === 'rPh') this.isPhonetic = false;
    if ((name === 't' || name === 'v') && !this.isPhonetic) this.text += text;
  }

  take(): string {
    const { text } = this;
    this.text = '';
    return text.replace(/_x([\da-f]{4})_/gi, (_, code) =>
      String.fromCharCode(Number.parseInt(code, 16)),
    );
  }
}

/** The paths of the sheets by their names, and that of the shared strings. */
async function readContents(archive: Archive): Promise<[Map<string, string>, string | undefined]> {
  const [paths, sheets] = [new Map<string, string>(), new Map<string, string>()];
  let strings: string | undefined;
  await readPart(archive, 'xl/_rels/workbook.xml.rels', {
    open(_, { Id = '', Type = '', Target = '' }) {
      const path = Target.startsWith('/') ? Target.slice(1) : `xl/${Target}`;
      if (Type.endsWith('/worksheet')) paths.set(Id, path);
      if (Type.endsWith('/sharedStrings')) strings = path;
    },
  });
  await readPart(archive, WORKBOOK, {
    open(name, attributes) {
      const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
      const path = name === 'sheet' ? paths.get(id ?? '') : undefined;
      if (path) sheets.set(attributes.name ?? '', path);
    },
  });
  return [sheets, strings];
}

async function readStrings(archive: Archive, part: string): Promise<string[]> {
  const [strings, rich] = [[] as string[], new RichText()];
  let size = 0;
  await readPart(archive, part, {
    open: (name) => rich.open(name),
    close(name, text) {
      rich.close(name, text);
      if (name === 'si') strings.push(rich.take());
      size += text.length + 8;
      if (size > MAX_STRING_CHARACTERS)
        throw new TrigonError('LIMIT', 'the workbook has too much text; save the sheet as CSV', {
          file: archive.name,
        });
    },
  });
  return strings;
}

/** From 0, for a reference such as AB7. */
const columnOf = (reference: string): number =>
  [...reference.replace(/\d+$/, '')].reduce(
    (column, letter) => 26 * column + letter.charCodeAt(0) - 64,
    0,
  ) - 1;

/** Some programs store the number 12 as 12.0 or 1.2E1, and a sheet shows all of them alike. */
const shownNumber = (text: string): string =>
  /[.e]/i.test(text) && Number.isSafeInteger(Number(text)) ? String(Number(text)) : text;

async function* sheetAsCsv(
  archive: Archive,
  part: string,
  strings: string[],
): AsyncGenerator<string> {
  const rich = new RichText();
  let [csv, cells, row, column, type, width] = ['', [] as string[], 0, -1, 'n', 0];
  const fault = (message: string): TrigonError =>
    new TrigonError('BAD_DATA', `the workbook is damaged: ${message}`, {
      file: archive.name,
      line: row,
    });
  const visitor: XmlVisitor = {
    open(name, { r, t = 'n' }) {
      rich.open(name);
      if (name === 'row') {
        const next = r === undefined ? row + 1 : Number(r);
        if (!(next > row && next <= MAX_ROWS)) throw fault('its rows are out of order');
        csv += '\n'.repeat(next - row - 1);
        [cells, row, column] = [[], next, -1];
      } else if (name === 'c') {
        [column, type] = [r === undefined ? column + 1 : columnOf(r), t];
        if (!(column >= 0 && column < MAX_COLUMNS)) throw fault('a cell lies outside the sheet');
      }
    },
    close(name, text) {
      rich.close(name, text);
      if (name === 'c') {
        const stored = rich.take();
        const shown =
          type === 's' && stored
            ? strings[Number(stored)]
            : type === 'n'
              ? shownNumber(stored)
              : stored;
        if (shown === undefined) throw fault('a cell names no shared string');
        if (shown !== '') cells[column] = csvCell(shown, false);
      } else if (name === 'row') {
        // A sheet stores no empty cells at the end of a row.
        width = Math.max(width, cells.length);
        cells.length = cells.length && width;
        csv += `${cells.join(',')}\n`;
      }
    },
  };
  for await (const _ of visitPart(archive, part, visitor)) {
    yield csv;
    csv = '';
  }
}

export async function openSheet(archive: Archive, choice: Choice): Promise<AsyncGenerator<string>> {
  const [sheets, strings] = await readContents(archive);
  if (sheets.size === 0)
    throw new TrigonError('BAD_DATA', 'the workbook has no sheet', { file: archive.name });
  const names = [...sheets.keys()];
  const usual = Math.max(
    0,
    names.findIndex((name) => /edge|link/i.test(name)),
  );
  const part = sheets.get(names[choice.settle('sheet', names, usual)]) as string;
  return sheetAsCsv(archive, part, strings ? await readStrings(archive, strings) : []);
}
