import {
  type Batch,
  type Cell,
  type ColumnType,
  doubleFrom,
  inGroups,
  longFrom,
  type ResultColumn,
  type ResultTable,
  unfit,
} from './table.js';

const CELLS_PER_GROUP = 1 << 20;

const ELEMENTS = {
  long: { type: 'INT64' },
  double: { type: 'DOUBLE' },
  boolean: { type: 'BOOLEAN' },
  string: { type: 'BYTE_ARRAY', converted_type: 'UTF8' },
} as const;

function storedFrom(cell: Cell, type: ColumnType, column: ResultColumn): Cell {
  if (cell === null) return null;
  if (type === 'string') return `${cell}`;
  if (cell === '') return null;
  if (type === 'long') return longFrom(cell, column);
  if (type === 'double') return doubleFrom(cell, column);
  if (/^(true|false)$/i.test(`${cell}`)) return /^t/i.test(`${cell}`);
  throw unfit(cell, column, 'a boolean');
}

export async function* parquetChunks(table: ResultTable): AsyncGenerator<Uint8Array> {
  const { ByteWriter, ParquetWriter } = await import('hyparquet-writer');
  const { columns } = table;
  const writer = new ByteWriter();
  const written = (): Uint8Array => {
    const bytes = writer.getBytes();
    writer.index = 0;
    return bytes;
  };
  const dataOf = (group: Batch[], type: ColumnType, at: number): Cell[] =>
    group.flatMap((batch) => Array.from(batch[at], (cell) => storedFrom(cell, type, columns[at])));
  let file: InstanceType<typeof ParquetWriter> | undefined;
  for await (const [group, types] of inGroups(table, CELLS_PER_GROUP)) {
    const elements = columns.map(({ name }, at) => ({
      name,
      repetition_type: 'OPTIONAL' as const,
      ...ELEMENTS[types[at]],
    }));
    file ??= new ParquetWriter({
      writer,
      schema: [{ name: 'root', num_children: columns.length }, ...elements],
    });
    const columnData = columns.map(({ name }, at) => ({
      name,
      data: dataOf(group, types[at], at),
    }));
    await file.write({ columnData, rowGroupSize: CELLS_PER_GROUP });
    yield written();
  }
  await file?.finish();
  yield written();
}
