// The files that give themselves away by their first bytes.

import { startsWith } from './encoding.js';

export const SNAPSHOT_MAGIC = [0x89, ...new TextEncoder().encode('TRIGON\n')];

/** A place, and the bytes there as the characters of a string. */
type Magic = [at: number, bytes: string];

export type BinaryFormat = 'trigon' | 'parquet' | 'arrow' | 'npy' | 'matlab';

const BINARY_FORMATS: [BinaryFormat, ...Magic][] = [
  ['trigon', 0, String.fromCharCode(...SNAPSHOT_MAGIC)],
  ['parquet', 0, 'PAR1\x15'],
  ['arrow', 0, 'ARROW1\0\0'],
  ['arrow', 0, '\xff\xff\xff\xff'],
  ['npy', 0, '\x93NUMPY'],
  ['matlab', 124, '\0\x01IM'],
  ['matlab', 124, '\x01\0MI'],
];

const UNREAD: [description: string, ...Magic][] = [
  ['compressed with xz; unpack it first', 0, '\xfd7zX'],
  ['Feather 1; save it again as Feather 2, which is Arrow', 0, 'FEA1\0'],
  ['a 7z archive; unpack it first', 0, '7z\xbc\xaf'],
  ['a tar archive; unpack it first', 257, 'ustar\0'],
  ['a tar archive; unpack it first', 257, 'ustar  \0'],
  ['an old Excel workbook; save it as xlsx or CSV', 0, '\xd0\xcf\x11\xe0'],
  ["a MATLAB 7.3 file, which is HDF5; save it again with save(FILE, 'A', '-v7')", 124, '\0\x02IM'],
  [
    "an SQLite database; export its edges as CSV: sqlite3 -csv -header FILE 'SELECT * FROM edges'",
    0,
    'SQLite format 3\0',
  ],
];

/** Its three letters could start a text too. */
const ORC = 'an ORC file; convert it to Parquet, as with pandas.read_orc(FILE).to_parquet(OUT)';

/** Zip archives that are a program's own files, by a member that each has. */
const UNREAD_ARCHIVES: [description: string, member: RegExp][] = [
  ['an OpenDocument file; save it as xlsx or CSV', /^mimetype$/],
  [
    'a Cytoscape session; export its network as GraphML, XGMML or SIF with File > Export > Network to File',
    /(^|\/)(cysession\.xml|CytoscapeSession[^/]*\/.*)$/,
  ],
];

const has = (head: Uint8Array, [at, bytes]: Magic): boolean =>
  startsWith(head.subarray(at), ...Array.from(bytes, (character) => character.charCodeAt(0)));

export const binaryFormatOf = (head: Uint8Array): BinaryFormat | undefined =>
  BINARY_FORMATS.find(([, ...magic]) => has(head, magic))?.[0];

/** Each of these says what a file is that is not read, and how to convert it. */
export const describeUnread = (head: Uint8Array): string | undefined =>
  UNREAD.find(([, ...magic]) => has(head, magic))?.[0];

export const describeBinary = (head: Uint8Array): string =>
  has(head, [0, 'ORC']) ? ORC : 'binary data in no known format';

export const describeUnreadArchive = (members: string[]): string | undefined =>
  UNREAD_ARCHIVES.find(([, member]) => members.some((name) => member.test(name)))?.[0];
