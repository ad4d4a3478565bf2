import { OutOfMemory, TrigonError } from '../errors.js';

const PAGE_BYTES = 1 << 16;
const MAX_PAGES = 1 << 16;
const MIN_GROWTH_PAGES = 256;

/** Blocks start on their own cache line, so that threads never write to the same one. */
const ALIGNMENT = 64;

/** SIMD loads and stores may run this far past the end of a block. */
const PADDING = 32;

let heapsMade = 0;

interface Gap {
  address: number;
  bytes: number;
}

/** The kernel's shared memory, with a first-fit allocator. Only the owning thread allocates. */
export class Heap {
  /** Free ranges in address order. Address 0 means "none", and the last page is never used. */
  private readonly gaps: Gap[] = [{ address: ALIGNMENT, bytes: (MAX_PAGES - 1) * PAGE_BYTES }];
  private readonly blockBytes = new Map<number, number>();
  /** Memory from here on has never been handed out, so it is zero and not yet resident. */
  private untouched = 0;
  /**
   * V8 does not count shared memory when it decides to collect, so dropped graphs would pile up.
   * These buffers, never touched and so never resident, make it feel the weight. The first heap
   * goes without: one is no pile, and the collections would only slow a short run.
   */
  private readonly ballast: ArrayBuffer[] | undefined = heapsMade++ > 0 ? [] : undefined;

  constructor(
    readonly memory: WebAssembly.Memory,
    /** The kernel's, since a typed array fills shared memory byte by byte. */
    private readonly clear: (address: number, bytes: number) => void,
    private readonly limit: number,
  ) {}

  /** Returns the address of a block with arbitrary contents. */
  allocate(bytes: number): number {
    const needed = Math.ceil((bytes + PADDING) / ALIGNMENT) * ALIGNMENT;
    const gap = this.gaps.find((candidate) => candidate.bytes >= needed);
    if (!gap || gap.address + needed > this.limit) {
      const isOwn = this.limit >= MAX_PAGES * PAGE_BYTES;
      throw new OutOfMemory(
        `the data does not fit ${isOwn ? "the engine's 4 GiB of memory" : 'the memory limit'}`,
      );
    }
    const { address } = gap;
    this.growTo(address + needed);
    gap.address += needed;
    gap.bytes -= needed;
    if (gap.bytes === 0) this.gaps.splice(this.gaps.indexOf(gap), 1);
    this.blockBytes.set(address, needed);
    this.untouched = Math.max(this.untouched, address + needed);
    return address;
  }

  allocateZeroed(bytes: number): number {
    const { untouched } = this;
    const address = this.allocate(bytes);
    if (address < untouched) this.clear(address, Math.min(bytes, untouched - address));
    return address;
  }

  /** Copies 32-bit cells into a new block. */
  allocateCells(cells: ArrayLike<number>): number {
    const address = this.allocate(4 * cells.length);
    this.cells(address, cells.length).set(cells);
    return address;
  }

  free(address: number): void {
    const bytes = this.blockBytes.get(address);
    if (bytes === undefined) throw new Error(`No block starts at address ${address}.`);
    this.blockBytes.delete(address);
    const next = this.gaps.findIndex((gap) => gap.address > address);
    const index = next < 0 ? this.gaps.length : next;
    this.gaps.splice(index, 0, { address, bytes });
    this.mergeWithNext(index);
    this.mergeWithNext(index - 1);
  }

  /** For a workspace that starts over. Its pages stay resident, and are used again. */
  freeAll(): void {
    for (const address of this.blockBytes.keys()) this.free(address);
  }

  bytes(address: number, count: number): Uint8Array {
    return new Uint8Array(this.memory.buffer, address, count);
  }

  cells(address: number, count: number): Uint32Array {
    return new Uint32Array(this.memory.buffer, address, count);
  }

  private mergeWithNext(index: number): void {
    const [gap, next] = [this.gaps[index], this.gaps[index + 1]];
    if (!gap || !next || gap.address + gap.bytes !== next.address) return;
    gap.bytes += next.bytes;
    this.gaps.splice(index + 1, 1);
  }

  private growTo(end: number): void {
    const pages = this.memory.buffer.byteLength / PAGE_BYTES;
    const missing = Math.ceil(end / PAGE_BYTES) - pages;
    if (missing <= 0) return;
    const growth = Math.min(
      Math.max(missing, Math.min(pages, MIN_GROWTH_PAGES)),
      MAX_PAGES - pages,
    );
    try {
      this.memory.grow(growth);
      this.ballast?.push(new ArrayBuffer(growth * PAGE_BYTES));
    } catch (cause) {
      throw new TrigonError('LIMIT', 'the system is out of memory', { cause });
    }
  }
}

export function reserveMemory(): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: 1, maximum: MAX_PAGES, shared: true });
  } catch (cause) {
    const message = 'cannot reserve address space for the engine; is virtual memory limited?';
    throw new TrigonError('LIMIT', message, { cause });
  }
}
