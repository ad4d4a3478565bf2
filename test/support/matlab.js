import { deflateSync } from 'node:zlib';

const TYPES = new Map([
  [Int8Array, 1],
  [Uint8Array, 2],
  [Int32Array, 5],
  [Uint32Array, 6],
  [Float32Array, 7],
  [Float64Array, 9],
]);

function element(type, bytes) {
  const isSmall = bytes.length > 0 && bytes.length <= 4;
  const tag = isSmall
    ? Uint32Array.of(type + (bytes.length << 16))
    : Uint32Array.of(type, bytes.length);
  const whole = Buffer.concat([Buffer.from(tag.buffer), bytes]);
  return Buffer.concat([whole], 8 * Math.ceil(whole.length / 8));
}

const numbers = (array) => element(TYPES.get(array.constructor), Buffer.from(array.buffer));
const text = (string) => element(1, Buffer.from(string));

const array =
  (kind, sizes, ...parts) =>
  (name) =>
    element(
      14,
      Buffer.concat([
        numbers(Uint32Array.of(kind, 0)),
        numbers(Int32Array.from(sizes)),
        text(name),
        ...parts,
      ]),
    );

const columnsOf = (rows) => rows[0].map((_, column) => rows.map((row) => row[column]));

export const dense = (rows, Numbers = Float64Array) =>
  array(6, [rows.length, rows[0].length], numbers(Numbers.from(columnsOf(rows).flat())));

export function sparse(rows) {
  const filled = columnsOf(rows).map((column) => [...column.keys()].filter((row) => column[row]));
  const starts = [0, ...filled.map((_, column) => filled.slice(0, column + 1).flat().length)];
  const values = Float64Array.from(columnsOf(rows).flat().filter(Boolean));
  return array(
    5,
    [rows.length, rows[0].length],
    ...[Int32Array.from(filled.flat()), Int32Array.from(starts), values].map(numbers),
  );
}

export function struct(fields) {
  const names = Object.keys(fields).map((name) => name.padEnd(32, '\0'));
  return array(
    2,
    [1, 1],
    numbers(Int32Array.of(32)),
    text(names.join('')),
    ...Object.values(fields).map((value) => value('')),
  );
}

/** Takes each variable by its name. */
export function matFileOf(variables, { isCompressed = false } = {}) {
  const stored = Object.entries(variables).map(([name, value]) => {
    const packed = deflateSync(value(name));
    return isCompressed
      ? Buffer.concat([Buffer.from(Uint32Array.of(15, packed.length).buffer), packed])
      : value(name);
  });
  return Buffer.concat([Buffer.from(`${'MATLAB 5.0 MAT-file'.padEnd(124)}\0\x01IM`), ...stored]);
}
