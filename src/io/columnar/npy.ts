// NumPy's file of one array: a magic string, a version, a Python dictionary that describes the array,
// and its items side by side.

import { doubleFromFloat32, textFromDays, textFromInstant } from '../../common/values.js';
import { binaryText, type ColumnTable, ROWS_PER_PAGE } from './table.js';

/** Reads the value at an offset. */
type Getter = (offset: number) => unknown;

interface Field {
  name?: string;
  bytes: number;
  isText: boolean;
  get: Getter;
}

export interface NpyArray {
  shape: number[];
  /** Those of a structured array, or else one without a name. */
  fields: Omit<Field, 'get' | 'bytes'>[];
  /** By the item's place in each of up to two dimensions. */
  at(row: number, column?: number, field?: number): unknown;
}

const NANOSECONDS: Record<string, bigint> = { s: 10n ** 9n, ms: 10n ** 6n, us: 1000n, ns: 1n };
const NO_TIME = -(2n ** 63n);

function getterFor(view: DataView, type: string, isLittle: boolean): Getter | undefined {
  const [, kind, digits, unit] = /^(\w)(\d+)(?:\[(\w+)\])?$/.exec(type) ?? [];
  const size = Number(digits);
  const low = isLittle ? 0 : 4;
  const high = 4 - low;
  // Most are small, and a bigint for each would take several times as long.
  const wide = (get: (at: number) => bigint) => (at: number) =>
    view.getUint32(at + high) === 0 ? view.getUint32(at + low, isLittle) : get(at);
  const bytesAt = (at: number) => new Uint8Array(view.buffer, view.byteOffset + at, size);
  if (kind === 'S')
    return (at) => binaryText(bytesAt(at).subarray(0, bytesAt(at).findLastIndex(Boolean) + 1));
  if (kind === 'U') {
    const pointsAt = (at: number) =>
      Array.from({ length: size }, (_, index) => view.getUint32(at + 4 * index, isLittle));
    return (at) => String.fromCodePoint(...pointsAt(at)).replace(/\0+$/, '');
  }
  if (kind === 'M' && (unit === 'D' || Object.hasOwn(NANOSECONDS, unit)))
    return (at) => {
      const time = view.getBigInt64(at, isLittle);
      if (time === NO_TIME) return undefined;
      return unit === 'D' ? textFromDays(Number(time)) : textFromInstant(time * NANOSECONDS[unit]);
    };
  const numbers: Record<string, Getter> = {
    b1: (at) => view.getUint8(at),
    u1: (at) => view.getUint8(at),
    i1: (at) => view.getInt8(at),
    u2: (at) => view.getUint16(at, isLittle),
    i2: (at) => view.getInt16(at, isLittle),
    u4: (at) => view.getUint32(at, isLittle),
    i4: (at) => view.getInt32(at, isLittle),
    u8: wide((at) => view.getBigUint64(at, isLittle)),
    i8: wide((at) => view.getBigInt64(at, isLittle)),
    f4: (at) => doubleFromFloat32(view.getFloat32(at, isLittle)),
    f8: (at) => view.getFloat64(at, isLittle),
  };
  return Object.hasOwn(numbers, type) ? numbers[type] : undefined;
}

/** `described` is such as `<i8`: the order of the bytes, the kind, and the size. */
function fieldFrom(view: DataView, described: string, name?: string): Field {
  const type = described.slice(1);
  if (type[0] === 'O')
    throw new Error('it holds Python objects; save it with astype(str) or astype(int)');
  const get = getterFor(view, type, described[0] !== '>');
  if (!get) throw new Error(`its type ${described} is not read; save it as integers or text`);
  const bytes = Number.parseInt(type.slice(1), 10) * (type[0] === 'U' ? 4 : 1);
  return { name, bytes, isText: /^[SU]/.test(type), get };
}

function fieldsFrom(view: DataView, header: string): Field[] {
  const [, plain, list] = /'descr':\s*(?:'([^']+)'|\[(.*)\])/.exec(header) ?? [];
  if (plain) return [fieldFrom(view, plain)];
  const pair = /\('([^']+)',\s*'([^']+)'\),?\s*/g;
  if (list?.replace(pair, '') !== '') throw new Error('its fields are nested or padded');
  return Array.from(list.matchAll(pair), ([, name, type]) => fieldFrom(view, type, name));
}

export function arrayFromNpy(bytes: Uint8Array): NpyArray {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const version = view.getUint8(6);
  const start = version === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
  const decoder = new TextDecoder(version < 3 ? 'latin1' : 'utf-8');
  const header = decoder.decode(bytes.subarray(version === 1 ? 10 : 12, start));
  const sizes = /'shape':\s*\(([\d\sL,]*)\)/.exec(header)?.[1];
  if (sizes === undefined) throw new Error('its header is damaged');
  const shape = (sizes.match(/\d+/g) ?? []).map(Number);
  const fields = fieldsFrom(view, header);
  const offsets = [0];
  for (const field of fields) offsets.push((offsets.at(-1) as number) + field.bytes);
  const itemBytes = offsets[fields.length];
  const end = start + shape.reduce((product, size) => product * size, itemBytes);
  if (itemBytes === 0) throw new Error('its items are empty');
  if (end !== bytes.length)
    throw new Error(end > bytes.length ? 'it ends early' : 'more follows its array');
  const [rows = 1, columns = 1] = shape;
  const isByColumn = /'fortran_order':\s*True/.test(header);
  const rowBytes = isByColumn ? itemBytes : columns * itemBytes;
  const columnBytes = isByColumn ? rows * itemBytes : itemBytes;
  return {
    shape,
    fields,
    at: (row, column = 0, field = 0) =>
      fields[field].get(start + row * rowBytes + column * columnBytes + offsets[field]),
  };
}

/** A structured array's fields are its columns. `isTurned` takes each row of a plain one for a column. */
export function tableFromArray({ shape, fields, at }: NpyArray, isTurned = false): ColumnTable {
  const hasHeader = fields[0].name !== undefined;
  if (shape.length === 0 || shape.length > (hasHeader ? 1 : 2))
    throw new Error(`its array has the shape (${shape.join(', ')}), and so is no table`);
  const [rows, columns = fields.length] = isTurned ? shape.toReversed() : shape;
  const names = Array.from(
    { length: columns },
    (_, index) => fields[index]?.name ?? `${index + 1}`,
  );
  return {
    names,
    hasHeader,
    texts: names.filter((_, index) => fields[hasHeader ? index : 0].isText),
    groups: [rows],
    column: (index) => ({
      pagesAt(start, groupEnd) {
        const cells = new Array(Math.min(groupEnd - start, ROWS_PER_PAGE));
        for (let row = start; row < start + cells.length; row++)
          cells[row - start] = hasHeader
            ? at(row, 0, index)
            : isTurned
              ? at(index, row)
              : at(row, index);
        return [{ start, cells }];
      },
    }),
  };
}
