// Puts 64-bit numbers into pairs of 32-bit cells, the low half first as in WebAssembly.

const halves = new Uint32Array(2);

export function putInteger(cells: number[], at: number, value: bigint): void {
  cells[at] = Number(value & 0xffffffffn);
  cells[at + 1] = Number(value >> 32n);
}

export function putFloat(cells: number[], at: number, value: number): void {
  new Float64Array(halves.buffer)[0] = value;
  [cells[at], cells[at + 1]] = halves;
}
