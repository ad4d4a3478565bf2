// The instructions of random walks. They are kept out of the machine's own loop, which every count has
// V8 optimise.

import { Arrive, Draw, JumpIfFewWalks, Pick, StartWalks, Walk } from '../instructions/control';
import { Instruction, Loop } from '../instructions/instruction';
import { Op } from '../protocol';
import { arrive, drawRoot, hasRootsLeft, pick, startWalk, startWalks } from './walker';
import { spend } from './work';

function bind(loop: Loop, value: u32): void {
  loop.value = value;
  loop.bindings++;
}

/** Returns the instruction to go on with, which is `next` unless this one jumps. */
export function runWalking(at: usize, next: usize, task: u32): usize {
  switch (changetype<Instruction>(at).op) {
    case Op.StartWalks:
      startWalks(changetype<StartWalks>(at).walker, task, changetype<StartWalks>(at).roots);
      return next;
    case Op.Draw: {
      const draw = changetype<Draw>(at);
      if (!hasRootsLeft(draw.walker)) return draw.target;
      bind(draw.loop, drawRoot(draw.walker, draw.roots));
      return next;
    }
    case Op.JumpIfFewWalks: {
      const jump = changetype<JumpIfFewWalks>(at);
      return jump.walker.walksLeft < jump.members.size ? jump.target : next;
    }
    case Op.Walk:
      spend(8);
      return startWalk(changetype<Walk>(at).walker) ? next : changetype<Walk>(at).target;
    case Op.Pick: {
      const step = changetype<Pick>(at);
      bind(step.loop, pick(step.walker, step.set));
      return next;
    }
    default:
      arrive(changetype<Arrive>(at).walker, changetype<Arrive>(at).set);
      return next;
  }
}
