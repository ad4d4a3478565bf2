/** Columns that serve block after block. With fresh ones V8 would collect all the time, on all cores. */
export class ReusedColumns {
  private readonly columns: Uint32Array[] = [];

  /** They hold whatever they held, and last until the next call. */
  take(count: number, rows: number): Uint32Array[] {
    const { columns } = this;
    return Array.from({ length: count }, (_, at) => {
      if (!(columns[at]?.length >= rows)) columns[at] = new Uint32Array(rows);
      return columns[at].subarray(0, rows);
    });
  }
}
