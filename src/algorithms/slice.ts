import type { Context, Emit } from './context.js';

export interface LevelArrays {
  offsets: Uint32Array;
  values: Uint32Array;
}

/**
 * A relation R ⋉ t, where t binds a prefix of its variables: one row of its trie. A projection on
 * the next few variables is implicit, in not descending any further.
 */
export class Slice {
  readonly values: Uint32Array;

  constructor(
    private readonly levels: readonly LevelArrays[],
    /** All the relation's variables, in the trie's order. */
    readonly variables: readonly number[],
    private readonly depth = 0,
    readonly start = 0,
    readonly end = levels[0].values.length,
  ) {
    this.values = levels[depth]?.values;
  }

  /** The first variable that is not bound yet. */
  get next(): number {
    return this.variables[this.depth];
  }

  /** How many values that variable has. */
  get width(): number {
    return this.end - this.start;
  }

  /** The next variables, as far as they are among the given ones. */
  within(variables: readonly number[]): number[] {
    return this.variables.slice(this.depth).filter((variable) => variables.includes(variable));
  }

  /** The size of the projection on the next `count` variables. */
  size(count = this.variables.length - this.depth): number {
    if (this.depth === 0) return this.levels[count - 1].values.length;
    let start = this.start;
    let end = this.end;
    for (const { offsets } of this.levels.slice(this.depth + 1, this.depth + count)) {
      start = offsets[start];
      end = offsets[end];
    }
    return end - start;
  }

  /** The first position from `from` on whose value is at least `value`, by galloping. */
  seek(value: number, from = this.start): number {
    const { values, end } = this;
    let low = from;
    let step = 1;
    while (low + step <= end && values[low + step - 1] < value)
      [low, step] = [low + step, 2 * step];
    for (let high = Math.min(end, low + step); low < high; ) {
      const middle = (low + high) >>> 1;
      if (values[middle] < value) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Binds the next variable to the value at a position. */
  at(position: number): Slice {
    const { levels, variables, depth } = this;
    const node = depth === 0 ? this.values[position] : position;
    const offsets = levels[depth + 1]?.offsets;
    return new Slice(levels, variables, depth + 1, offsets?.[node] ?? 0, offsets?.[node + 1] ?? 0);
  }

  /** σ: binds the next variable to a value, if the relation has it. */
  select(value: number): Slice | undefined {
    const position = this.seek(value);
    return position < this.end && this.values[position] === value ? this.at(position) : undefined;
  }

  /** ⋉: binds the next variables, as far as they are among the given ones, as the tuple does. */
  semijoin(context: Context, variables: readonly number[]): Slice | undefined {
    let slice: Slice | undefined = this;
    while (slice && variables.includes(slice.next)) {
      context.work++;
      slice = slice.select(context.tuple[slice.next]);
    }
    return slice;
  }

  /** Goes through the projection on the next variables, as far as they are among the given ones. */
  scan(context: Context, variables: readonly number[], emit: Emit): void {
    const isLast = !variables.includes(this.variables[this.depth + 1]);
    for (let position = this.start; position < this.end; position++) {
      context.work++;
      context.tuple[this.next] = this.values[position];
      if (isLast) emit();
      else this.at(position).scan(context, variables, emit);
    }
  }
}

/** Binds the slices' next variable to each value that all have, in the time of the smallest. */
export function intersect(context: Context, slices: readonly Slice[], emit: Emit): void {
  const smallest = slices.reduce((least, slice) => (slice.width < least.width ? slice : least));
  const others = slices.filter((slice) => slice !== smallest);
  let size = 0;
  for (let position = smallest.start; position < smallest.end; position++) {
    const value = smallest.values[position];
    context.work += slices.length;
    if (!others.every((slice) => slice.select(value))) continue;
    context.tuple[smallest.next] = value;
    size++;
    emit();
  }
  context.noteIntermediate(size);
}
