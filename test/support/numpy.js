const WRITERS = {
  i8: (view, at, value, isLittle) => view.setBigInt64(at, BigInt(value), isLittle),
  i4: (view, at, value, isLittle) => view.setInt32(at, value, isLittle),
  u2: (view, at, value, isLittle) => view.setUint16(at, value, isLittle),
  f4: (view, at, value, isLittle) => view.setFloat32(at, value, isLittle),
  f8: (view, at, value, isLittle) => view.setFloat64(at, value, isLittle),
  S3: (view, at, text) => Buffer.from(view.buffer).write(text, at),
};

/** `values` are in the order in which they are stored. */
export function npy(values, shape, { type = '<i8', isByColumn = false } = {}) {
  const size = Number(type.slice(2));
  const view = new DataView(new ArrayBuffer(size * values.length));
  for (const [at, value] of values.entries())
    WRITERS[type.slice(1)](view, size * at, value, type[0] !== '>');
  const order = isByColumn ? 'True' : 'False';
  const sizes = shape.map((length) => `${length},`).join(' ');
  const header = `{'descr': '${type}', 'fortran_order': ${order}, 'shape': (${sizes}), }`;
  return Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\0\x76\0${header.padEnd(117)}\n`, 'latin1'),
    Buffer.from(view.buffer),
  ]);
}

/** The rows of an array of 64-bit integers or floats. */
export function rowsOfNpy(bytes) {
  const start = 10 + bytes.readUInt16LE(8);
  const header = bytes.toString('latin1', 10, start);
  const [rows, columns] = /\((\d+), (\d+)\)/.exec(header).slice(1).map(Number);
  if (bytes.length !== start + 8 * rows * columns) throw new Error('the shape is wrong');
  const cell = header.includes('<i8') ? bytes.readBigInt64LE : bytes.readDoubleLE;
  return Array.from({ length: rows }, (_, row) =>
    Array.from({ length: columns }, (_, at) => cell.call(bytes, start + 8 * (row * columns + at))),
  );
}
