// A file of blocks, each in a named slot. A block leads to the one before it in its slot, and a
// directory at the end to the last. Each such link has the checksum of what it leads to, and the file
// is named by the fingerprint of its directory. So a task that runs twice does no harm, and whoever
// has a name reads just what was written.

import { type Hash, randomUUID } from 'node:crypto';
import { closeSync, fstatSync, openSync, readSync, renameSync, rmSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { TrigonError } from '../../errors.js';
import { attempt } from '../../io/io-error.js';
import { finishFingerprint, startFingerprint } from '../fingerprint.js';
import type { Block, Kind } from './block.js';
import { collectIfDue } from './garbage.js';

type Link = [start: number, bytes: number, checksum: number];

/** It stands in front of a block's cells, the lengths of its words, and their text. */
type Header = [Kind, columns: number, rows: number, words: number, before: Link | null];

interface Directory {
  slots: Record<string, Link>;
  /** Any plain data. */
  note?: unknown;
}

const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

/** Padded, so that cells can follow it. */
function jsonBytes(data: unknown): Uint8Array {
  const text = Buffer.from(JSON.stringify(data));
  return Buffer.concat([text, Buffer.alloc(-text.length & 3, ' ')]);
}

const nameFor = (directory: Uint8Array): string =>
  finishFingerprint(startFingerprint().update(directory));

export class BlockWriter {
  /** If set, it gets all bytes. As the file's note, it makes the name one that no other content has by chance. */
  content: Hash | undefined;
  private readonly slots: Directory['slots'] = {};
  private size = 0;

  private constructor(
    private readonly path: string,
    private readonly fd: number,
  ) {}

  /** Returns the name of the file, which appears whole or not at all. `write` may return a note for it. */
  static async fill(
    folder: string,
    write: (writer: BlockWriter) => Promise<unknown>,
  ): Promise<string> {
    const draft = join(folder, `${randomUUID()}.draft`);
    const writer = new BlockWriter(
      draft,
      attempt(draft, () => openSync(draft, 'wx')),
    );
    try {
      const directory = jsonBytes({ note: await write(writer), slots: writer.slots });
      writer.append([directory, Uint32Array.of(directory.length)]);
      const name = nameFor(directory);
      attempt(draft, () => renameSync(draft, join(folder, name)));
      return name;
    } finally {
      closeSync(writer.fd);
      rmSync(draft, { force: true });
    }
  }

  add(slot: string, { kind, columns, words }: Block): void {
    collectIfDue();
    const header = jsonBytes([
      kind,
      columns.length,
      columns[0].length,
      words.lengths.length,
      this.slots[slot] ?? null,
    ] satisfies Header);
    this.slots[slot] = this.append([
      Uint32Array.of(header.length),
      header,
      ...columns,
      words.lengths,
      words.text,
    ]);
  }

  private append(parts: ArrayBufferView[]): Link {
    const start = this.size;
    let checksum = 0;
    for (const bytes of parts.map(bytesOf)) {
      // The checksum of no bytes may start again from 0.
      if (bytes.length > 0) checksum = crc32(bytes, checksum);
      this.content?.update(bytes);
      for (let done = 0; done < bytes.length; )
        done += attempt(this.path, () => writeSync(this.fd, bytes, done));
      this.size += bytes.length;
    }
    return [start, this.size - start, checksum];
  }
}

export class BlockReader {
  private readonly path: string;
  private readonly fd: number;
  private readonly directory: Directory;
  private buffer = new Uint8Array(0);

  constructor(folder: string, name: string) {
    if (!/^[\da-f]+$/.test(name)) throw new TrigonError('BAD_DATA', 'the job is not a task');
    this.path = join(folder, name);
    this.fd = attempt(this.path, () => openSync(this.path, 'r'));
    try {
      const { size } = fstatSync(this.fd);
      const [length] = new Uint32Array(this.read(size - 4, 4).buffer, 0, 1);
      const directory = this.read(size - 4 - length, length);
      if (nameFor(directory) !== name) throw this.damage();
      this.directory = parse(directory);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  get note(): unknown {
    return this.directory.note;
  }

  /** The latest first. Each lasts until the next is asked for. */
  *blocks(slot: string): Generator<Block, void> {
    for (let link: Link | null = this.directory.slots[slot]; link; ) {
      collectIfDue();
      const bytes = this.follow(link);
      let at = 0;
      const cells = (count: number): Uint32Array => {
        at += 4 * count;
        return new Uint32Array(bytes.buffer, at - 4 * count, count);
      };
      const [kind, width, rows, words, before] = parse<Header>(bytesOf(cells(cells(1)[0] / 4)));
      const columns = Array.from({ length: width }, () => cells(rows));
      yield { kind, columns, words: { lengths: cells(words), text: bytes.subarray(at) } };
      link = before;
    }
  }

  close(): void {
    closeSync(this.fd);
  }

  private damage(): TrigonError {
    return new TrigonError('BAD_DATA', 'the parts are not as they were written', {
      file: this.path,
    });
  }

  private read(start: number, length: number): Uint8Array<ArrayBuffer> {
    if (start < 0) throw this.damage();
    if (length > this.buffer.length) this.buffer = new Uint8Array(length + (length >> 2));
    const bytes = this.buffer.subarray(0, length);
    for (let done = 0; done < length; ) {
      const count = attempt(this.path, () =>
        readSync(this.fd, bytes, done, length - done, start + done),
      );
      if (count === 0) throw this.damage();
      done += count;
    }
    return bytes;
  }

  private follow([start, length, checksum]: Link): Uint8Array<ArrayBuffer> {
    const bytes = this.read(start, length);
    if (crc32(bytes) === checksum) return bytes;
    throw this.damage();
  }
}

const parse = <Data>(bytes: Uint8Array): Data => JSON.parse(new TextDecoder().decode(bytes));

/** The blocks in some slots of some files. */
export function* blocksIn(
  folder: string,
  names: readonly string[],
  slots: readonly string[],
): Generator<Block, void> {
  for (const name of names) {
    const reader = new BlockReader(folder, name);
    try {
      for (const slot of slots) yield* reader.blocks(slot);
    } finally {
      reader.close();
    }
  }
}

/** What all tasks of a round share is kept once, as a file's note. */
export const writeNote = (folder: string, note: unknown): Promise<string> =>
  BlockWriter.fill(folder, async () => note);

export function readNote<Note>(folder: string, name: string): Note {
  const reader = new BlockReader(folder, name);
  reader.close();
  return reader.note as Note;
}
