import { TrigonError } from '../errors.js';
import { ALIGNMENT, type Region } from './region.js';

/** SIMD loads and stores may run this far past the end of a block. */
const PADDING = 64;

/** The blocks that one workspace holds in a region. */
export class Heap {
  private readonly blockBytes = new Map<number, number>();
  private readonly annexes = new Set<Heap>();
  private isClosed = false;

  constructor(
    private readonly region: Region,
    private readonly limit: number,
  ) {}

  get memory(): WebAssembly.Memory {
    this.checkOpen();
    return this.region.memory;
  }

  /** Without those of its annexes. */
  get heldBytes(): number {
    return [...this.blockBytes.values()].reduce((total, bytes) => total + bytes, 0);
  }

  /** A heap whose blocks can be freed ahead of this one's, and are freed with them at the latest. */
  annex(): Heap {
    this.checkOpen();
    const annex = new Heap(this.region, this.limit);
    this.annexes.add(annex);
    return annex;
  }

  /** Frees an annex and closes it. No job may be using it. */
  freeAnnex(annex: Heap): void {
    this.annexes.delete(annex);
    annex.freeAll();
    annex.close();
  }

  /** Returns the address of a block with arbitrary contents. */
  allocate(bytes: number): number {
    this.checkOpen();
    const needed = Math.ceil((bytes + PADDING) / ALIGNMENT) * ALIGNMENT;
    const address = this.region.take(needed, this.limit);
    this.blockBytes.set(address, needed);
    return address;
  }

  allocateZeroed(bytes: number): number {
    const { untouched, kernel } = this.region;
    const address = this.allocate(bytes);
    // A typed array would fill shared memory byte by byte.
    if (address < untouched) kernel.clearBytes(address, Math.min(bytes, untouched - address));
    return address;
  }

  /** Copies 32-bit cells into a new block. */
  allocateCells(cells: ArrayLike<number>): number {
    const address = this.allocate(4 * cells.length);
    this.cells(address, cells.length).set(cells);
    return address;
  }

  free(address: number): void {
    if (this.isClosed) return;
    const bytes = this.blockBytes.get(address);
    if (bytes === undefined) throw new Error(`No block starts at address ${address}.`);
    this.blockBytes.delete(address);
    this.region.giveBack(address, bytes);
  }

  /** For a workspace that starts over. Its pages stay resident, and are used again. */
  freeAll(): void {
    for (const address of this.blockBytes.keys()) this.free(address);
    for (const annex of this.annexes) this.freeAnnex(annex);
  }

  /** From here on every use is an error, since the blocks may be another graph's. */
  close(): void {
    this.isClosed = true;
    for (const annex of this.annexes) annex.close();
  }

  checkOpen(): void {
    if (this.isClosed) throw disposed();
  }

  bytes(address: number, count: number): Uint8Array {
    this.checkOpen();
    return new Uint8Array(this.region.buffer, address, count);
  }

  cells(address: number, count: number): Uint32Array {
    this.checkOpen();
    return new Uint32Array(this.region.buffer, address, count);
  }
}

export const disposed = (): TrigonError =>
  new TrigonError('BAD_ARGUMENT', 'the graph has been disposed of');
