import type { Instruction } from '../../generated/instructions.js';
import { INSTRUCTION_CELLS, REGISTER_BYTES } from '../../kernel/protocol.js';
import type { Arena } from '../../runtime/arena.js';

const BLOCK_BYTES = 64 * REGISTER_BYTES;

/** A place in the code. It is listed among the instructions, and named as a jump's operand. */
export type Label = symbol;

/** Nested lists, so that the encoder can still add to a place that it has passed. */
export type Code = (Instruction | Label | Code)[];

const isInstruction = (item: Instruction | Code): item is Instruction =>
  typeof item[0] === 'number';

/** Writes code into the heap, with its labels resolved, and returns its address. */
export function link(arena: Arena, code: Code): number {
  const places = new Map<Label, number>();
  const instructions: Instruction[] = [];
  const gather = (block: Code): void => {
    for (const item of block) {
      if (typeof item === 'symbol') places.set(item, INSTRUCTION_CELLS * instructions.length);
      else if (isInstruction(item)) instructions.push(item);
      else gather(item);
    }
  };
  gather(code);
  const start = arena.allocateZeroed(4 * INSTRUCTION_CELLS * instructions.length);
  const cells = arena.heap.cells(start, INSTRUCTION_CELLS * instructions.length);
  instructions.forEach((instruction, index) => {
    instruction.forEach((part, at) => {
      cells[index * INSTRUCTION_CELLS + at] =
        typeof part === 'symbol' ? start + 4 * (places.get(part) as number) : part;
    });
  });
  return start;
}

/** Hands out zeroed registers, side by side so that they share cache lines. */
export class Registers {
  private next = 0;
  private end = 0;
  private block!: Uint32Array;

  constructor(private readonly arena: Arena) {}

  /** A register that starts as the given record, or else as zeros. */
  create(cells: readonly number[] = []): number {
    if (4 * cells.length > REGISTER_BYTES) throw new Error('a record does not fit its register');
    if (this.next === this.end) {
      this.next = this.arena.allocateZeroed(BLOCK_BYTES);
      this.end = this.next + BLOCK_BYTES;
      this.block = this.arena.heap.cells(this.next, BLOCK_BYTES / 4);
    }
    const first = (BLOCK_BYTES - (this.end - this.next)) / 4;
    for (let at = 0; at < cells.length; at++) this.block[first + at] = cells[at];
    this.next += REGISTER_BYTES;
    return this.next - REGISTER_BYTES;
  }
}
