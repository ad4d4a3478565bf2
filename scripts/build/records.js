// The kernel's classes say how its records and instructions are laid out. From the compiler's own
// account of them, this writes the functions with which TypeScript fills them by name.

/** The classes of a compiled program, each with its fields in order. */
export function classesOf(program) {
  return [...program.instancesByName.values()]
    .filter((element) => element.nextMemoryOffset && !element.internalName.startsWith('~lib'))
    .map(({ name, base, members, nextMemoryOffset }) => ({
      name,
      isInstruction: base?.name === 'Instruction',
      cells: Math.ceil(nextMemoryOffset / 4),
      fields: [...members.values()]
        .filter((member) => member.isField)
        .map(({ name, instance }) => ({
          name,
          cell: instance.memoryOffset / 4,
          type: String(instance.type),
        }))
        .sort((left, right) => left.cell - right.cell),
    }));
}

const byName = (left, right) => left.name.localeCompare(right.name);

const WIDE = { u64: 'putInteger', f64: 'putFloat' };

function recordWriter({ name, cells, fields }) {
  if (!fields.every(({ cell }) => Number.isInteger(cell)))
    throw new Error(`The fields of ${name} share a cell.`);
  const types = fields.map(({ name, type }) => `${name}?: ${type === 'u64' ? 'bigint' : 'number'}`);
  const narrow = Array.from({ length: cells }, (_, at) => {
    const field = fields.find(({ cell, type }) => cell === at && !WIDE[type]);
    return field ? `fields.${field.name} ?? 0` : '0';
  });
  const wide = fields
    .filter(({ type }) => WIDE[type])
    .map(
      ({ name, cell, type }) =>
        `if (fields.${name}) ${WIDE[type]}(cells, ${cell}, fields.${name});`,
    );
  return [
    `export function ${name}(fields: { ${types.join('; ')} }): number[] {`,
    ...[`const cells = [${narrow.join(', ')}];`, ...wide, 'return cells;'].map(
      (line) => `  ${line}`,
    ),
    '}',
  ].join('\n');
}

/** Each function gives the 32-bit cells of a record. A field that is left out is 0. */
export function recordWriters(classes) {
  const records = classes.filter(({ isInstruction }) => !isInstruction).sort(byName);
  return [
    "import { putFloat, putInteger } from '../runtime/cells.js';",
    ...records.map(recordWriter),
  ].join('\n\n');
}

function instructionWriter({ name, fields: [_op, ...operands] }) {
  const types = operands.map(({ name }) => `${name}: ${name === 'target' ? 'symbol' : 'number'}`);
  const parts = operands.map(({ name }) => `operands.${name}`);
  return [
    `export function ${name}(operands: { ${types.join('; ')} }): Instruction {`,
    `  return [Op.${name}, ${parts.join(', ')}];`,
    '}',
  ].join('\n');
}

/** An operand called `target` is a label, which the encoder resolves. */
export function instructionWriters(classes) {
  const instructions = classes.filter(({ isInstruction }) => isInstruction).sort(byName);
  return [
    "import { Op } from '../kernel/protocol.js';",
    'export type Instruction = [op: Op, ...operands: (number | symbol)[]];',
    ...instructions.map(instructionWriter),
  ].join('\n\n');
}
