// A zip archive stands for one of its members, and a workbook for one of its sheets.

import { type FileEntry, Reader, ZipReader } from '@zip.js/zip.js/lib/zip-core.js';
import { TrigonError } from '../../errors.js';
import {
  type Chunks,
  iterableFrom,
  type RandomAccess,
  sliceOf,
  sourceFromChunks,
} from '../bytes.js';
import type { Choice } from '../choice.js';
import { bounded, damage, inflate, unpackBzip2 } from './compression.js';

const ARCHIVE = 'zip archive';
const MAX_MEMBERS = 100_000;

/** A gzip stream's signature, its method, no flags, no time, and an unknown system. */
const GZIP_HEADER = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 255);

/** Deflated bytes as a gzip stream, whose inflater checks the sum and the size at its end. */
async function* asGzip(packed: Chunks, { crc32 = 0, uncompressedSize }: FileEntry): Chunks {
  yield GZIP_HEADER;
  yield* packed;
  yield new Uint8Array(Uint32Array.of(crc32, uncompressedSize).buffer);
}

type Method = (packed: Chunks, entry: FileEntry) => Promise<Chunks>;

/** By their numbers in an archive: stored and deflate64. The library has deflate too, but at under half the speed. */
const LIBRARY_METHODS = [0, 9];
const INNER_METHODS: Record<number, Method | undefined> = {
  8: (packed, entry) => inflate(sourceFromChunks(asGzip(packed, entry))),
  12: (packed) => unpackBzip2(sourceFromChunks(packed)),
};
const UNREAD_METHODS: Record<number, string> = { 14: 'LZMA', 93: 'zstd', 95: 'xz', 98: 'PPMd' };

const LITTER = /(^|\/)(__MACOSX\/|\.[^/]*$)/;

/** What speaks for a member, the weightiest first. */
const MERITS = [
  /^(?!.*((^|\/)(read.?me|licen[cs]e|citation)[^/]*|\.(md|pdf|html?|png|jpe?g|svg|docx?))$)/i,
  /\.(gml|graphml|gexf|mtx|net|paj|dot|gv|sif|dl|gw|g6|edges|el|edgelist|trigon)(\.\w+)?$/i,
  /(edge|link|(^|\/)out\.)[^/]*$/i,
  /^(?!.*(node|vertices|feature|label)[^/]*$)/i,
];

export class Archive {
  private constructor(
    readonly name: string,
    private readonly size: number,
    readonly members: Map<string, FileEntry>,
  ) {}

  static async open(file: RandomAccess, name: string): Promise<Archive> {
    const members = new Map<string, FileEntry>();
    const bytes = Object.assign(new Reader(file), {
      size: file.size,
      readUint8Array: (start: number, length: number) =>
        sliceOf(file, start, Math.min(start + length, file.size)),
    });
    // No member is written to disk, so its name may be any path.
    const reader = new ZipReader(bytes, {
      useWebWorkers: false,
      checkCrc32: true,
      filenameValidation: 'tolerant',
    });
    try {
      for await (const entry of reader.getEntriesGenerator()) {
        if (!entry.directory && !LITTER.test(entry.filename)) members.set(entry.filename, entry);
        if (members.size > MAX_MEMBERS)
          throw new TrigonError('LIMIT', `the archive has more than ${MAX_MEMBERS} members`, {
            file: name,
          });
      }
    } catch (error) {
      throw damage(ARCHIVE, name, error);
    }
    if (members.size === 0)
      throw new TrigonError('BAD_DATA', 'the archive is empty', { file: name });
    return new Archive(name, file.size, members);
  }

  /** The member that was asked for, or else the one most likely to hold the edges. */
  choose(choice: Choice): string {
    const names = [...this.members.keys()];
    const sizeOf = (name: string): number => this.members.get(name)?.uncompressedSize ?? 0;
    const lead = (name: string, other: string): number =>
      MERITS.reduce((lead, merit) => lead || +merit.test(name) - +merit.test(other), 0) ||
      sizeOf(name) - sizeOf(other);
    const usual = names.reduce((best, name) => (lead(name, best) > 0 ? name : best));
    return names[choice.among('member', names, names.indexOf(usual))];
  }

  read(member: string): Chunks {
    return bounded(
      ARCHIVE,
      this.name,
      () => this.size,
      async () => this.unpack(member),
    );
  }

  private async *unpack(member: string): Chunks {
    const entry = this.members.get(member);
    if (!entry) throw new Error(`${member} is missing`);
    const { encrypted, compressionMethod: method } = entry;
    const inner = INNER_METHODS[method];
    if (encrypted || !(inner || LIBRARY_METHODS.includes(method))) {
      const how = encrypted
        ? 'encrypted'
        : `compressed with ${UNREAD_METHODS[method] ?? `method ${method}`}`;
      throw new TrigonError('BAD_DATA', `the archive is ${how}; unpack it first`, {
        file: this.name,
      });
    }
    let fail: (error: unknown) => void = () => {};
    const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>({
      start: (controller) => {
        fail = (error) => controller.error(error);
      },
    });
    const writing = entry.getData(writable, { passThrough: Boolean(inner) });
    writing.catch(fail);
    const chunks = iterableFrom<Uint8Array>(readable);
    yield* inner ? await inner(chunks, entry) : chunks;
    await writing;
  }
}
