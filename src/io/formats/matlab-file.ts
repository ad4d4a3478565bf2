// The matrices in a MAT-file of level 5, which MATLAB writes with -v6 and -v7. Such a file is a list
// of elements, each a type, a size and data. An array is an element that holds further ones.

import { doubleFromFloat32 } from '../../common/values.js';
import { iterableFrom, readAll, sourceFromChunks } from '../bytes.js';
import { MAX_NESTING } from '../lines.js';
import { binaryFormatOf } from '../magic.js';
import { bounded } from '../unpack/compression.js';
import type { Reading } from './reading.js';
import type { StoredMatrix } from './stored-matrix.js';

const HEADER_BYTES = 128;
const MAX_BYTES = 1 << 30;

const enum Type {
  Single = 7,
  Array = 14,
  Compressed = 15,
}

const enum Class {
  Cell = 1,
  Struct = 2,
  Sparse = 5,
  /** From this one on, they are kinds of number. */
  Double = 6,
  Uint64 = 15,
}

const LOGICAL = 0x200;
const COMPLEX = 0x800;

/** By type. An array's numbers may be stored in a smaller type than its class has. */
const NUMBER_ARRAYS = [
  ...[undefined, Int8Array, Uint8Array, Int16Array, Uint16Array, Int32Array, Uint32Array],
  ...[Float32Array, undefined, Float64Array, undefined, undefined, BigInt64Array, BigUint64Array],
];

interface Element {
  type: number;
  bytes: Uint8Array;
}

/** Its entries come column after column. */
export interface MatlabMatrix extends StoredMatrix {
  /** As MATLAB would reach it: `A`, `Problem.A` or `layers{2}`. */
  name: string;
}

class MatFile {
  readonly matrices: MatlabMatrix[] = [];

  constructor(
    private readonly reading: Reading,
    private readonly isLittleEndian: boolean,
  ) {}

  *elementsIn(bytes: Uint8Array): Generator<Element> {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    for (let at = 0; at < bytes.length; ) {
      if (at + 8 > bytes.length) throw this.damage();
      const tag = view.getUint32(at, this.isLittleEndian);
      // Up to four bytes share the room of the size.
      const isSmall = tag >>> 16 > 0;
      const size = isSmall ? tag >>> 16 : view.getUint32(at + 4, this.isLittleEndian);
      const start = at + (isSmall ? 4 : 8);
      if (start + size > bytes.length) throw this.damage();
      yield { type: tag & 0xffff, bytes: bytes.subarray(start, start + size) };
      at = tag === Type.Compressed ? start + size : at + 8 * Math.ceil((start + size - at) / 8);
    }
  }

  /** `path` leads to an array inside another, which has no name of its own. */
  addArray({ type, bytes }: Element, path?: string, depth = 0): void {
    if (type !== Type.Array || bytes.length === 0) return;
    if (depth > MAX_NESTING) throw this.damage();
    const [flagsElement, dimensions, own, ...parts] = this.elementsIn(bytes);
    const flags = this.numbersIn(flagsElement).at(0);
    const kind = flags & 0xff;
    const isNumeric = kind >= Class.Sparse && kind <= Class.Uint64;
    if (kind !== Class.Cell && kind !== Class.Struct && !isNumeric) return;
    const name = path ?? this.textIn(own?.bytes);
    const sizes = this.numbersIn(dimensions);
    if (isNumeric) {
      const rows = sizes.at(0);
      const columns = sizes.at(1);
      if (!(rows >= 0 && columns >= 0)) throw this.damage();
      if (name === '' || sizes.length > 2 || Math.min(rows, columns) < 2) return;
      const isSparse = kind === Class.Sparse;
      const entries = () =>
        (isSparse ? this.sparse : this.dense).call(this, parts, flags, rows, columns);
      this.matrices.push({ name, rows, columns, isSparse, entries });
    } else if (kind === Class.Cell) {
      for (const [at, cell] of parts.entries())
        this.addArray(cell, `${name}{${at + 1}}`, depth + 1);
    } else {
      this.addFields(parts, name, depth);
    }
  }

  private addFields([length, names, ...values]: Element[], name: string, depth: number): void {
    const step = this.numbersIn(length).at(0);
    const fields = (names?.bytes.length ?? 0) / step;
    for (const [at, value] of values.entries()) {
      const field = this.textIn(names.bytes.subarray((at % fields) * step).subarray(0, step));
      const index = values.length > fields ? `(${Math.floor(at / fields) + 1})` : '';
      this.addArray(value, `${name}${index}.${field}`, depth + 1);
    }
  }

  private *dense([real, imaginary]: Element[], flags: number, rows: number, columns: number) {
    const entryAt = this.valuesIn(real, flags & COMPLEX ? imaginary : undefined, rows * columns);
    for (let at = 0; at < rows * columns; at++) yield entryAt(at, at % rows, Math.floor(at / rows));
  }

  private *sparse(
    [ofRows, ofColumns, real, imaginary]: Element[],
    flags: number,
    rows: number,
    columns: number,
  ) {
    const indexes = this.numbersIn(ofRows);
    const starts = this.numbersIn(ofColumns);
    const count = starts.at(columns);
    if (!(count <= indexes.length) || starts.at(0) !== 0) throw this.damage();
    // MATLAB stores a byte for each truth, whatever the element's type says.
    const values = flags & LOGICAL ? { type: 2, bytes: new Uint8Array(count).fill(1) } : real;
    const entryAt = this.valuesIn(values, flags & COMPLEX ? imaginary : undefined, count);
    for (let column = 0, at = 0; column < columns; column++) {
      const end = starts.at(column + 1);
      if (!(end >= at && end <= count)) throw this.damage();
      for (; at < end; at++) {
        const row = indexes.at(at);
        if (!(row >= 0 && row < rows && Number.isInteger(row))) throw this.damage();
        yield entryAt(at, row, column);
      }
    }
  }

  private valuesIn(real: Element, imaginary: Element | undefined, count: number) {
    const reals = this.numbersIn(real);
    const imaginaries = imaginary && this.numbersIn(imaginary);
    if (reals.length < count) throw this.damage();
    return (at: number, row: number, column: number): [number, number, number, number] => [
      row,
      column,
      reals.at(at),
      imaginaries?.at(at) ?? 0,
    ];
  }

  private numbersIn(element: Element | undefined): { length: number; at(index: number): number } {
    const Numbers = NUMBER_ARRAYS[element?.type ?? 0];
    if (!element || !Numbers || element.bytes.length % Numbers.BYTES_PER_ELEMENT)
      throw this.damage();
    // The copy is aligned. Turning all its bytes round turns each number's, and their order.
    const bytes = element.bytes.slice();
    const numbers = new Numbers((this.isLittleEndian ? bytes : bytes.reverse()).buffer);
    if (!this.isLittleEndian) numbers.reverse();
    const widen = element.type === Type.Single ? doubleFromFloat32 : Number;
    return { length: numbers.length, at: (index) => widen(numbers[index] as number) };
  }

  private textIn(bytes: Uint8Array | undefined): string {
    return new TextDecoder().decode(bytes).split('\0')[0];
  }

  private damage(): Error {
    return this.reading.error('the MATLAB file is damaged or truncated');
  }
}

/** Those of two dimensions, with at least two rows and two columns. */
export async function matricesIn(reading: Reading): Promise<MatlabMatrix[]> {
  const { input } = reading;
  const tooLarge = (): Error =>
    reading.error(
      `a MATLAB file may hold at most ${MAX_BYTES >> 20} MiB; use Matrix Market`,
      'LIMIT',
    );
  if (binaryFormatOf(input.head) !== 'matlab')
    throw reading.error('this is no MATLAB file of level 5');
  const bytes = await readAll(input, MAX_BYTES, tooLarge);
  const file = new MatFile(reading, bytes[HEADER_BYTES - 2] === 'I'.charCodeAt(0));
  let room = MAX_BYTES;
  for (const element of file.elementsIn(bytes.subarray(HEADER_BYTES))) {
    if (element.type !== Type.Compressed) {
      file.addArray(element);
      continue;
    }
    const inflate = async () =>
      iterableFrom<Uint8Array>(
        new Blob([element.bytes.slice()]).stream().pipeThrough(new DecompressionStream('deflate')),
      );
    const chunks = bounded('MATLAB file', input.name, () => bytes.length, inflate);
    const unpacked = await readAll(sourceFromChunks(chunks), room, tooLarge);
    room -= unpacked.length;
    const [array] = file.elementsIn(unpacked);
    if (array) file.addArray(array);
  }
  return file.matrices;
}
