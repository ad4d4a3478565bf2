// Every thread runs its own instance over one shared memory, so the kernel has no heap and no
// static data: it works on arrays that the caller hands it by address.

export function get(array: usize, index: u32): u32 {
  return load<u32>(array + (index << 2));
}

export function put(array: usize, index: u32, value: u32): void {
  store<u32>(array + (index << 2), value);
}

/** Reads an array of 64-bit counts. */
export function countAt(counts: usize, index: u32): u64 {
  return load<u64>(counts + (index << 3));
}

export function putCount(counts: usize, index: u32, count: u64): void {
  store<u64>(counts + (index << 3), count);
}

/** Adds one to a cell and returns what it held. */
export function bump(cell: usize): u32 {
  const before = load<u32>(cell);
  store<u32>(cell, before + 1);
  return before;
}

/** How many 32-bit cells lie between two addresses. */
export function cellsBetween(start: usize, end: usize): u32 {
  return u32(end - start) >> 2;
}

export function copyBytes(target: usize, source: usize, bytes: u32): void {
  memory.copy(target, source, bytes);
}

export function clearBytes(target: usize, bytes: u32): void {
  memory.fill(target, 0, bytes);
}
