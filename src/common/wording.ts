/** 1234567 as "1,234,567". `Intl` would do, but takes longer to load than a small graph to count. */
export function grouped(number: number | bigint): string {
  return String(number).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function quantity(number: number | bigint, one: string, many = `${one}s`): string {
  return `${grouped(number)} ${Number(number) === 1 ? one : many}`;
}

/** meanDegree as "mean degree". */
export const spacedOut = (name: string): string =>
  name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);

export function duration(seconds: number): string {
  return seconds < 1 ? `${Math.ceil(seconds * 1000)} ms` : `${seconds.toFixed(2)} s`;
}

/** A bound or an estimate: whole up to 10¹⁵, and with four digits beyond. */
export function magnitude(number: number, log2 = Math.log2(number)): string {
  if (number < 1e15) return grouped(Math.floor(number));
  const power = log2 * Math.log10(2);
  return `${(10 ** (power % 1)).toFixed(3)}e${Math.floor(power)}`;
}

/** Lines of cells, padded into columns. Those listed in `numeric` are aligned to the right. */
export function aligned(rows: readonly string[][], numeric: readonly number[] = []): string[] {
  const widthOf = (column: number): number =>
    Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const widths = (rows[0] ?? []).map((_, column) => widthOf(column));
  const pad = (cell: string, column: number): string =>
    numeric.includes(column) ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return rows.map((row) => row.map(pad).join('  ').trimEnd());
}

/** Text as a cell of CSV. One that a spreadsheet would run gets a ' in front, as in listings. */
export function csvCell(text: string, guard = true): string {
  const guarded = guard && /^'*([=@\t\r]|[+-](?![\d.]*$))/.test(text) ? `'${text}` : text;
  return /[",\r\n\t]|^[#% ]| $/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

export const tsvCell = (text: string): string =>
  /["\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;

export function csvLine(cells: readonly unknown[]): string {
  return `${cells.map((cell) => (typeof cell === 'string' ? csvCell(cell) : (cell ?? ''))).join(',')}\n`;
}

/** Text as one word of a POSIX shell. */
export function shellWord(text: string): string {
  return /^[\w.,:=/+@%-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
