import { countAt, putCount } from '../memory';
import { Fact } from '../protocol';

/** What is known of the up to 64 variables of a query over one graph. */
@unmanaged
export class Facts {
  variables: u32;
  /** `Fact.Cells` for each variable. */
  cells: usize;
  /** For each pair of joined variables, a count of the edges between their candidates. */
  edges: usize;

  of(variable: u32, fact: Fact): u64 {
    return countAt(this.cells, variable * Fact.Cells + fact);
  }

  note(variable: u32, fact: Fact, value: u64): void {
    putCount(this.cells, variable * Fact.Cells + fact, value);
  }

  edgesAt(from: u32, to: u32): usize {
    return this.edges + ((from * this.variables + to) << 3);
  }
}

export function just(variable: u32): u64 {
  return u64(1) << u64(variable);
}

export function firstOf(set: u64): u32 {
  return u32(ctz(set));
}
