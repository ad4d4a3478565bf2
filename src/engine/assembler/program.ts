import { INSTRUCTION_CELLS, type Op, REGISTER_BYTES } from '../../kernel/protocol.js';
import type { Arena } from '../../runtime/arena.js';

const REGISTERS_PER_BLOCK = 64;

/** A place in the code. It is listed among the instructions, and named as a jump's operand. */
export type Label = symbol;
export type Instruction = [op: Op, ...operands: (number | Label)[]];

/** Nested lists, so that the assembler can still add to a place that it has passed. */
export type Code = (Instruction | Label | { block: Code })[];

function flatten(code: Code): (Instruction | Label)[] {
  return code.flatMap((item) =>
    typeof item === 'object' && 'block' in item ? flatten(item.block) : [item],
  );
}

/** Writes code into the heap, with its labels resolved, and returns its address. */
export function link(arena: Arena, code: Code): number {
  const items = flatten(code);
  const start = arena.allocateZeroed(4 * INSTRUCTION_CELLS * items.length);
  const addresses = new Map<Label, number>();
  const instructions: Instruction[] = [];
  for (const item of items) {
    if (typeof item !== 'symbol') instructions.push(item);
    else addresses.set(item, start + 4 * INSTRUCTION_CELLS * instructions.length);
  }
  const cells = arena.heap.cells(start, INSTRUCTION_CELLS * instructions.length);
  instructions.forEach((instruction, index) => {
    const resolved = instruction.map((part) =>
      typeof part === 'symbol' ? addresses.get(part) : part,
    );
    cells.set(resolved as number[], index * INSTRUCTION_CELLS);
  });
  return start;
}

/** Hands out zeroed registers, side by side so that they share cache lines. */
export class Registers {
  private next = 0;
  private end = 0;

  constructor(private readonly arena: Arena) {}

  /** A register whose first cells hold the given values. */
  create(...cells: number[]): number {
    if (this.next === this.end) {
      this.next = this.arena.allocateZeroed(REGISTERS_PER_BLOCK * REGISTER_BYTES);
      this.end = this.next + REGISTERS_PER_BLOCK * REGISTER_BYTES;
    }
    this.arena.heap.cells(this.next, cells.length).set(cells);
    this.next += REGISTER_BYTES;
    return this.next - REGISTER_BYTES;
  }
}
