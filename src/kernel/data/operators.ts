// The operators of expressions. Whatever is rare, too large or an error gives `Tag.Unknown`, and
// the match then goes to query/expression/operators.ts, which these must agree with.

import { spend } from '../join/work';
import { Operation, Outcome, Tag } from '../protocol';
import { bytesOf, compareData, Datum, haveOrder, lengthOf } from './datum';

function isTime(datum: Datum): bool {
  return datum.tag === Tag.Date || datum.tag === Tag.Duration;
}

/** The operation is the set of outcomes that make it true. */
function compare(result: Datum, outcomes: i32, left: Datum, right: Datum): void {
  const isUnequal = outcomes === (Outcome.Less | Outcome.Greater);
  if (haveOrder(left, right)) {
    const outcome = compareData(left, right);
    result.assign(Tag.Boolean, u64(outcome ? (outcome & outcomes) !== 0 : isUnequal));
  } else if (
    max(left.tag, right.tag) === Tag.Other ||
    (left.isNumber && right.isNumber) ||
    isTime(left) ||
    isTime(right)
  ) {
    result.tag = Tag.Unknown;
  } else if (isUnequal || outcomes === Outcome.Equal) {
    const isSame = left.tag === right.tag && left.bits === right.bits;
    result.assign(Tag.Boolean, u64(isSame !== isUnequal));
  } else {
    result.assign(Tag.Null, 0);
  }
}

function calculateWhole(
  result: Datum,
  tag: Tag,
  operation: Operation,
  left: i64,
  right: i64,
): void {
  let whole: i64 = 0;
  let fits: bool;
  if (operation === Operation.Add) {
    whole = left + right;
    fits = ((left ^ whole) & (right ^ whole)) >= 0;
  } else if (operation === Operation.Subtract) {
    whole = left - right;
    fits = ((left ^ right) & (left ^ whole)) >= 0;
  } else if (operation === Operation.Multiply) {
    whole = left * right;
    fits = abs(f64(left) * f64(right)) < 9e18;
  } else {
    fits = right !== 0 && left !== i64.MIN_VALUE;
    if (fits) whole = operation === Operation.Divide ? left / right : left % right;
  }
  result.assign(fits ? tag : Tag.Unknown, whole);
}

function calculateFloat(result: Datum, operation: Operation, left: f64, right: f64): void {
  let float = left / right;
  if (operation === Operation.Add) float = left + right;
  else if (operation === Operation.Subtract) float = left - right;
  else if (operation === Operation.Multiply) float = left * right;
  result.assign(
    operation === Operation.Remainder ? Tag.Unknown : Tag.Float,
    reinterpret<u64>(float),
  );
}

function tagOfTimes(operation: Operation, left: Tag, right: Tag): Tag {
  if (operation > Operation.Subtract) return Tag.Unknown;
  if (right === Tag.Duration) return left;
  if (operation === Operation.Add) return left === Tag.Duration ? Tag.Date : Tag.Unknown;
  return left === Tag.Date ? Tag.Duration : Tag.Unknown;
}

function calculate(result: Datum, operation: Operation, left: Datum, right: Datum): void {
  if (left.tag === Tag.Integer && right.tag === Tag.Integer) {
    calculateWhole(result, Tag.Integer, operation, left.bits, right.bits);
  } else if (left.isNumber && right.isNumber) {
    calculateFloat(result, operation, left.float, right.float);
  } else if (isTime(left) && isTime(right)) {
    const tag = tagOfTimes(operation, left.tag, right.tag);
    calculateWhole(result, tag, operation, left.bits, right.bits);
  } else {
    result.tag = Tag.Unknown;
  }
}

function standsAt(text: u64, part: u64, start: u32): bool {
  for (let at: u32 = 0; at < lengthOf(part); at++)
    if (load<u8>(bytesOf(text) + start + at) !== load<u8>(bytesOf(part) + at)) return false;
  return true;
}

function holds(operation: Operation, text: u64, part: u64): bool {
  if (lengthOf(part) > lengthOf(text)) return false;
  const last = lengthOf(text) - lengthOf(part);
  spend(lengthOf(text));
  if (operation !== Operation.Contains)
    return standsAt(text, part, operation === Operation.StartsWith ? 0 : last);
  for (let start: u32 = 0; start <= last; start++) if (standsAt(text, part, start)) return true;
  return false;
}

/** `deciding` is the truth that settles it: 0 for AND, and 1 for OR. */
function connect(result: Datum, deciding: u64, left: Datum, right: Datum): void {
  if (left.tag === Tag.Boolean && left.bits === deciding) result.assign(Tag.Boolean, deciding);
  else if (max(left.tag, right.tag) > Tag.Boolean) result.tag = Tag.Unknown;
  else if (right.tag === Tag.Boolean && right.bits === deciding) result.assign(right.tag, deciding);
  else if (left.tag === Tag.Null || right.tag === Tag.Null) result.assign(Tag.Null, 0);
  else result.assign(Tag.Boolean, deciding ^ 1);
}

function changeSign(result: Datum, operation: Operation, operand: Datum): void {
  const isAbsolute = operation === Operation.Absolute;
  if (operand.tag === Tag.Float) {
    result.assign(Tag.Float, reinterpret<u64>(isAbsolute ? abs(operand.float) : -operand.float));
  } else if (operand.tag === Tag.Integer || operand.tag === Tag.Duration) {
    const step = isAbsolute && i64(operand.bits) > 0 ? Operation.Add : Operation.Subtract;
    calculateWhole(result, operand.tag, step, 0, operand.bits);
  } else {
    result.tag = Tag.Unknown;
  }
}

/** An operation with one operand gets it twice. */
export function apply(result: Datum, operation: Operation, left: Datum, right: Datum): void {
  if (operation === Operation.And || operation === Operation.Or) {
    connect(result, u64(operation === Operation.Or), left, right);
  } else if (operation === Operation.Coalesce) {
    const first = left.tag === Tag.Null ? right : left;
    result.assign(first.tag, first.bits);
  } else if (left.tag === Tag.Unknown || right.tag === Tag.Unknown) {
    result.tag = Tag.Unknown;
  } else if (operation === Operation.IsNull) {
    result.assign(Tag.Boolean, u64(left.tag === Tag.Null));
  } else if (operation === Operation.Xor && max(left.tag, right.tag) > Tag.Boolean) {
    result.tag = Tag.Unknown;
  } else if (left.tag === Tag.Null || right.tag === Tag.Null) {
    result.assign(Tag.Null, 0);
  } else if (operation < Operation.Add) {
    compare(result, operation, left, right);
  } else if (operation <= Operation.Remainder) {
    calculate(result, operation, left, right);
  } else if (operation === Operation.Xor) {
    result.assign(Tag.Boolean, left.bits ^ right.bits);
  } else if (operation <= Operation.Absolute) {
    changeSign(result, operation, left);
  } else if (left.tag === Tag.Text && right.tag === Tag.Text) {
    result.assign(Tag.Boolean, u64(holds(operation, left.bits, right.bits)));
  } else {
    result.assign(Tag.Null, 0);
  }
}
