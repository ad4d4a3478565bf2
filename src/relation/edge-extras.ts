import { cellOf } from '../common/values.js';
import type { Jobs } from '../runtime/job.js';
import { forEachIndex } from '../runtime/slices.js';
import type { Workspace } from '../runtime/workspace.js';
import { AttributeBuilder, type Attributes } from './attribute-builder.js';
import type { AttributeTable, Wanted } from './attributes.js';

/** The third items of an array's edges. They become columns only if a pattern asks for them. */
export class EdgeExtras {
  private readonly items: unknown[] = [];

  note(row: ArrayLike<unknown>, index: number): void {
    const item = row[2];
    // A copy, since the caller may go on to change the object, or use it for the next edge.
    this.items[index] =
      item instanceof Date ? cellOf(item) : typeof item === 'object' ? { ...item } : item;
  }

  *attributes(space: Workspace, names: Wanted, rows: number): Jobs<AttributeTable> {
    const builder = new AttributeBuilder(space, names);
    yield* forEachIndex(rows, (row) => {
      const item = this.items[row];
      builder.add(typeof item === 'object' ? (item as Attributes) : { weight: item });
    });
    // As in a table of three columns, a plain third item is a weight or a time.
    const usualTime = typeof this.items[0] === 'object' ? undefined : 'weight';
    return { ...(yield* builder.finish()), usualTime };
  }
}
