import type { AsyncBuffer, SchemaElement } from 'hyparquet';
import {
  doubleFromFloat32,
  MILLISECOND,
  textFromDays,
  textFromInstant,
} from '../../common/values.js';
import { type RandomAccess, sliceOf } from '../bytes.js';
import { zstdDecoder } from '../unpack/zstd.js';
import {
  binaryText,
  type ColumnTable,
  type Decoder,
  decimalText,
  type Page,
  ROWS_PER_PAGE,
} from './table.js';

const NANOSECONDS = { MILLIS: MILLISECOND, MICROS: 1000n, NANOS: 1n };

/** Holds on to what it has read last, which is the column's pages in the present row group. */
function bufferOf(bytes: RandomAccess): AsyncBuffer {
  let last: { key: string; buffer: Promise<ArrayBuffer> } | undefined;
  const slice = (start: number, end = bytes.size): Promise<ArrayBuffer> => {
    const key = `${start} ${end}`;
    if (last?.key !== key)
      last = { key, buffer: sliceOf(bytes, start, end).then(({ buffer }) => buffer) };
    return last.buffer;
  };
  return { byteLength: bytes.size, slice };
}

function wholeOf(stored: Uint8Array | number | bigint): bigint {
  if (!(stored instanceof Uint8Array)) return BigInt(stored);
  const unsigned = stored.reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
  return BigInt.asIntN(8 * stored.length, unsigned);
}

/** For the types that the library would round, or fail on. */
function decoderFor({
  type,
  converted_type: converted,
  logical_type: logical,
  scale,
}: SchemaElement): Decoder | undefined {
  if (logical?.type === 'DECIMAL') return (stored) => decimalText(wholeOf(stored), logical.scale);
  if (converted === 'DECIMAL') return (stored) => decimalText(wholeOf(stored), scale ?? 0);
  if (converted === 'DATE' || logical?.type === 'DATE') return textFromDays;
  if (converted === 'INTERVAL' || converted === 'BSON') return binaryText;
  const unit =
    logical?.type === 'TIMESTAMP' ? logical.unit : converted?.match(/^TIMESTAMP_(.+)/)?.[1];
  if (unit) return (stored) => textFromInstant(wholeOf(stored) * NANOSECONDS[unit as 'NANOS']);
  return type === 'FLOAT' ? doubleFromFloat32 : undefined;
}

export async function openParquet(bytes: RandomAccess): Promise<ColumnTable> {
  const [library, { compressors, decompressLz4Raw }] = await Promise.all([
    import('hyparquet'),
    import('hyparquet-compressors'),
  ]);
  const metadata = await library.parquetMetadataAsync(bufferOf(bytes));
  const decoders = new Map<string, Decoder | undefined>();
  for (const { element } of library.parquetSchema(metadata).children) {
    const decode = element.repetition_type === 'REPEATED' ? undefined : decoderFor(element);
    decoders.set(element.name, decode);
    // Without its type, the library hands a value over as it is stored.
    if (decode) element.converted_type = element.logical_type = undefined;
  }
  // The library's own decoder for zstd may never return from a damaged page.
  const hasZstd = metadata.row_groups.some(({ columns }) =>
    columns.some((column) => column.meta_data?.codec === 'ZSTD'),
  );
  const zstd = hasZstd ? await zstdDecoder() : undefined;
  const ZSTD = zstd && ((packed: Uint8Array, size: number) => zstd.decode(packed, size));
  // The library fails on an empty page, which a column of nulls has for its dictionary.
  const LZ4_RAW = (packed: Uint8Array, size: number) =>
    size === 0 ? new Uint8Array() : decompressLz4Raw(packed, size);
  const settings = {
    ...{ metadata, compressors: { ...compressors, ZSTD, LZ4_RAW }, utf8: false },
    // For INT96, whose type cannot be taken off.
    parsers: { timestampFromNanoseconds: textFromInstant },
  };
  const names = [...decoders.keys()];
  return {
    names,
    hasHeader: true,
    texts: metadata.schema.filter(({ type }) => type === 'BYTE_ARRAY').map(({ name }) => name),
    groups: metadata.row_groups.map((group) => Number(group.num_rows)),
    column(index) {
      const file = bufferOf(bytes);
      // The library decodes whole pages of its own, so it may give more rows than are asked for.
      async function pagesAt(rowStart: number, groupEnd: number): Promise<Page[]> {
        const pages: Page[] = [];
        await library.parquetRead({
          ...{ ...settings, file, columns: [names[index]] },
          ...{ rowStart, rowEnd: Math.min(groupEnd, rowStart + ROWS_PER_PAGE) },
          onChunk: (chunk) => pages.push({ start: chunk.rowStart, cells: chunk.columnData }),
        });
        return pages;
      }
      return { pagesAt, decode: decoders.get(names[index]) };
    },
  };
}
