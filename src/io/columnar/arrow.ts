// Arrow's file, which is Feather 2, and its stream.

import type { DataType } from '@uwdata/flechette';
import { doubleFromFloat32, textFromDays, textFromInstant } from '../../common/values.js';
import { startsWith } from '../encoding.js';
import { zstdDecoder } from '../unpack/zstd.js';
import { type ColumnTable, type Decoder, decimalText, ROWS_PER_PAGE } from './table.js';

type Library = typeof import('@uwdata/flechette');

const DAY_MS = 86_400_000;

const FILE_END = [...new TextEncoder().encode('ARROW1')];
const STREAM_END = [255, 255, 255, 255, 0, 0, 0, 0];

function decoderFor(library: Library, type: DataType): Decoder | undefined {
  const { Type, Precision } = library;
  switch (type.typeId) {
    case Type.Dictionary:
      return decoderFor(library, type.dictionary);
    case Type.Decimal:
      return (stored: number | bigint) => decimalText(BigInt(stored), type.scale);
    case Type.Date:
      return (milliseconds: number) => textFromDays(Math.floor(milliseconds / DAY_MS));
    case Type.Timestamp:
      // The units go from seconds, 0, to nanoseconds, 3.
      return (stored: number | bigint) =>
        textFromInstant(BigInt(stored) * 1000n ** BigInt(3 - type.unit));
    case Type.Float:
      return type.precision === Precision.SINGLE ? doubleFromFloat32 : undefined;
    default:
      return undefined;
  }
}

/** The library's codecs are global, so those of a program that uses it too are left alone. */
async function registerCodecs(library: Library): Promise<void> {
  const { CompressionType, getCompressionCodec, setCompressionCodec } = library;
  const [{ default: lz4 }, zstd] = await Promise.all([import('lz4js'), zstdDecoder()]);
  const unpackers = [
    [CompressionType.LZ4_FRAME, lz4.decompress],
    [CompressionType.ZSTD, zstd.decode.bind(zstd)],
  ] as const;
  for (const [type, unpack] of unpackers) {
    const decode = (packed: Uint8Array, size: number): Uint8Array => {
      const bytes = unpack(packed, size);
      if (bytes.length === size) return bytes;
      throw new RangeError('a packed buffer is damaged');
    };
    if (!getCompressionCodec(type)) setCompressionCodec(type, { decode, encode: (bytes) => bytes });
  }
}

export async function openArrow(bytes: Uint8Array): Promise<ColumnTable> {
  // The library would take the batches that are there for all.
  const end = startsWith(bytes, ...FILE_END) ? FILE_END : STREAM_END;
  if (!startsWith(bytes.subarray(-end.length), ...end)) throw new RangeError('it ends early');
  const library = await import('@uwdata/flechette');
  await registerCodecs(library);
  const exact = { useBigInt: true, useBigIntTimestamp: true, useDecimalInt: true };
  const table = library.tableFromIPC(bytes, exact);
  const { fields } = table.schema;
  const { Utf8, LargeUtf8, Utf8View } = library.Type;
  const groups = table.children[0]?.data.map((batch) => batch.length) ?? [];
  return {
    names: fields.map(({ name }) => name),
    hasHeader: true,
    texts: fields
      .filter(({ type }) => [Utf8, LargeUtf8, Utf8View].some((id) => id === type.typeId))
      .map(({ name }) => name),
    groups,
    column(index) {
      const { data: batches } = table.children[index];
      let batch = 0;
      let first = 0;
      return {
        pagesAt(start, groupEnd) {
          while (start >= first + groups[batch]) first += groups[batch++];
          const end = Math.min(groupEnd, start + ROWS_PER_PAGE);
          return [{ start, cells: batches[batch].slice(start - first, end - first) }];
        },
        decode: decoderFor(library, fields[index].type),
      };
    },
  };
}
