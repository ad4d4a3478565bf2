// An instruction is a class whose fields are its operands; the first is usually the one written.
// The build derives the encoder's side from these classes, so they are the only place that names them.

import { Op } from '../protocol';

@unmanaged
export class Instruction {
  op: Op;
}

/** A register that holds a count. */
@unmanaged
export class Count {
  value: u64;
}

/** Where a value is kept, such as that of a loop's variable. */
@unmanaged
export class Cell {
  value: u32;
}

@unmanaged
export class Loop {
  /** The bindings so far, which also tells one binding from the next. */
  bindings: u64;
  /** At `LOOP_VALUE`. */
  value: u32;
  start: usize;
  cursor: usize;
  end: usize;
}
