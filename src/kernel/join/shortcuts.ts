// The ways to run an instruction in a common case. A benchmark switches them off to see what each earns.

export const enum Shortcut {
  FewMembers,
  Prefetch,
  DenseScatter,
  OneWordRows,
  OneWordLevels,
  ListedLevels,
  FourWordSums,
}

/** A bit for each. */
let switchedOff: u32 = 0;

export function switchOff(shortcuts: u32): void {
  switchedOff = shortcuts;
}

export function takes(shortcut: Shortcut): bool {
  return !((switchedOff >> shortcut) & 1);
}
