// The cells of a Parquet file, a stretch of one column at a time, so that memory does not follow
// the size of a row group.

import type { AsyncBuffer, Compressors, FileMetaData, SchemaElement } from 'hyparquet';
import {
  doubleFromFloat32,
  MILLISECOND,
  textFromDays,
  textFromInstant,
} from '../../common/values.js';
import { type RandomAccess, sliceOf } from '../bytes.js';
import { zstdDecoder } from '../unpack/zstd.js';

/** The library decodes whole pages, so it may give more. */
const ROWS_AT_A_TIME = 1 << 18;

export interface ParquetFile {
  library: typeof import('hyparquet');
  compressors: Compressors;
  bytes: RandomAccess;
  metadata: FileMetaData;
  /** The columns at the top, and what makes a cell of each one's stored value. */
  columns: Map<string, Decoder | undefined>;
}

type Decoder = (stored: never) => unknown;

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

/** For the types that the library would round, or fail on. */
function decoderFor({
  type,
  converted_type: converted,
  logical_type: logical,
  scale,
}: SchemaElement): Decoder | undefined {
  if (logical?.type === 'DECIMAL') return (stored) => decimalText(stored, logical.scale);
  if (converted === 'DECIMAL') return (stored) => decimalText(stored, scale ?? 0);
  if (converted === 'DATE' || logical?.type === 'DATE') return textFromDays;
  if (converted === 'INTERVAL' || converted === 'BSON') return binaryText;
  const unit =
    logical?.type === 'TIMESTAMP' ? logical.unit : converted?.match(/^TIMESTAMP_(.+)/)?.[1];
  if (unit) return (stored: bigint) => textFromInstant(stored * NANOSECONDS[unit as 'NANOS']);
  return type === 'FLOAT' ? doubleFromFloat32 : undefined;
}

export async function openParquet(bytes: RandomAccess): Promise<ParquetFile> {
  const [library, { compressors }] = await Promise.all([
    import('hyparquet'),
    import('hyparquet-compressors'),
  ]);
  const metadata = await library.parquetMetadataAsync(bufferOf(bytes));
  const columns: ParquetFile['columns'] = new Map();
  for (const { element } of library.parquetSchema(metadata).children) {
    const decode = element.repetition_type === 'REPEATED' ? undefined : decoderFor(element);
    columns.set(element.name, decode);
    // Without its type, the library hands a value over as it is stored.
    if (decode) element.converted_type = element.logical_type = undefined;
  }
  // The library's own decoder for zstd may never return from a damaged page.
  const hasZstd = metadata.row_groups.some(({ columns }) =>
    columns.some((column) => column.meta_data?.codec === 'ZSTD'),
  );
  const zstd = hasZstd ? await zstdDecoder() : undefined;
  const ZSTD = zstd && ((packed: Uint8Array, size: number) => zstd.decode(packed, size));
  return { library, compressors: { ...compressors, ZSTD }, bytes, metadata, columns };
}

function decimalText(stored: unknown, scale: number): string {
  const whole =
    stored instanceof Uint8Array
      ? BigInt.asIntN(
          8 * stored.length,
          stored.reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n),
        )
      : BigInt(stored as number | bigint);
  const digits = String(whole < 0n ? -whole : whole).padStart(scale + 1, '0');
  return (
    (whole < 0n ? '-' : '') +
    (scale > 0 ? `${digits.slice(0, -scale)}.${digits.slice(-scale)}` : digits)
  );
}

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** Bytes that are no text are spelled as PostgreSQL does, so that different ones stay different. */
function binaryText(bytes: Uint8Array): string {
  const text = decoder.decode(bytes);
  if (!/[\p{Cc}\ufffd]|^\\x/u.test(text)) return text;
  return `\\x${Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('')}`;
}

export class ColumnCursor {
  private readonly file: AsyncBuffer;
  private readonly decode: Decoder | undefined;
  private pages: { start: number; cells: ArrayLike<unknown> }[] = [];

  constructor(
    private readonly parquet: ParquetFile,
    readonly name: string,
  ) {
    this.file = bufferOf(parquet.bytes);
    this.decode = parquet.columns.get(name);
  }

  /** Moves on to the page with this row, and returns the row at which that page ends. */
  async seek(row: number, groupEnd: number): Promise<number> {
    const pagesFrom = (): typeof this.pages =>
      this.pages.filter(({ start, cells }) => start + cells.length > row);
    this.pages = pagesFrom();
    if (this.pages.length === 0) {
      const { library, compressors, metadata } = this.parquet;
      await library.parquetRead({
        ...{ file: this.file, metadata, compressors, columns: [this.name], utf8: false },
        ...{ rowStart: row, rowEnd: Math.min(groupEnd, row + ROWS_AT_A_TIME) },
        // For INT96, whose type cannot be taken off.
        parsers: { timestampFromNanoseconds: textFromInstant },
        onChunk: ({ rowStart, columnData }) =>
          this.pages.push({ start: rowStart, cells: columnData }),
      });
      this.pages = pagesFrom();
    }
    const [page] = this.pages;
    if (!(page?.start <= row)) throw new RangeError('a column has fewer rows than the file');
    return page.start + page.cells.length;
  }

  at(row: number): unknown {
    const [{ start, cells }] = this.pages;
    const cell = cells[row - start];
    if (cell === null || cell === undefined) return undefined;
    if (this.decode) return this.decode(cell as never);
    if (typeof cell === 'bigint') return cell >= 0n && cell < 1e9 ? Number(cell) : cell;
    return cell instanceof Uint8Array ? binaryText(cell) : cell;
  }
}
