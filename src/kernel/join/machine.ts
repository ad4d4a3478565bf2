// The join machine runs a plan that has been assembled into instructions over registers. All its
// state lives in memory, so it can pause at any loop: that gives progress, abort and
// back-pressure, and lets the engine swap in optimised code during a long join.

import { Counter, countCliques } from '../cliques/counter';
import { cellsBetween, countAt, get, put } from '../memory';
import { INSTRUCTION_CELLS, Op, Status } from '../protocol';
import { and, countCommon, keepBelow } from '../universe/bits';
import { BitRows, countBitRows, sumBitRows } from '../universe/counts';
import { Matrix } from '../universe/matrix';
import { add, hasOverflowed, multiply, startArithmetic } from './arithmetic';
import { bitsAt, runOnCounts, runOnLists, runOnUniverse, setAt, vectorAt } from './bulk';
import { credit } from './credits';
import { narrow } from './filters';
import { intersect, setSkewRatio } from './intersect';
import { claimedCount, Lookup, Memo, recall } from './memo';
import { countRows } from './rows';
import { arrive, pick, Sampler, startWalk } from './sampler';
import { Level, SortedSet } from './set';
import { addShared } from './tables';
import { isSliceOver, spend, startSlice, work } from './work';

@unmanaged
class Machine {
  code: usize;
  output: usize;
  outputLimit: usize;
  skewRatio: u32;
  spareRow: SortedSet;
  modulus: u32;
  /** The number that work is being charged to. */
  meter: usize;
  rootLoop: Loop | null;

  /** How much of this slice's work has been charged. */
  charged: u64;
  next: usize;
  outputEnd: usize;
  firstRoot: u32;
  endRoot: u32;
  part: u32;
  parts: u32;
  /** The values that the task takes of what lies under a root; all if it ends at 0. */
  bandStart: u32;
  bandEnd: u32;
  result: u64;
}

@unmanaged
class Loop {
  /** The bindings so far, which also tells one binding from the next. */
  bindings: u64;
  /** At `LOOP_VALUE`. */
  value: u32;
  start: usize;
  cursor: usize;
  end: usize;
}

function loopAt(address: usize): Loop {
  return changetype<Loop>(address);
}

/** Early parts are shorter, because heavy values come first. */
function partStart(set: SortedSet, part: u32, parts: u32): usize {
  return set.start + (u32((u64(set.size) * part * part) / (u64(parts) * parts)) << 2);
}

/** Starts a task: the roots from `firstRoot` to `endRoot`, and one part and band of what lies under each. */
export function startTask(
  address: usize,
  firstRoot: u32,
  endRoot: u32,
  part: u32,
  parts: u32,
  bandStart: u32,
  bandEnd: u32,
): void {
  const machine = changetype<Machine>(address);
  machine.next = machine.code;
  machine.outputEnd = machine.output;
  machine.firstRoot = firstRoot;
  machine.endRoot = endRoot;
  machine.part = part;
  machine.parts = parts;
  machine.bandStart = bandStart;
  machine.bandEnd = bandEnd;
}

export function taskResult(address: usize): u64 {
  return changetype<Machine>(address).result;
}

export function outputAddress(address: usize): usize {
  return changetype<Machine>(address).output;
}

/** Empties the output and returns how many cells it held. */
export function takeOutput(address: usize): u32 {
  const machine = changetype<Machine>(address);
  const cells = cellsBetween(machine.output, machine.outputEnd);
  machine.outputEnd = machine.output;
  return cells;
}

function switchMeter(machine: Machine, meter: usize): void {
  store<u64>(machine.meter, load<u64>(machine.meter) + work - machine.charged);
  machine.charged = work;
  machine.meter = meter;
}

function pause(machine: Machine, next: usize, status: Status): Status {
  machine.next = next;
  switchMeter(machine, machine.meter);
  machine.charged = 0;
  return hasOverflowed ? Status.Overflow : status;
}

function takeRoots(machine: Machine, set: SortedSet, source: SortedSet): void {
  narrow(set, source, machine.firstRoot, machine.endRoot);
  // Another part of the same hub is the same binding, so what was computed for it stays current.
  const loop = machine.rootLoop;
  if (loop && set.size === 1 && loop.bindings > 1 && loop.value === set.first) loop.bindings--;
}

function takePart(machine: Machine, set: SortedSet, source: SortedSet): void {
  const part = machine.part;
  const parts = machine.parts;
  if (parts === 1) set.assign(source.start, source.end, source.bitmap);
  else
    set.assign(partStart(source, part, parts), partStart(source, part + 1, parts), source.bitmap);
  if (machine.bandEnd) narrow(set, set, machine.bandStart, machine.bandEnd);
}

/** Runs one slice of the task. */
export function resumeTask(address: usize): Status {
  const machine = changetype<Machine>(address);
  setSkewRatio(machine.skewRatio);
  startArithmetic(machine.modulus);
  startSlice();
  let next = machine.next;
  while (true) {
    const instruction = next;
    const a: usize = get(instruction, 1);
    const b: usize = get(instruction, 2);
    const c: usize = get(instruction, 3);
    const d: usize = get(instruction, 4);
    next += INSTRUCTION_CELLS << 2;
    switch (get(instruction, 0)) {
      case Op.Next: {
        const loop = loopAt(a);
        if (loop.cursor === loop.end) break;
        loop.value = load<u32>(loop.cursor);
        loop.cursor += 4;
        loop.bindings++;
        next = b;
        spend(1);
        if (isSliceOver()) return pause(machine, next, Status.Paused);
        break;
      }
      case Op.Open:
        loopAt(a).start = setAt(b).start;
        loopAt(a).cursor = setAt(b).start;
        loopAt(a).end = setAt(b).end;
        next = c;
        break;
      case Op.JumpIfFewer:
        if (setAt(a).size < u32(b)) next = c;
        break;
      case Op.JumpIfZero:
        if (!load<u64>(a)) next = b;
        break;
      case Op.Assign:
        store<u64>(a, b);
        break;
      case Op.Add:
        store<u64>(a, add(load<u64>(a), load<u64>(b)));
        break;
      case Op.Row:
        setAt(a).assignRow(changetype<Level>(b), load<u32>(c));
        break;

      case Op.BitRow:
        bitsAt(a).words = changetype<Matrix>(b).rowOf(load<u32>(c));
        break;
      case Op.BitAnd:
        and(bitsAt(a), bitsAt(b), bitsAt(c), 0);
        break;
      case Op.BitsBelow:
        keepBelow(bitsAt(a), bitsAt(b), load<u32>(c), u32(d), 0);
        break;
      case Op.BitsAbove:
        keepBelow(bitsAt(a), bitsAt(b), load<u32>(c), u32(d), u64.MAX_VALUE);
        break;
      case Op.Once:
        if (load<u64>(a) === loopAt(b).bindings) next = c;
        else store<u64>(a, loopAt(b).bindings);
        break;
      case Op.Renew:
        loopAt(a).bindings++;
        break;
      case Op.JumpIfAny:
        if (!load<u64>(a)) break;
        store<u64>(a, 1);
        next = b;
        break;

      case Op.Multiply:
        store<u64>(a, multiply(load<u64>(b), load<u64>(c)));
        break;
      case Op.Size:
        store<u64>(a, setAt(b).size);
        break;
      case Op.CountCommon:
        store<u64>(a, intersect(setAt(b), setAt(c), 0));
        break;
      case Op.BitSize:
        store<u64>(a, countCommon(bitsAt(b).words, bitsAt(b).words, bitsAt(b).universe.bytes));
        break;
      case Op.Cliques: {
        const counter = changetype<Counter>(b);
        if (!countCliques(counter, bitsAt(c), d ? machine.part : 0, d ? machine.parts : 1))
          return pause(machine, instruction, Status.Paused);
        store<u64>(a, counter.total);
        break;
      }

      case Op.CountRows:
      case Op.CountRowsBelow: {
        const isOriented = get(instruction, 0) === Op.CountRowsBelow;
        countRows(
          vectorAt(a),
          setAt(b),
          changetype<Level>(c),
          setAt(d),
          machine.spareRow,
          isOriented,
        );
        break;
      }
      case Op.CountBitRows:
        countBitRows(vectorAt(a), setAt(b), changetype<Matrix>(c), bitsAt(d));
        break;
      case Op.SumBitRows:
        store<u64>(a, sumBitRows(bitsAt(b), changetype<BitRows>(c), bitsAt(d)));
        break;
      case Op.Weight:
        store<u64>(
          a,
          countAt(vectorAt(b).cells, cellsBetween(loopAt(c).start, loopAt(c).cursor) - 1),
        );
        if (!load<u64>(a)) next = d;
        break;

      case Op.Credit:
        credit(a, load<u32>(b), load<u64>(c));
        break;
      case Op.Store:
        addShared(a, load<u32>(b), load<u64>(c));
        break;
      case Op.Recall: {
        const lookup = recall(changetype<Memo>(b));
        if (lookup === Lookup.Full) return Status.MemoFull;
        if (lookup === Lookup.Claimed) break;
        store<u64>(a, load<u64>(claimedCount(changetype<Memo>(b))));
        next = c;
        break;
      }
      case Op.Remember:
        store<u64>(claimedCount(changetype<Memo>(a)), load<u64>(b));
        break;

      case Op.Walk:
        if (!startWalk(changetype<Sampler>(a), machine.part, machine.parts)) next = b;
        spend(8);
        if (isSliceOver()) return pause(machine, next, Status.Paused);
        break;
      case Op.Jump:
        next = a;
        break;

      case Op.Emit: {
        const row = machine.outputEnd;
        for (let column: u32 = 0; column < u32(b); column++) {
          put(row, column, load<u32>(get(a, column)));
        }
        machine.outputEnd = row + (b << 2);
        if (machine.outputEnd === machine.outputLimit)
          return pause(machine, next, Status.OutputFull);
        break;
      }
      case Op.Halt:
        machine.result = load<u64>(a);
        return pause(machine, next, Status.Done);
      case Op.TaskRoots:
        takeRoots(machine, setAt(a), setAt(b));
        break;
      case Op.TaskPart:
        takePart(machine, setAt(a), setAt(b));
        break;
      case Op.Pick:
        loopAt(b).value = pick(changetype<Sampler>(a), setAt(c));
        loopAt(b).bindings++;
        break;
      case Op.Arrive:
        arrive(changetype<Sampler>(a), setAt(b));
        break;
      case Op.Meter:
        switchMeter(machine, a);
        break;

      case Op.Child:
      case Op.Below:
      case Op.Above:
      case Op.Compare:
      case Op.Smallest:
      case Op.Intersect:
      case Op.Subtract:
      case Op.Touched:
      case Op.RangeBelow:
      case Op.RangeAbove:
      case Op.CountApart:
        runOnLists(instruction);
        break;

      case Op.Renumber:
      case Op.FillMatrix:
      case Op.Mirror:
      case Op.RestrictRows:
      case Op.FillFringe:
      case Op.FringeValues:
      case Op.BitAndNot:
      case Op.BitsWithout:
      case Op.BitsFromList:
      case Op.ListFromBits:
        runOnUniverse(instruction, machine.spareRow);
        break;
      default:
        runOnCounts(instruction);
    }
  }
}
