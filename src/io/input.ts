import { checkInteger, TrigonError, throwIfAborted } from '../errors.js';
import type { RunOptions } from '../options.js';
import { builtin, isNode } from '../runtime/platform.js';
import type { OneSource, Path, Source } from '../types.js';
import {
  type ByteSource,
  fill,
  iterableFrom,
  type RandomAccess,
  randomAccessTo,
  type Stored,
  sourceFromChunks,
} from './bytes.js';
import { Choice } from './choice.js';
import { asUtf8, startsWith } from './encoding.js';
import { isPath, openFile, openRange } from './file.js';
import { FORMATS } from './formats/names.js';
import { ioError } from './io-error.js';
import {
  type BinaryFormat,
  binaryFormatOf,
  describeBinary,
  describeUnread,
  describeUnreadArchive,
} from './magic.js';
import { LineCounts, type Locator, type Notes } from './notes.js';
import type { TextOptions } from './options.js';
import { lastLineStart, nextLineStart } from './records.js';
import { compressionOf, decompress } from './unpack/compression.js';

/** How much of an input is first looked at to tell its format. */
const HEAD_BYTES = 64 << 10;

/** Such as a gzipped member of an archive. */
const MAX_LAYERS = 4;

/** Files that only make sense together. */
export interface Bundle {
  format: 'npy' | 'tu' | 'ogb';
  /** What the names of a dataset's files start with. */
  prefix?: string;
  names: readonly string[];
  open(name: string): Promise<Input>;
  /** For messages. */
  nameOf(name: string): string;
}

/** A file or stream, unpacked. Unless its format is a binary one, it comes as UTF-8 text. */
export class Input implements Stored, Notes {
  readonly decisions: string[] = [];
  readonly warnings: string[] = [];
  readonly lineCounts = new LineCounts();
  readonly choice: Choice;
  /** Its next bytes, which are still to be read, and whether they are all. */
  head = new Uint8Array(0);
  isWhole = false;
  /** The line at which those start. */
  firstLine = 1;
  /** The name whose extension hints at the format. */
  innerName: string;
  /** Set for a sheet or a table of columns, which comes as CSV. */
  isSheet = false;
  /** Set where the format tells. */
  hasHeader: boolean | undefined;
  /** Set if it is one, and so has no bytes of its own. */
  bundle: Bundle | undefined;
  /** Set for a sample that ends before its file does. */
  isCut = false;
  /** Set where it lies uncompressed in a regular file. */
  file: RandomAccess | undefined;
  /** Set where it is several files of lines. */
  locator: Locator | undefined;
  /** Where it is the first of several files of another kind, each of these opens a later one. */
  later: (() => Promise<Input>)[] = [];
  private isClosed = false;
  private lastRead: Promise<number> | undefined;
  private isStopped = false;

  constructor(
    readonly name: string,
    private source: ByteSource,
    graph?: string | number,
  ) {
    this.innerName = name;
    this.choice = new Choice(this, graph);
  }

  async read(into: Uint8Array): Promise<number> {
    if (this.isStopped) return 0;
    if (this.head.length === 0) {
      this.lastRead = this.source.read(into);
      return this.lastRead;
    }
    const count = Math.min(this.head.length, into.length);
    into.set(this.head.subarray(0, count));
    this.head = this.head.subarray(count);
    return count;
  }

  close(): void {
    if (!this.isClosed) this.source.close();
    this.isClosed = true;
  }

  /** Ends the reading. Once this resolves, no read ahead writes into its caller's memory any more. */
  async stop(): Promise<void> {
    this.isStopped = true;
    await this.lastRead?.catch(() => {});
  }

  /** Makes the head this long, unless the input ends before. */
  async lookAhead(bytes = HEAD_BYTES): Promise<void> {
    const { head } = this;
    if (head.length >= bytes) return;
    const longer = new Uint8Array(bytes);
    longer.set(head);
    const length = head.length + (await fill(this.source, longer.subarray(head.length)));
    this.head = longer.subarray(0, length);
    this.isWhole = length < bytes;
  }

  async skipLines(count: number): Promise<void> {
    for (let left = count; left > 0 && this.head.length > 0; ) {
      const end = nextLineStart(this.head, 0);
      // The last byte is kept until the next is known, since it may be half of a CRLF.
      const isOpen = !this.isWhole && (end < 0 || end === this.head.length);
      this.head = this.head.subarray(isOpen ? -1 : end < 0 ? this.head.length : end);
      if (isOpen) await this.lookAhead();
      else
        [left, this.firstLine, this.lineCounts.titles] = [
          left - 1,
          this.firstLine + 1,
          this.lineCounts.titles + 1,
        ];
    }
    await this.lookAhead();
  }

  /** From here on, it is what `change` makes of all that is left of it. */
  async become(
    change: (rest: Stored, head: Uint8Array) => ByteSource | Promise<ByteSource>,
  ): Promise<void> {
    const rest = Object.assign(new Input(this.name, this.source), {
      head: this.head,
      file: this.file,
    });
    const changed = await change(rest, this.head);
    this.source = changed;
    this.head = new Uint8Array(0);
    await this.lookAhead();
  }

  /** Gives its next lines as inputs of their own, any number of times, to try options on. */
  sampler(): (skip: number) => Promise<Input> {
    const { name, innerName, isSheet, isWhole, head } = this;
    async function* lines(): AsyncGenerator<Uint8Array> {
      yield isWhole ? head : head.subarray(0, lastLineStart(head));
    }
    return async (skip) => {
      const sample = new Input(name, sourceFromChunks(lines()));
      Object.assign(sample, { innerName, isSheet, isCut: !isWhole });
      await sample.lookAhead();
      await sample.skipLines(skip);
      return sample;
    };
  }

  get binaryFormat(): BinaryFormat | Bundle['format'] | undefined {
    return this.bundle?.format ?? binaryFormatOf(this.head);
  }
}

/** Reports progress, words failures, and gives way to an abort even while a pipe is silent. */
function watched(
  source: ByteSource,
  name: string,
  options: RunOptions,
  total?: number,
): ByteSource & { readonly done: number } {
  const { signal, onProgress } = options;
  let done = 0;
  let hasEnded = false;
  return {
    get done() {
      return done;
    },
    async read(into) {
      throwIfAborted(signal);
      // A terminal would wait for a second end of input.
      if (hasEnded) return 0;
      let giveUp = (): void => {};
      const count = await new Promise<number>((resolve, reject) => {
        giveUp = () => resolve(0);
        signal?.addEventListener('abort', giveUp);
        source.read(into).then(resolve, (error) => reject(ioError(name, error)));
      }).finally(() => signal?.removeEventListener('abort', giveUp));
      throwIfAborted(signal);
      hasEnded = count === 0;
      done += count;
      onProgress?.({ phase: 'load', done, total });
      return count;
    },
    close: () => source.close(),
  };
}

/** An array of texts is a list of files if the first is one. Otherwise those are meant as rows. */
function isListOfFiles(value: unknown): value is readonly Path[] {
  if (!isNode || !Array.isArray(value) || !isPath(value[0]) || !value.every(isPath)) return false;
  return /[*/\\]/.test(`${value[0]}`) || builtin('node:fs').existsSync(value[0]);
}

export function isSource(value: unknown): value is Source {
  if (isPath(value) || isListOfFiles(value)) return true;
  return Symbol.asyncIterator in Object(value) || 'getReader' in Object(value);
}

export function nameOf(source: Source): string {
  const paths = [source].flat();
  if (paths.length > 0 && paths.every(isPath))
    return `${paths[0]}${paths.length > 1 ? ` and ${paths.length - 1} more` : ''}`;
  if (!isSource(source))
    throw new TrigonError('BAD_ARGUMENT', 'expected a path, a file URL or a stream of bytes');
  return (source as { fd?: number }).fd === 0 ? 'standard input' : 'stream';
}

const refusal = ({ name }: Input, what: string): TrigonError =>
  new TrigonError('BAD_DATA', `this is ${what}`, { file: name });

async function openArchive(input: Input, rest: Stored, signal?: AbortSignal): Promise<ByteSource> {
  const { Archive } = await import('./unpack/zip.js');
  const { WORKBOOK, openSheet } = await import('./unpack/workbook.js');
  const archive = await Archive.open(await randomAccessTo(rest, input.name), input.name);
  const close = (): void => rest.close();
  input.isSheet = archive.members.has(WORKBOOK);
  input.decisions.push(input.isSheet ? 'xlsx' : 'zip');
  if (input.isSheet) return sourceFromChunks(await openSheet(archive, input.choice), close);
  const names = [...archive.members.keys()];
  const bundle = (await import('./unpack/bundles.js')).bundleIn(names, input);
  if (bundle) {
    const nameOf = (member: string): string => `${input.name}/${member}`;
    const open = (member: string) => openInput(archive.read(member), { signal }, nameOf(member));
    input.bundle = { ...bundle, names, open, nameOf };
    return { read: async () => 0, close };
  }
  const unread = describeUnreadArchive(names);
  // A member that is asked for may still be one that is read.
  if (unread && !input.choice.isGiven) throw refusal(input, unread);
  input.innerName = archive.choose(input.choice);
  return sourceFromChunks(archive.read(input.innerName), close);
}

/** Takes off layer after layer of compression and archives. */
async function unpack(
  input: Input,
  { signal, aheadBytes }: TextOptions,
  storedBytes: () => number,
): Promise<void> {
  const { name } = input;
  for (let layer = 0; !input.isSheet; layer++) {
    const compression = compressionOf(input.head);
    const isZip = [
      [3, 4],
      [5, 6],
    ].some((kind) => startsWith(input.head, 0x50, 0x4b, ...kind));
    if (!compression && !isZip) return;
    if (layer === MAX_LAYERS)
      throw new TrigonError('LIMIT', `it is packed more than ${MAX_LAYERS} times over`, {
        file: name,
      });
    if (compression) input.decisions.push(compression.name);
    await input.become(async (rest) => {
      const inner = compression
        ? decompress(compression, rest, { file: name, storedBytes, aheadBytes })
        : await openArchive(input, rest, signal);
      return watched(inner, name, { signal });
    });
    input.file = undefined;
  }
}

async function decode(input: Input, { encoding, skip }: TextOptions): Promise<void> {
  const stored = input.head;
  const unread = describeUnread(stored);
  if (unread) throw refusal(input, unread);
  if (!input.isSheet) await input.become((rest, head) => asUtf8(rest, head, encoding, input));
  if (input.head.subarray(0, 4096).includes(0)) throw refusal(input, describeBinary(stored));
  if (skip) await input.skipLines(skip);
}

/** Opens a source, seeing through its packing and its encoding by content. */
export async function openInput(
  source: OneSource,
  options: TextOptions,
  name = nameOf(source),
): Promise<Input> {
  if (options.skip !== undefined) checkInteger('skip', options.skip, 0, Number.MAX_SAFE_INTEGER);
  const stored: Stored = isPath(source)
    ? await (options.range ? openRange(source, options.range) : openFile(source)).catch((error) =>
        Promise.reject(ioError(name, error)),
      )
    : sourceFromChunks('getReader' in source ? iterableFrom(source) : source);
  const reading = watched(stored, name, options, stored.file?.size);
  const input = Object.assign(new Input(name, reading, options.graph), { file: stored.file });
  try {
    await input.lookAhead();
    await unpack(input, options, () => stored.file?.size ?? reading.done);
    if (!input.binaryFormat) await decode(input, options);
    return input;
  } catch (error) {
    input.close();
    throw error;
  }
}

/** The same, with a table of columns as CSV. */
export async function openTableIn(source: OneSource, options: TextOptions): Promise<Input> {
  const input = await openInput(source, options);
  const format = input.binaryFormat;
  if (!format) return input;
  try {
    if ((format !== 'parquet' && format !== 'arrow' && format !== 'npy') || input.bundle)
      throw refusal(input, 'a graph or a matrix, and no table');
    await input.become(async (rest) => {
      const { csvOfColumns } = await import('./columnar/open.js');
      const { text, hasHeader } = await csvOfColumns(format, rest, input.name);
      input.hasHeader = hasHeader;
      return sourceFromChunks(text, () => rest.close());
    });
    input.decisions.push(FORMATS[format]);
    return Object.assign(input, { isSheet: true, file: undefined });
  } catch (error) {
    input.close();
    throw error;
  }
}
