// The parts of an xlsx workbook: its sheets, and the strings and styles that they share.

import { TrigonError } from '../../errors.js';
import type { Choice } from '../choice.js';
import { finish } from '../lines.js';
import { sheetAsCsv, visitPart } from './sheet.js';
import { RichText, type Style, styleOf } from './sheet-cells.js';
import type { Archive } from './zip.js';

export const WORKBOOK = 'xl/workbook.xml';

const MAX_STRING_CHARACTERS = 256 << 20;

const readPart: (...args: Parameters<typeof visitPart>) => Promise<void> = (...args) =>
  finish(visitPart(...args));

interface Link {
  kind: string;
  target: string;
}

/** A link's target is a URL, relative to the workbook. */
function pathOf(archive: Archive, target: string): string {
  const steps: string[] = [];
  for (const step of (/^[/\\]/.test(target) ? target : `xl/${target}`).split(/[/\\]/)) {
    if (step === '..') steps.pop();
    else if (step !== '.' && step !== '') steps.push(step);
  }
  const path = steps.join('/');
  const spellings = (member: string): string[] =>
    [member, encodeURI(member.toWellFormed())].map((each) => each.toLowerCase());
  return (
    [...archive.members.keys()].find((each) => spellings(each).includes(path.toLowerCase())) ?? path
  );
}

/** By their ids. */
async function readLinks(archive: Archive): Promise<Map<string, Link>> {
  const links = new Map<string, Link>();
  await readPart(archive, 'xl/_rels/workbook.xml.rels', {
    open(_, { Id = '', Type = '', Target = '' }) {
      links.set(Id, { kind: Type.slice(Type.lastIndexOf('/') + 1), target: Target });
    },
  });
  return links;
}

async function readContents(
  archive: Archive,
  links: Map<string, Link>,
): Promise<{ sheets: Map<string, Link>; is1904: boolean }> {
  const contents = { sheets: new Map<string, Link>(), is1904: false };
  await readPart(archive, WORKBOOK, {
    open(name, attributes) {
      if (name === 'workbookPr') contents.is1904 ||= /^(1|true)$/.test(attributes.date1904 ?? '');
      const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
      const link = name === 'sheet' ? links.get(id ?? '') : undefined;
      if (link?.kind === 'worksheet') contents.sheets.set(attributes.name ?? '', link);
    },
  });
  return contents;
}

async function readStrings(archive: Archive, part: string): Promise<string[]> {
  const strings = [] as string[];
  const rich = new RichText();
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

async function readStyles(archive: Archive, part: string): Promise<Style[]> {
  const codes = new Map<string, string | undefined>();
  const styles: Style[] = [];
  let list = '';
  await readPart(archive, part, {
    open(name, { numFmtId = '0', formatCode }) {
      if (/^(numFmts|cellXfs|cellStyleXfs|dxfs)$/.test(name)) list = name;
      if (name === 'numFmt' && list === 'numFmts') codes.set(numFmtId, formatCode);
      if (name === 'xf' && list === 'cellXfs')
        styles.push(styleOf(Number(numFmtId), codes.get(numFmtId)));
    },
  });
  return styles;
}

export async function openSheet(archive: Archive, choice: Choice): Promise<AsyncGenerator<string>> {
  const links = await readLinks(archive);
  const { sheets, is1904 } = await readContents(archive, links);
  if (sheets.size === 0)
    throw new TrigonError('BAD_DATA', 'the workbook has no sheet', { file: archive.name });
  const names = [...sheets.keys()];
  const usual = Math.max(
    0,
    names.findIndex((name) => /edge|link/i.test(name)),
  );
  const sheet = sheets.get(names[choice.pick('sheet', names, usual)]) as Link;
  const [strings, styles] = ['sharedStrings', 'styles'].map((kind) => {
    const link = [...links.values()].find((each) => each.kind === kind);
    return link && pathOf(archive, link.target);
  });
  return sheetAsCsv(archive, pathOf(archive, sheet.target), {
    strings: strings ? await readStrings(archive, strings) : [],
    styles: styles && archive.members.has(styles) ? await readStyles(archive, styles) : [],
    is1904,
  });
}
