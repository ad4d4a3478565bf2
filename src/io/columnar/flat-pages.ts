// The pages of a Parquet column that has one plain value in a row. The library's own loop treats a
// column that may have nulls as a nested one, which takes several times as long as decoding it. So its
// steps are called from here, and its release is pinned.

import type { DecodedArray, PageHeader, RowGroup, SchemaTree } from 'hyparquet';
import { type RandomAccess, sliceOf } from '../bytes.js';
import { narrowed, type Page } from './table.js';

const importSteps = async () => ({
  ...(await import('hyparquet/src/column.js')),
  ...(await import('hyparquet/src/convert.js')),
  ...(await import('hyparquet/src/datapage.js')),
});

type Steps = Awaited<ReturnType<typeof importSteps>>;
type ColumnDecoder = Parameters<Steps['convert']>[1];
type Cells = Page['cells'];

type Settings = Pick<ColumnDecoder, 'compressors' | 'utf8'> & {
  parsers: Partial<ColumnDecoder['parsers']>;
};

/** A level is 1 where a row has a value. */
function withNulls(values: Cells, levels: number[]): Cells {
  let next = 0;
  return levels.map((level) => (level === 0 ? null : values[next++]));
}

function cellsOf(
  { decompressPage, readDataPage, readDataPageV2, convertWithDictionary }: Steps,
  header: PageHeader,
  packed: Uint8Array,
  decoder: ColumnDecoder,
  dictionary: DecodedArray | undefined,
): Cells {
  const { data_page_header: first, data_page_header_v2: second } = header;
  const own = first ?? second;
  if (!own) throw new RangeError('a page is missing');
  const unpacked = (): Uint8Array =>
    decompressPage(packed, header.uncompressed_page_size, decoder.codec, decoder.compressors);
  const { dataPage, definitionLevels = [] } = first
    ? readDataPage(unpacked(), first, decoder)
    : readDataPageV2(packed, header, decoder);
  const values = convertWithDictionary(dataPage, dictionary, own.encoding, decoder);
  const cells = values.length < own.num_values ? withNulls(values, definitionLevels) : values;
  if (cells.length === own.num_values) return cells;
  throw new RangeError('a page is damaged');
}

/** Those of one row group. */
function* cellsOfPages(
  steps: Steps,
  chunk: ArrayBuffer,
  decoder: ColumnDecoder,
): Generator<Cells, never> {
  const { parquetHeader, readPage, convert } = steps;
  const reader = { view: new DataView(chunk), offset: 0 };
  let dictionary: DecodedArray | undefined;
  for (;;) {
    const header = parquetHeader(reader);
    if (header.type === 'DICTIONARY_PAGE') {
      const { data = [] } = readPage(reader, header, decoder, undefined, undefined, 0);
      dictionary = narrowed(convert(data, decoder));
    } else {
      const packed = new Uint8Array(chunk, reader.offset, header.compressed_page_size);
      reader.offset += packed.length;
      yield cellsOf(steps, header, packed, decoder, dictionary);
    }
  }
}

export async function* flatPages(
  file: RandomAccess,
  groups: RowGroup[],
  schemaPath: [root: SchemaTree, column: SchemaTree],
  settings: Settings,
): AsyncGenerator<Page, void> {
  const steps = await importSteps();
  const [, { element, path: pathInSchema }] = schemaPath;
  const { name } = element;
  const parsers = { ...steps.DEFAULT_PARSERS, ...settings.parsers };
  const decoder = { ...settings, parsers, element, pathInSchema, schemaPath };
  let start = 0;
  for (const { columns, num_rows: rows } of groups.filter((group) => group.num_rows > 0)) {
    const column = columns.find((each) => each.meta_data?.path_in_schema[0] === name);
    if (!column?.meta_data || column.file_path) throw new RangeError(`it lacks the column ${name}`);
    const { codec, type, ...place } = column.meta_data;
    const from = Number(place.dictionary_page_offset || place.data_page_offset);
    const { buffer } = await sliceOf(file, from, from + Number(place.total_compressed_size));
    const pages = cellsOfPages(steps, buffer, { ...decoder, codec, type });
    for (const end = start + Number(rows); start < end; ) {
      const cells = pages.next().value;
      if (start + cells.length > end) throw new RangeError('a column has more rows than its group');
      if (cells.length > 0) yield { start, cells };
      start += cells.length;
    }
  }
}
