// The cells of a Parquet file, a stretch of one column at a time, so that memory does not follow
// the size of a row group.

import type { AsyncBuffer, Compressors, FileMetaData } from 'hyparquet';
import { type RandomAccess, sliceOf } from '../bytes.js';
import { zstdDecoder } from '../unpack/zstd.js';

/** The library decodes whole pages, so it may give more. */
const ROWS_AT_A_TIME = 1 << 18;

export interface ParquetFile {
  library: typeof import('hyparquet');
  compressors: Compressors;
  bytes: RandomAccess;
  metadata: FileMetaData;
  /** The digits after the point, of the columns that hold decimals. */
  scales: Map<string, number>;
}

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

export async function openParquet(bytes: RandomAccess): Promise<ParquetFile> {
  const [library, { compressors }] = await Promise.all([
    import('hyparquet'),
    import('hyparquet-compressors'),
  ]);
  const metadata = await library.parquetMetadataAsync(bufferOf(bytes));
  const scales = new Map<string, number>();
  // The library would round decimals to floats, so it is to hand over their integers.
  for (const element of metadata.schema) {
    const { converted_type: converted, logical_type: logical } = element;
    if (converted !== 'DECIMAL' && logical?.type !== 'DECIMAL') continue;
    scales.set(element.name, logical?.type === 'DECIMAL' ? logical.scale : (element.scale ?? 0));
    [element.converted_type, element.logical_type] = [undefined, undefined];
  }
  // The library's own decoder for zstd may never return from a damaged page.
  const hasZstd = metadata.row_groups.some(({ columns }) =>
    columns.some((column) => column.meta_data?.codec === 'ZSTD'),
  );
  const zstd = hasZstd ? await zstdDecoder() : undefined;
  const ZSTD = zstd && ((packed: Uint8Array, size: number) => zstd.decode(packed, size));
  return { library, compressors: { ...compressors, ZSTD }, bytes, metadata, scales };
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
  private readonly scale: number | undefined;
  private pages: { start: number; cells: ArrayLike<unknown> }[] = [];

  constructor(
    private readonly parquet: ParquetFile,
    readonly name: string,
  ) {
    this.file = bufferOf(parquet.bytes);
    this.scale = parquet.scales.get(name);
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
    if (this.scale !== undefined) return decimalText(cell, this.scale);
    if (typeof cell === 'bigint') return cell >= 0n && cell < 1e9 ? Number(cell) : cell;
    return cell instanceof Uint8Array
      ? binaryText(cell)
      : cell instanceof Date
        ? cell.toISOString()
        : cell;
  }
}
