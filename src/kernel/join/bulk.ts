// The instructions that loop by themselves and never jump. They are kept out of the machine's own
// loop, and in three groups, since the engine optimises a function whole, and only once it is hot.

import { Credits, creditPairs } from '../cliques/credits';
import { get } from '../memory';
import { Op } from '../protocol';
import {
  and,
  Bits,
  bitsFromList,
  listFromBits,
  renumber,
  Universe,
  without,
} from '../universe/bits';
import { Fringe, fillFringe, takeFringeValues } from '../universe/fringe';
import { restrictRows } from '../universe/lists';
import { fillMatrix, Matrix, mirror } from '../universe/matrix';
import { raise } from './arithmetic';
import { creditEdge, creditEdges, creditMembers } from './credits';
import {
  Comparison,
  compare,
  descend,
  keepCommon,
  narrow,
  subtract,
  takeSmallest,
} from './filters';
import { intersect } from './intersect';
import { Level, Range, SortedSet } from './set';
import {
  EdgeCounts,
  lookUpEdges,
  ScatterTable,
  scatter,
  scatterRows,
  takeTouched,
  wipe,
} from './tables';
import {
  lookUp,
  multiplyCells,
  Rows,
  raiseCells,
  sumRows,
  Vector,
  Weights,
  weighRows,
} from './vectors';

export function setAt(address: usize): SortedSet {
  return changetype<SortedSet>(address);
}

export function bitsAt(address: usize): Bits {
  return changetype<Bits>(address);
}

export function vectorAt(address: usize): Vector {
  return changetype<Vector>(address);
}

function narrowRange(address: usize, source: usize, from: u32, to: u32): void {
  changetype<Range>(address).from = max(changetype<Range>(source).from, from);
  changetype<Range>(address).to = min(changetype<Range>(source).to, to);
}

/** Makes a sorted list from others. */
export function runOnLists(instruction: usize): void {
  const a: usize = get(instruction, 1);
  const b: usize = get(instruction, 2);
  const c: usize = get(instruction, 3);
  const d: usize = get(instruction, 4);
  switch (get(instruction, 0)) {
    case Op.Child:
      descend(setAt(a), changetype<Level>(b), setAt(c), load<u32>(d));
      break;
    case Op.Below:
      narrow(setAt(a), setAt(b), 0, load<u32>(c) + u32(d));
      break;
    case Op.Above:
      narrow(setAt(a), setAt(b), load<u32>(c) + u32(d), u32.MAX_VALUE);
      break;
    case Op.Compare:
      compare(setAt(a), setAt(b), changetype<Comparison>(c), d);
      break;
    case Op.Smallest:
      takeSmallest(setAt(a), b, u32(c));
      break;
    case Op.Intersect:
      keepCommon(setAt(a), setAt(b), setAt(c), d);
      break;
    case Op.Subtract:
      subtract(setAt(a), setAt(b), setAt(c), d);
      break;
    case Op.Touched:
      takeTouched(setAt(a), changetype<ScatterTable>(b));
      break;
    case Op.RangeBelow:
      narrowRange(a, b, 0, load<u32>(c) + u32(d));
      break;
    case Op.RangeAbove:
      narrowRange(a, b, load<u32>(c) + u32(d), u32.MAX_VALUE);
      break;
    case Op.CountApart:
      store<u64>(a, setAt(b).size - intersect(setAt(b), setAt(c), 0));
      break;
    default:
      unreachable();
  }
}

/** Builds a universe, or a set in one. `spareRow` is a spare register. */
export function runOnUniverse(instruction: usize, spareRow: SortedSet): void {
  const a: usize = get(instruction, 1);
  const b: usize = get(instruction, 2);
  const c: usize = get(instruction, 3);
  const d: usize = get(instruction, 4);
  switch (get(instruction, 0)) {
    case Op.Renumber:
      renumber(changetype<Universe>(a), setAt(b));
      break;
    case Op.FillMatrix:
      fillMatrix(changetype<Matrix>(a), changetype<Level>(b), c !== 0, d);
      break;
    case Op.Mirror:
      mirror(changetype<Matrix>(a), changetype<Matrix>(b));
      break;
    case Op.RestrictRows:
      restrictRows(changetype<Level>(a), setAt(b), changetype<Level>(c), spareRow);
      break;
    case Op.FillFringe:
      fillFringe(changetype<Fringe>(a), setAt(b), changetype<Level>(c), changetype<Range>(d));
      break;
    case Op.FringeValues:
      takeFringeValues(setAt(a), changetype<Fringe>(b), u32(c), d);
      break;
    case Op.BitAndNot:
      and(bitsAt(a), bitsAt(b), bitsAt(c), u64.MAX_VALUE);
      break;
    case Op.BitsWithout:
      without(bitsAt(a), bitsAt(b), load<u32>(c));
      break;
    case Op.BitsFromList:
      bitsFromList(bitsAt(a), setAt(b), c);
      break;
    case Op.ListFromBits:
      listFromBits(setAt(a), bitsAt(b), c);
      break;
    default:
      unreachable();
  }
}

/** Fills a vector, or adds one to some array of counts. */
export function runOnCounts(instruction: usize): void {
  const a: usize = get(instruction, 1);
  const b: usize = get(instruction, 2);
  const c: usize = get(instruction, 3);
  const d: usize = get(instruction, 4);
  switch (get(instruction, 0)) {
    case Op.LookUp:
      lookUp(vectorAt(a), setAt(b), c);
      break;
    case Op.LookUpEdges:
      lookUpEdges(vectorAt(a), setAt(b), changetype<EdgeCounts>(c));
      break;
    case Op.SumRows:
      sumRows(vectorAt(a), setAt(b), changetype<Rows>(c), d);
      break;
    case Op.WeighRows:
      weighRows(vectorAt(a), setAt(b), changetype<Rows>(c), changetype<Weights>(d));
      break;
    case Op.Raise:
      raiseCells(vectorAt(a), setAt(b).size, u32(c), u64(d));
      break;
    case Op.Times:
      multiplyCells(vectorAt(a), setAt(b).size, vectorAt(c));
      break;
    case Op.Wipe:
      wipe(changetype<ScatterTable>(a));
      break;
    case Op.Scatter:
      scatter(changetype<ScatterTable>(a), setAt(b), load<u64>(c), vectorAt(d));
      break;
    case Op.ScatterRows:
      scatterRows(changetype<ScatterTable>(a), setAt(b), changetype<Rows>(c), vectorAt(d));
      break;
    case Op.CreditMembers:
      creditMembers(a, setAt(b), load<u64>(c), vectorAt(d));
      break;
    case Op.CreditEdge:
      creditEdge(changetype<EdgeCounts>(a), load<u32>(b), load<u64>(c));
      break;
    case Op.CreditEdges:
      creditEdges(changetype<EdgeCounts>(a), setAt(b), load<u64>(c), vectorAt(d));
      break;
    case Op.CreditPairs:
      creditPairs(changetype<EdgeCounts>(a), changetype<Credits>(b));
      break;
    case Op.Falling:
      store<u64>(a, raise(load<u64>(b) - d, u32(c), 1));
      break;
    default:
      unreachable();
  }
}
