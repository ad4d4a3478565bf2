// The instructions that loop by themselves and never jump. They are kept out of the machine's own
// loop, and in three groups, since the engine optimises a function whole, and only once it is hot.

import { Instruction } from '../instructions/instruction';
import {
  Above,
  Below,
  Child,
  Compare,
  Intersect,
  RangeAbove,
  RangeBelow,
  Smallest,
  Subtract,
  Touched,
} from '../instructions/lists';
import { CountApart, Falling } from '../instructions/numbers';
import {
  CreditEdge,
  CreditEdges,
  CreditMembers,
  CreditPairs,
  Scatter,
  ScatterRows,
  Wipe,
} from '../instructions/tables';
import {
  BitAndNot,
  BitsFromList,
  BitsWithout,
  FillFringe,
  FillMatrix,
  FringeValues,
  ListFromBits,
  Mirror,
  Renumber,
  RestrictRows,
} from '../instructions/universes';
import {
  LookUp,
  LookUpEdges,
  Raise,
  SumBitLevels,
  SumRows,
  Times,
  WeighRows,
} from '../instructions/vectors';
import { Op } from '../protocol';
import { SortedSet } from './set';

/** Makes a sorted list from others. */
export function runOnLists(at: usize): void {
  switch (changetype<Instruction>(at).op) {
    case Op.Child:
      changetype<Child>(at).run();
      break;
    case Op.Below:
      changetype<Below>(at).run();
      break;
    case Op.Above:
      changetype<Above>(at).run();
      break;
    case Op.Compare:
      changetype<Compare>(at).run();
      break;
    case Op.Smallest:
      changetype<Smallest>(at).run();
      break;
    case Op.Intersect:
      changetype<Intersect>(at).run();
      break;
    case Op.Subtract:
      changetype<Subtract>(at).run();
      break;
    case Op.Touched:
      changetype<Touched>(at).run();
      break;
    case Op.RangeBelow:
      changetype<RangeBelow>(at).run();
      break;
    case Op.RangeAbove:
      changetype<RangeAbove>(at).run();
      break;
    case Op.CountApart:
      changetype<CountApart>(at).run();
      break;
    default:
      unreachable();
  }
}

/** Builds a universe, or a set in one. `spareRow` is a spare register. */
export function runOnUniverse(at: usize, spareRow: SortedSet): void {
  switch (changetype<Instruction>(at).op) {
    case Op.Renumber:
      changetype<Renumber>(at).run();
      break;
    case Op.FillMatrix:
      changetype<FillMatrix>(at).run();
      break;
    case Op.Mirror:
      changetype<Mirror>(at).run();
      break;
    case Op.RestrictRows:
      changetype<RestrictRows>(at).run(spareRow);
      break;
    case Op.FillFringe:
      changetype<FillFringe>(at).run();
      break;
    case Op.FringeValues:
      changetype<FringeValues>(at).run();
      break;
    case Op.BitAndNot:
      changetype<BitAndNot>(at).run();
      break;
    case Op.BitsWithout:
      changetype<BitsWithout>(at).run();
      break;
    case Op.BitsFromList:
      changetype<BitsFromList>(at).run();
      break;
    case Op.ListFromBits:
      changetype<ListFromBits>(at).run();
      break;
    default:
      unreachable();
  }
}

/** Fills a vector, or adds one to some array of counts. */
export function runOnCounts(at: usize): void {
  switch (changetype<Instruction>(at).op) {
    case Op.LookUp:
      changetype<LookUp>(at).run();
      break;
    case Op.LookUpEdges:
      changetype<LookUpEdges>(at).run();
      break;
    case Op.SumRows:
      changetype<SumRows>(at).run();
      break;
    case Op.WeighRows:
      changetype<WeighRows>(at).run();
      break;
    case Op.SumBitLevels:
      changetype<SumBitLevels>(at).run();
      break;
    case Op.Raise:
      changetype<Raise>(at).run();
      break;
    case Op.Times:
      changetype<Times>(at).run();
      break;
    case Op.Wipe:
      changetype<Wipe>(at).run();
      break;
    case Op.Scatter:
      changetype<Scatter>(at).run();
      break;
    case Op.ScatterRows:
      changetype<ScatterRows>(at).run();
      break;
    case Op.CreditMembers:
      changetype<CreditMembers>(at).run();
      break;
    case Op.CreditEdge:
      changetype<CreditEdge>(at).run();
      break;
    case Op.CreditEdges:
      changetype<CreditEdges>(at).run();
      break;
    case Op.CreditPairs:
      changetype<CreditPairs>(at).run();
      break;
    case Op.Falling:
      changetype<Falling>(at).run();
      break;
    default:
      unreachable();
  }
}
