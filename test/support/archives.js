import { crc32, deflateRawSync } from 'node:zlib';

/** Little-endian numbers, each of so many bytes. */
const numbers = (...fields) =>
  Buffer.concat(
    fields.map(([size, value]) =>
      Buffer.from(Array.from({ length: size }, (_, at) => value / 256 ** at)),
    ),
  );

/** With a `method` other than deflate's, `pack` gives the stored bytes. */
export function zipOf(members, { method = 8, pack = deflateRawSync } = {}) {
  const [bodies, directory] = [[], []];
  let offset = 0;
  for (const [path, contents] of Object.entries(members)) {
    const [name, bytes] = [Buffer.from(path), Buffer.from(contents)];
    const packed = pack(bytes);
    const sizes = [
      [4, crc32(bytes)],
      [4, packed.length],
      [4, bytes.length],
      [2, name.length],
    ];
    const common = numbers([2, 20], [2, 0], [2, method], [4, 0x210000], ...sizes, [2, 0]);
    bodies.push(Buffer.concat([Buffer.from('PK\x03\x04'), common, name, packed]));
    directory.push(Buffer.from('PK\x01\x02\x14\0'), common, numbers([10, 0], [4, offset]), name);
    offset += bodies.at(-1).length;
  }
  const list = Buffer.concat(directory);
  const end = numbers(
    [4, 0],
    [2, bodies.length],
    [2, bodies.length],
    [4, list.length],
    [4, offset],
    [2, 0],
  );
  return Buffer.concat([...bodies, list, Buffer.from('PK\x05\x06'), end]);
}

/**
 * Takes each sheet's rows by its name. Text goes into shared strings, as Excel has it. A cell may
 * also be its XML's attributes and value, in which style 1 is a date, 2 a time and 3 an amount in days.
 */
export function workbookOf(sheets, { settings = '', merged = '', folder = '' } = {}) {
  const strings = [];
  const cellOf = (value, column, row) => {
    const place = `r="${String.fromCharCode(65 + column)}${row + 1}"`;
    if (typeof value === 'number') return `<c ${place}><v>${value}</v></c>`;
    if (value === undefined) return '';
    if (Array.isArray(value)) return `<c ${place} ${value[0]}><v>${value[1]}</v></c>`;
    return `<c ${place} t="s"><v>${strings.push(`<si><r><t>${value}</t></r><rPh><t>x</t></rPh></si>`) - 1}</v></c>`;
  };
  const rowOf = (cells, row) =>
    cells.length > 0
      ? `<row r="${row + 1}">${cells.map((value, at) => cellOf(value, at, row)).join('')}</row>`
      : '';
  const all = Object.entries(sheets);
  const parts = all.map(([, rows], at) => [
    `xl/s${at}.xml`,
    `<worksheet><sheetData>${rows.map(rowOf).join('')}</sheetData>${merged}</worksheet>`,
  ]);
  const links = all.map(
    (_, at) => `<Relationship Id="r${at}" Type="x/worksheet" Target="${folder}s${at}.xml"/>`,
  );
  return zipOf({
    'xl/workbook.xml': `<workbook>${settings}<sheets>${all.map(([name], at) => `<sheet name="${name}" r:id="r${at}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${links.join('')}<Relationship Id="s" Type="x/sharedStrings" Target="/xl/t.xml"/><Relationship Id="y" Type="x/styles" Target="y.xml"/></Relationships>`,
    'xl/y.xml': `<styleSheet><numFmts><numFmt numFmtId="164" formatCode='[Red]0.0 "days"'/></numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs>${[0, 22, 20, 164].map((id) => `<xf numFmtId="${id}"/>`).join('')}</cellXfs></styleSheet>`,
    'xl/t.xml': `<sst>${strings.join('')}</sst>`,
    ...Object.fromEntries(parts),
  });
}

/** A frame of blocks, each bytes as they are or `[byte, times]`. */
export function zstdOf(blocks) {
  const blockOf = (block, at) => {
    const isRun = Array.isArray(block);
    const header = 8 * (isRun ? block[1] : block.length) + 2 * isRun + (at === blocks.length - 1);
    return [numbers([3, header]), Buffer.from(isRun ? [block[0]] : block)];
  };
  return Buffer.concat([numbers([4, 0xfd2fb528], [1, 0], [1, 7 << 3]), ...blocks.flatMap(blockOf)]);
}
