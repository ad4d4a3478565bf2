import type { Context, Emit } from './context.js';
import type { Slice } from './slice.js';

/** Veldhuizen's Leapfrog Triejoin: for each variable, the iterators take turns to overtake. */
export function leapfrog(
  context: Context,
  order: readonly number[],
  relations: readonly Slice[],
  emit: Emit,
): void {
  if (order.length === 0) {
    emit();
    return;
  }
  const [variable, ...later] = order;
  const iterators = relations
    .filter((R) => R.next === variable)
    .map((R) => ({ R, position: R.start }));
  const waiting = relations.filter((R) => R.next !== variable);
  let candidate = 0;
  let agreeing = 0;
  let size = 0;
  for (let turn = 0; ; turn = (turn + 1) % iterators.length) {
    const iterator = iterators[turn];
    context.work++;
    iterator.position = iterator.R.seek(candidate, iterator.position);
    if (iterator.position === iterator.R.end) break;
    const value = iterator.R.values[iterator.position];
    agreeing = value === candidate ? agreeing + 1 : 1;
    candidate = value;
    if (agreeing < iterators.length) continue;
    context.tuple[variable] = candidate;
    leapfrog(
      context,
      later,
      [...waiting, ...iterators.map(({ R, position }) => R.at(position))],
      emit,
    );
    candidate = candidate + 1;
    agreeing = 0;
    size = size + 1;
  }
  context.noteIntermediate(size);
}
