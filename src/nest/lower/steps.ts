// The loops of a plan's tree. A step's count is the sum, over its values, of the product of its
// weights and of its branches' counts.

import { type Branch, branchSignature, hasOutput, type Step, type Twins } from '../../plan/plan.js';
import {
  add,
  type Cliques,
  type Count,
  type For,
  loopOver,
  newName,
  ONE,
  productOf,
  raised,
  type Scatter,
  type Statement,
  sumOf,
} from '../nest.js';
import { asList, type ScatterTable, type ValueSet, type Variable } from '../sets.js';
import { membersCut } from './cuts.js';
import type { OpenUniverse, Place } from './place.js';
import { inUniverse, opens } from './universes.js';
import { setOf } from './values.js';

/** What to do for each value, given the product of its factors. */
type Body = (place: Place, product: Count) => Statement[];

/** The branches to multiply, and whether only to ask if each has an answer. */
interface Factors {
  branches?: Branch[];
  exists?: boolean;
}

const isArray = ({ passing }: Branch): boolean => passing === 'table' || passing === 'scatter';

/** Equal weights become one factor with a power. */
function weightsOf(place: Place, { variable, weights }: Step): Count[] {
  const keys = weights.map(({ table, variables }) => `${table.name} ${variables}`);
  return weights.flatMap((weight, at) => {
    if (keys.indexOf(keys[at]) < at) return [];
    const other = weight.variables.find((each) => each !== variable);
    const isReversed = other !== undefined && other === weight.variables[1];
    const from = place.binderOf(other)?.variable;
    const table = { kind: 'weight', weight, isReversed } as const;
    const power = keys.filter((key) => key === keys[at]).length;
    return [raised({ kind: 'entry', table, at: place.variable, from }, power)];
  });
}

/** Equal scatters under one loop fill one table. Twins and powers apply as it is read. */
function scatterTableOf(place: Place, branch: Branch): ScatterTable {
  const { key, step } = branch;
  const scope = place.variableOf(key.at(-2));
  const signature = branchSignature(
    { ...branch, step: { ...step, twins: undefined }, power: 1 },
    (number) => (number === key.at(-1) ? 'last' : `${place.variableOf(number).depth}`),
  );
  return place.shared(scope, signature, () => ({ kind: 'scattered', scope }));
}

/** Each value of the branch's first step sends its count to the values that it is joined to. */
function scatter(place: Place, branch: Branch): Scatter {
  const table = scatterTableOf(place, branch);
  // The table may have readers with fewer twins, so no number of senders is too small.
  const sender = { ...branch.step, atLeast: 1 };
  const body = forEachValue(place.backTo(table.scope), sender, {}, (sending, sent) =>
    forEachValue(sending, branch.target as Step, {}, ({ variable: at }, own) => [
      { kind: 'send', table, at, count: productOf([sent, own]) },
    ]),
  );
  return { kind: 'scatter', table, body };
}

export function cliquesOf(place: Place, step: Step, credit?: Cliques['credit']): Cliques {
  const { count: size, linkedBy: relation } = step.twins as Required<Twins>;
  const { data, tallyFrom } = place.setting;
  // Pivots and credits read whole rows. Plain loops make do with half.
  const columns = size >= data.tuning.pivotFrom || credit ? [0, 1] : 'oriented';
  const open = place.universeOf(step) as OpenUniverse;
  const rows = membersCut(place, open, { relation, columns, prefix: [] });
  const isShared = place.isSplit(step);
  return { kind: 'cliques', size, set: setOf(place, step), rows, isShared, tallyFrom, credit };
}

/** The number of answers under a step; or with `exists`, 1 if there is any. */
export function countOf(place: Place, step: Step, exists = false): Count {
  const { branches, weights, twins } = step;
  if (!exists && !step.isOutput && hasOutput(step))
    return sumOf(forEachAnswer(place, [step], () => [add(ONE)]));
  if (step === place.setting.root || branches.length + weights.length > 0)
    return sumOf(
      forEachValue(place, step, { exists }, (_, product) => [add(product)]),
      exists,
    );
  const last = twins?.linkedBy
    ? cliquesOf(place, step)
    : raised({ kind: 'size', set: setOf(place, step) }, twins?.count ?? 1, true);
  return sumOf([add(last)], exists);
}

/** The count of a branch that is not read from an array. */
function countBranch(place: Place, { step, key, passing }: Branch, exists: boolean): Count {
  const count = countOf(place, step, exists);
  if (passing === 'nested') return count;
  const keyed = key.map((number) => place.variableOf(number));
  // Once the outermost loops move on, their old values never come back.
  const outermost = keyed.findIndex(({ depth }, at) => depth !== at + 1);
  const kept = passing === 'memo' || outermost < 0 ? key.length - 1 : outermost;
  return { kind: 'cached', count, key: keyed.slice(kept), scope: place.variableOf(key[kept - 1]) };
}

/** Loops over the values of a step whose factors are all other than 0. */
export function forEachValue(
  outer: Place,
  step: Step,
  { branches = step.branches, exists = false }: Factors,
  body: Body,
): Statement[] {
  const place = outer.inLoopOver(step);
  const isChecked = (branch: Branch): boolean => exists || !hasOutput(branch.step);
  const powerOf = (branch: Branch): number => (isChecked(branch) ? 1 : branch.power);

  const scatters: Scatter[] = [];
  const factors = weightsOf(place, step);
  for (const branch of branches.filter(isArray)) {
    const filling = branch.passing === 'scatter' ? scatter(outer, branch) : undefined;
    const table = filling?.table ?? { kind: 'branch', branch, exists: isChecked(branch) };
    const entry = { kind: 'entry', table, at: place.variable } as const;
    const twins = (filling && branch.step.twins?.count) ?? 1;
    factors.push(raised(raised(entry, twins, true), powerOf(branch)));
    if (filling) scatters.push(filling);
  }
  // Cheap factors come first, since a 0 spares the others.
  const counted = (within: Place): Count[] =>
    branches
      .filter((branch) => !isArray(branch))
      .sort((left, right) => left.step.branches.length - right.step.branches.length)
      .map((branch) => raised(countBranch(within, branch, isChecked(branch)), powerOf(branch)));

  const reaching = step.isReached ? scatters.splice(0, 1) : [];
  const set: ValueSet = step.isReached
    ? { kind: 'reached', table: reaching[0].table, scope: outer.variable }
    : asList(setOf(outer, step));
  const loop = { ...loopAt(outer, step, place.variable, set), scatters, factors };
  const universe = step.branches.every(isArray) ? undefined : step.universe;
  const isOpened = universe !== undefined && opens(place, universe);
  if (!isOpened) factors.push(...counted(place));
  const product = factors.length > 0 ? loop.product : ONE;
  const inside = (within: Place): Statement[] => {
    const lets = counted(within).map((count) => ({ kind: 'let' as const, name: newName(), count }));
    return [...lets, ...body(within, productOf([product, ...lets.map(({ name }) => name)]))];
  };
  loop.body = isOpened ? [inUniverse(place, universe, inside)] : body(place, product);
  return [...reaching, loop];
}

/** A step's loop, as yet without a body. */
export function loopAt(outer: Place, step: Step, variable: Variable, set: ValueSet): For {
  const share = step === outer.setting.root ? 'roots' : outer.isSplit(step) ? 'part' : undefined;
  return { ...loopOver(variable, set, []), atLeast: step.atLeast ?? 1, share };
}

/** Loops over the values that leave no branch empty. The one that is listed next needs no check, unless one can be remembered. */
function forEachPossible(
  place: Place,
  step: Step,
  body: (place: Place, answering: Branch[]) => Statement[],
): Statement[] {
  const answering = step.branches.filter((branch) => hasOutput(branch.step));
  const branches = step.branches.filter(
    (branch) =>
      branch !== answering[0] || (branch.passing !== 'nested' && branch.step.branches.length > 0),
  );
  return forEachValue(place, step, { branches, exists: true }, (inner) => body(inner, answering));
}

/**
 * Hidden variables could lead to an answer twice. So this goes on only once from each distinct
 * binding of the `live` steps, which still tell one partial answer from another.
 */
function forEachDistinct(
  outer: Place,
  [first, ...later]: Pick<Branch, 'step' | 'key'>[],
  { scope, live }: { scope: Variable; live: Step[] },
  then: (place: Place) => Statement[],
): Statement[] {
  if (!first) return then(outer);
  return forEachPossible(outer, first.step, (place, below) => {
    const rest = [...below, ...later];
    const bound = [...live, first.step];
    const needed = bound.filter(
      ({ variable, isOutput }) => isOutput || rest.some(({ key }) => key.includes(variable)),
    );
    const body = forEachDistinct(place, rest, { scope, live: needed }, then);
    if (needed.length === bound.length) return body;
    const key = needed.map(({ variable }) => place.variableOf(variable));
    return [{ kind: 'skipSeen', key, scope }, ...body];
  });
}

/** Nests the loops of some steps so that `then` runs once for each of their answers. */
export function forEachAnswer(
  outer: Place,
  [step, ...later]: Step[],
  then: (place: Place) => Statement[],
): Statement[] {
  if (!step) return then(outer);
  if (step.isOutput)
    return forEachPossible(outer, step, (place, below) =>
      forEachAnswer(place, [...below.map((branch) => branch.step), ...later], then),
    );
  const scope = { ...outer.variable };
  const onward = (place: Place): Statement[] => forEachAnswer(place, later, then);
  return [
    { kind: 'forget', scope },
    ...forEachDistinct(outer, [{ step, key: [] }], { scope, live: [] }, onward),
  ];
}
