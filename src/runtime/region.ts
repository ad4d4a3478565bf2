import { OutOfMemory, TrigonError } from '../errors.js';
import { KERNEL_BASE64 } from '../generated/embedded.js';
import type { Kernel } from '../generated/kernel.js';
import { instantiateKernel } from './kernel.js';
import { addressesLeft, BOUNDS_CHECKS_FLAG } from './limits.js';
import { bytesFromBase64, isNode } from './platform.js';

const PAGE_BYTES = 1 << 16;
const MAX_PAGES = 1 << 16;
const LEAST_PAGES = 1 << 10;
const MIN_GROWTH_PAGES = 256;

/** Blocks start on their own cache line, so that threads never write to the same one. */
export const ALIGNMENT = 64;

/** What a region weighs before it has grown: its address space, of which a process has room for some 12,000. */
const OWN_WEIGHT = 1 << 20;

let compiled: WebAssembly.Module | undefined;
let regionsMade = 0;

interface Gap {
  address: number;
  bytes: number;
}

/** Where addresses are scarce, a region leaves a third of them to threads and to later regions. */
function pagesToReserve(): number {
  const share = Math.floor((addressesLeft() * (2 / 3)) / PAGE_BYTES);
  return Math.min(Math.max(share, LEAST_PAGES), MAX_PAGES);
}

function reserveMemory(maximum: number): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: 1, maximum, shared: true });
  } catch (cause) {
    const remedy = isNode ? `; under ulimit -v, start Node with ${BOUNDS_CHECKS_FLAG}` : '';
    throw new TrigonError('LIMIT', `cannot reserve address space for the engine${remedy}`, {
      cause,
    });
  }
}

function compileKernel(): WebAssembly.Module {
  try {
    return new WebAssembly.Module(bytesFromBase64(KERNEL_BASE64));
  } catch (cause) {
    const remedy = isNode
      ? ''
      : "; a page's Content-Security-Policy must have 'wasm-unsafe-eval' in its script-src";
    throw new TrigonError('LIMIT', `cannot compile the engine's WebAssembly${remedy}`, { cause });
  }
}

/** One shared memory, the kernel over it, and a first-fit allocator. Only the owning thread allocates. */
export class Region {
  private readonly pages = pagesToReserve();
  readonly module: WebAssembly.Module;
  readonly memory = reserveMemory(this.pages);
  readonly kernel: Kernel;
  /** The memory's, which is slow to ask for. */
  buffer = this.memory.buffer;
  usedBytes = 0;
  /** Memory from here on has never been handed out, so it is zero and not yet resident. */
  untouched = 0;
  /** Free ranges in address order. Address 0 means "none", and the last page is never used. */
  private readonly gaps: Gap[] = [{ address: ALIGNMENT, bytes: (this.pages - 1) * PAGE_BYTES }];
  /**
   * V8 does not count shared memory when it decides to collect, so dropped graphs would pile up.
   * These buffers, never touched and so never resident, make it feel the weight. The first region
   * goes without: one is no pile, and the collections would only slow a short run.
   */
  private readonly ballast = regionsMade++ > 0 ? [new ArrayBuffer(OWN_WEIGHT)] : undefined;

  constructor() {
    compiled ??= compileKernel();
    this.module = compiled;
    this.kernel = instantiateKernel(compiled, this.memory);
  }

  get capacity(): number {
    return this.pages * PAGE_BYTES;
  }

  /** Returns the address of a range that ends within the limit. */
  take(bytes: number, limit: number): number {
    const { gaps } = this;
    let index = 0;
    while (index < gaps.length && gaps[index].bytes < bytes) index++;
    const gap = gaps[index];
    if (!gap || gap.address + bytes > limit) {
      const isOwn = limit >= MAX_PAGES * PAGE_BYTES;
      throw new OutOfMemory(
        `the data does not fit ${isOwn ? "the engine's 4 GiB of memory" : 'the memory limit'}`,
      );
    }
    const { address } = gap;
    if (address + bytes > this.untouched) {
      this.growTo(address + bytes);
      this.untouched = address + bytes;
    }
    gap.address += bytes;
    gap.bytes -= bytes;
    if (gap.bytes === 0) gaps.splice(index, 1);
    this.usedBytes += bytes;
    return address;
  }

  giveBack(address: number, bytes: number): void {
    const { gaps } = this;
    let index = 0;
    while (index < gaps.length && gaps[index].address < address) index++;
    const before = index > 0 ? gaps[index - 1] : undefined;
    const after = gaps.at(index);
    const joinsAfter = after?.address === address + bytes;
    this.usedBytes -= bytes;
    if (before && before.address + before.bytes === address) {
      before.bytes += bytes + (joinsAfter ? gaps.splice(index, 1)[0].bytes : 0);
    } else if (joinsAfter) {
      after.address = address;
      after.bytes += bytes;
    } else {
      gaps.splice(index, 0, { address, bytes });
    }
  }

  private growTo(end: number): void {
    const pages = this.buffer.byteLength / PAGE_BYTES;
    const missing = Math.ceil(end / PAGE_BYTES) - pages;
    if (missing <= 0) return;
    const growth = Math.min(
      Math.max(missing, Math.min(pages, MIN_GROWTH_PAGES)),
      this.pages - pages,
    );
    try {
      this.memory.grow(growth);
      this.buffer = this.memory.buffer;
      this.ballast?.push(new ArrayBuffer(growth * PAGE_BYTES));
    } catch (cause) {
      throw new TrigonError('LIMIT', 'the system is out of memory', { cause });
    }
  }
}
