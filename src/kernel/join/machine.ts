// The join machine runs a plan that has been assembled into instructions over registers. All its
// state lives in memory, so it can pause at any loop: that gives progress, abort and
// back-pressure, and lets the engine swap in optimised code during a long join.

import { countCliques } from '../cliques/counter';
import { Search, searchCliques } from '../cliques/maximal';
import {
  Emit,
  Halt,
  Jump,
  JumpIfAny,
  JumpIfFewer,
  JumpIfMore,
  JumpIfNoRoom,
  JumpIfZero,
  Meter,
  Next,
  Once,
  Open,
  Recall,
  Remember,
  Renew,
  TakeCell,
  TaskPart,
  TaskRoots,
} from '../instructions/control';
import { runOnEvents } from '../instructions/events';
import { Instruction, Loop } from '../instructions/instruction';
import { Row } from '../instructions/lists';
import {
  Add,
  Assign,
  BitSize,
  Cliques,
  CountCommon,
  Multiply,
  SearchCliques,
  Size,
  SumBitRows,
  SumRowLevels,
} from '../instructions/numbers';
import { runOnRows } from '../instructions/rows';
import { Credit, Store } from '../instructions/tables';
import { BitAnd, BitRow, BitsAbove, BitsBelow } from '../instructions/universes';
import { CountBitRows, CountRows, CountRowsBelow } from '../instructions/vectors';
import { cellsBetween, countAt, get, put } from '../memory';
import { INSTRUCTION_CELLS, Op, Status } from '../protocol';
import { hasRoom } from '../universe/room';
import { hasOverflowed, startArithmetic } from './arithmetic';
import { runOnCounts, runOnLists, runOnUniverse } from './bulk';
import { keepRange } from './filters';
import { setSkewRatio } from './intersect';
import { claimedCount, Lookup, recall } from './memo';
import { SortedSet } from './set';
import { switchOff } from './shortcuts';
import { Task, takePart } from './task';
import { runWalking } from './walking';
import { isSliceOver, spend, startSlice, work } from './work';

@unmanaged
class Machine extends Task {
  code: usize;
  output: usize;
  outputLimit: usize;
  skewRatio: u32;
  /** A bit for each shortcut that is switched off. */
  without: u32;
  spareRow: SortedSet;
  modulus: u32;
  /** The number that work is being charged to. */
  meter: usize;
  rootLoop: Loop | null;

  /** How much of this slice's work has been charged. */
  charged: u64;
  next: usize;
  outputEnd: usize;
  result: u64;
  /** The work that has not been reported. */
  work: u64;
}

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

export function takeWork(address: usize): f64 {
  const machine = changetype<Machine>(address);
  const done = machine.work;
  machine.work = 0;
  return f64(done);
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
  machine.work += work;
  return hasOverflowed ? Status.Overflow : status;
}

function takeRoots(machine: Machine, set: SortedSet, source: SortedSet): void {
  keepRange(set, source, machine.firstRoot, machine.endRoot);
  // Another part of the same hub is the same binding, so what was computed for it stays current.
  const loop = machine.rootLoop;
  if (loop && set.size === 1 && loop.bindings > 1 && loop.value === set.first) loop.bindings--;
}

/** Returns false if the slice has ended first. The counter then goes on where it was. */
function countPart(machine: Machine, cliques: Cliques): bool {
  const part = cliques.isShared ? machine.part : 0;
  const parts = cliques.isShared ? machine.parts : 1;
  if (!countCliques(cliques.counter, cliques.bits, part, parts)) return false;
  cliques.total.value = cliques.counter.total;
  return true;
}

/** Likewise, and also if the output is full. */
function searchRoots(machine: Machine, search: Search): bool {
  search.findings.output = machine.outputEnd;
  const isDone = searchCliques(search, machine, machine.outputLimit);
  machine.outputEnd = search.findings.output;
  return isDone;
}

/** Runs one slice of the task. */
export function resumeTask(address: usize): Status {
  const machine = changetype<Machine>(address);
  setSkewRatio(machine.skewRatio);
  switchOff(machine.without);
  startArithmetic(machine.modulus);
  startSlice();
  let next = machine.next;
  while (true) {
    const at = next;
    next += INSTRUCTION_CELLS << 2;
    switch (changetype<Instruction>(at).op) {
      case Op.Next: {
        const loop = changetype<Next>(at).loop;
        if (loop.cursor === loop.end) break;
        loop.value = load<u32>(loop.cursor);
        loop.cursor += 4;
        loop.bindings++;
        next = changetype<Next>(at).target;
        spend(1);
        if (isSliceOver()) return pause(machine, next, Status.Paused);
        break;
      }
      case Op.Open: {
        const open = changetype<Open>(at);
        const loop = open.loop;
        const start = open.set.start;
        loop.end = open.set.end;
        loop.start = start;
        loop.cursor = start;
        next = open.target;
        break;
      }
      case Op.JumpIfFewer: {
        const jump = changetype<JumpIfFewer>(at);
        if (jump.set.size < jump.than) next = jump.target;
        break;
      }
      case Op.JumpIfMore: {
        const jump = changetype<JumpIfMore>(at);
        if (jump.set.size > jump.than) next = jump.target;
        break;
      }
      case Op.JumpIfNoRoom: {
        const jump = changetype<JumpIfNoRoom>(at);
        if (!hasRoom(jump.room, jump.members)) next = jump.target;
        break;
      }
      case Op.JumpIfZero: {
        const jump = changetype<JumpIfZero>(at);
        if (!jump.count.value) next = jump.target;
        break;
      }
      case Op.JumpIfAny: {
        const jump = changetype<JumpIfAny>(at);
        if (!jump.count.value) break;
        jump.count.value = 1;
        next = jump.target;
        break;
      }
      case Op.Jump:
        next = changetype<Jump>(at).target;
        break;
      case Op.Once: {
        const once = changetype<Once>(at);
        if (once.stamp.value === once.loop.bindings) next = once.target;
        else once.stamp.value = once.loop.bindings;
        break;
      }
      case Op.Renew:
        changetype<Renew>(at).loop.bindings++;
        break;
      case Op.TakeCell: {
        const take = changetype<TakeCell>(at);
        const place = cellsBetween(take.loop.start, take.loop.cursor) - 1;
        const cell = countAt(take.vector.cells, place);
        take.cell.value = cell;
        if (!cell) next = take.target;
        break;
      }

      case Op.Assign:
        changetype<Assign>(at).run();
        break;
      case Op.Add:
        changetype<Add>(at).run();
        break;
      case Op.Multiply:
        changetype<Multiply>(at).run();
        break;
      case Op.Size:
        changetype<Size>(at).run();
        break;
      case Op.CountCommon:
        changetype<CountCommon>(at).run();
        break;
      case Op.BitSize:
        changetype<BitSize>(at).run();
        break;
      case Op.SumBitRows:
        changetype<SumBitRows>(at).run();
        break;
      case Op.Row:
        changetype<Row>(at).run();
        break;
      case Op.BitRow:
        changetype<BitRow>(at).run();
        break;
      case Op.BitAnd:
        changetype<BitAnd>(at).run();
        break;
      case Op.BitsBelow:
        changetype<BitsBelow>(at).run();
        break;
      case Op.BitsAbove:
        changetype<BitsAbove>(at).run();
        break;
      case Op.CountBitRows:
        changetype<CountBitRows>(at).run();
        break;
      case Op.Credit:
        changetype<Credit>(at).run();
        break;
      case Op.Store:
        changetype<Store>(at).run();
        break;
      case Op.CountRows:
        changetype<CountRows>(at).run(machine.spareRow);
        break;
      case Op.CountRowsBelow:
        changetype<CountRowsBelow>(at).run(machine.spareRow);
        break;
      case Op.SumRowLevels:
        if (!changetype<SumRowLevels>(at).run(machine, machine.spareRow))
          return pause(machine, at, Status.Paused);
        break;
      case Op.Cliques:
        if (!countPart(machine, changetype<Cliques>(at))) return pause(machine, at, Status.Paused);
        break;
      case Op.SearchCliques:
        if (!searchRoots(machine, changetype<SearchCliques>(at).search))
          return pause(machine, at, Status.Paused);
        break;

      case Op.Recall: {
        const ask = changetype<Recall>(at);
        const lookup = recall(ask.memo);
        if (lookup === Lookup.Full) return Status.MemoFull;
        if (lookup === Lookup.Claimed) break;
        ask.count.value = load<u64>(claimedCount(ask.memo));
        next = ask.target;
        break;
      }
      case Op.Remember: {
        const note = changetype<Remember>(at);
        store<u64>(claimedCount(note.memo), note.count.value);
        break;
      }

      case Op.StartWalks:
      case Op.Draw:
      case Op.JumpIfFewWalks:
      case Op.Walk:
      case Op.Pick:
      case Op.Arrive:
        next = runWalking(at, next, machine.part);
        if (isSliceOver()) return pause(machine, next, Status.Paused);
        break;

      case Op.FindEvents:
      case Op.NoteVicinity:
      case Op.OtherEnd:
      case Op.JumpIfAmong:
      case Op.JumpIfBelow:
      case Op.Deduct:
      case Op.CountInWindow:
        next = runOnEvents(at, next);
        if (next === at) return pause(machine, at, Status.Paused);
        break;

      case Op.Load:
      case Op.Apply:
      case Op.Choose:
      case Op.Check:
      case Op.FindRows:
      case Op.Seek:
      case Op.FarEnd:
      case Op.FindDoubt:
      case Op.Gather:
      case Op.JumpIfBehind:
      case Op.Call:
      case Op.Return:
        next = runOnRows(at);
        if (!next) return Status.Undecided;
        break;

      case Op.TaskRoots:
        takeRoots(machine, changetype<TaskRoots>(at).set, changetype<TaskRoots>(at).source);
        break;
      case Op.TaskPart:
        takePart(machine, changetype<TaskPart>(at).set, changetype<TaskPart>(at).source);
        break;
      case Op.Meter:
        switchMeter(machine, changetype<Meter>(at).work);
        break;
      case Op.Emit: {
        const row = machine.outputEnd;
        const cells = changetype<Emit>(at).cells;
        const width = changetype<Emit>(at).width;
        for (let column: u32 = 0; column < width; column++)
          put(row, column, load<u32>(get(cells, column)));
        machine.outputEnd = row + (width << 2);
        if (machine.outputEnd === machine.outputLimit)
          return pause(machine, next, Status.OutputFull);
        break;
      }
      case Op.Halt:
        machine.result = changetype<Halt>(at).result.value;
        return pause(machine, next, Status.Done);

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
        runOnLists(at);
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
        runOnUniverse(at, machine.spareRow);
        break;
      default:
        runOnCounts(at);
    }
  }
}
