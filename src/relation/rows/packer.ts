// Data in the kernel's form, for one statement: a tag and 64 bits.

import { TrigonError } from '../../errors.js';
import { DATUM_BYTES, Tag } from '../../kernel/protocol.js';
import {
  type Datum,
  Duration,
  Entity,
  Instant,
  keyOf,
  literalOf,
} from '../../query/expression/datum.js';
import { type Element, type Expression, ownerOf } from '../../query/expression/expression.js';
import { Misuse } from '../../query/expression/misuse.js';
import type { Arena } from '../../runtime/arena.js';
import type { Jobs } from '../../runtime/job.js';
import { forEachIndex, inSlices } from '../../runtime/slices.js';
import type { Unit } from '../../types.js';
import { type Packed, packedOver } from './columns.js';
import { Measure } from './measures.js';
import type { EntityTable } from './property-graph.js';

const CHUNK_BYTES = 1 << 16;

/** A `Map` holds no more. */
const MOST_KEPT = 2 ** 24 - 1;

/** A datum for each vertex or row, and one more for null. */
export interface PackedColumn extends Packed {
  addresses: { tags: number; bits: number };
}

const fits = (integer: bigint): boolean => BigInt.asIntN(64, integer) === integer;

export class Packer {
  private readonly encoder = new TextEncoder();
  /** Texts go by their addresses, and what the kernel has no form for by its place in a list. */
  private readonly addresses = new Map<string, number>();
  private readonly texts = new Map<number, string>();
  private readonly places = new Map<string, number>();
  private readonly others: Datum[] = [];
  private readonly columns = new Map<string, PackedColumn>();
  private readonly measures = new WeakMap<Expression, Measure>();
  private next = 0;
  private end = 0;

  constructor(
    private readonly arena: Arena,
    private readonly entities: Partial<Record<Unit, EntityTable>>,
  ) {}

  get entityCount(): number {
    return this.sizeOf('vertex') + this.sizeOf('edge');
  }

  /** This is also the index that stands for null. */
  sizeOf(unit: Unit): number {
    return this.entities[unit]?.size ?? 0;
  }

  entityAt(unit: Unit, index: number): Entity | null {
    return index < this.sizeOf(unit) ? new Entity(this.entities[unit] as EntityTable, index) : null;
  }

  /** For an expression that reads one element. */
  measureOf(expression: Expression): Measure {
    let measure = this.measures.get(expression);
    if (!measure) {
      const element = ownerOf(expression) as Element;
      measure = new Measure(expression, element, this.entities[element.unit] as EntityTable);
      this.measures.set(expression, measure);
    }
    return measure;
  }

  /** For a column that has been obtained. */
  get({ text }: Measure): PackedColumn {
    return this.columns.get(text) as PackedColumn;
  }

  *obtain(measure: Measure): Jobs<PackedColumn> {
    if (!this.columns.has(measure.text))
      this.columns.set(measure.text, yield* this.column(measure));
    return this.get(measure);
  }

  /** The cells of the kernel's `Datum`, for each in turn. */
  cellsOf(data: readonly Datum[]): number[] {
    const packed = packedOver(new Uint8Array(data.length), new Uint8Array(8 * data.length));
    return data.flatMap((datum, at) => {
      this.write(packed, at, datum);
      const cells = [packed.halves[2 * at], packed.halves[2 * at + 1], packed.tags[at]];
      return [...cells, ...new Array(DATUM_BYTES / 4 - cells.length).fill(0)];
    });
  }

  /** `at` is the place of the bits. */
  unpack(tag: Tag, { integers, floats, halves }: Omit<Packed, 'tags'>, at: number): Datum {
    const low = halves[2 * at] >>> 0;
    switch (tag) {
      case Tag.Boolean:
        return low === 1;
      case Tag.Integer:
        return integers[at];
      case Tag.Float:
        return floats[at];
      case Tag.Date:
        return new Instant(integers[at]);
      case Tag.Duration:
        return new Duration(integers[at]);
      case Tag.Text:
        return this.texts.get(low) as string;
      case Tag.Vertex:
      case Tag.Row:
        return this.entityAt(tag === Tag.Row ? 'edge' : 'vertex', low);
      default:
        return tag === Tag.Other ? this.others[low] : null;
    }
  }

  private *column(measure: Measure): Jobs<PackedColumn> {
    const { arena } = this;
    const { size, unit } = measure.among;
    const addresses = {
      tags: arena.allocate(size + 1),
      bits: arena.allocateZeroed(8 * (size + 1)),
    };
    const { heap } = arena;
    const packed = packedOver(heap.bytes(addresses.tags, size + 1), heap.bytes(addresses.bits, 0));
    const { tags, halves } = packed;
    // An error counts only if a whole match needs that datum.
    const visit = (index: number): void => {
      try {
        this.write(packed, index, measure.at(index));
      } catch (error) {
        if (!(error instanceof Misuse)) throw error;
        tags[index] = Tag.Unknown;
      }
    };
    const pack = measure.form === 'property' && measure.columns?.[0]?.pack;
    if (pack) {
      yield* inSlices(size, (from, to) => pack(packed, from, to));
    } else if (measure.form === 'element') {
      yield* forEachIndex(size, (index) => {
        tags[index] = unit === 'vertex' ? Tag.Vertex : Tag.Row;
        halves[2 * index] = index;
      });
    } else {
      const { of, firsts } = yield* measure.classes();
      yield* forEachIndex(firsts.length, (at) => visit(firsts[at]));
      yield* inSlices(size, (from, to) => {
        for (let index = from; index < to; index++) {
          const first = firsts[of[index]];
          tags[index] = tags[first];
          halves[2 * index] = halves[2 * first];
          halves[2 * index + 1] = halves[2 * first + 1];
        }
      });
    }
    visit(size);
    return { ...packed, addresses };
  }

  /** The bits must be 0 beforehand. */
  private write({ tags, integers, floats, halves }: Packed, at: number, datum: Datum): void {
    const isTime = datum instanceof Instant || datum instanceof Duration;
    const integer = isTime ? datum.nanoseconds : datum;
    if (typeof integer === 'bigint' && fits(integer)) {
      tags[at] = !isTime ? Tag.Integer : datum instanceof Instant ? Tag.Date : Tag.Duration;
      integers[at] = integer;
    } else if (typeof datum === 'number') {
      tags[at] = Tag.Float;
      floats[at] = datum;
    } else if (datum === null || typeof datum === 'boolean') {
      tags[at] = datum === null ? Tag.Null : Tag.Boolean;
      halves[2 * at] = Number(datum);
    } else if (datum instanceof Entity) {
      tags[at] = datum.among.unit === 'vertex' ? Tag.Vertex : Tag.Row;
      halves[2 * at] = datum.index;
    } else {
      tags[at] = typeof datum === 'string' ? Tag.Text : Tag.Other;
      halves[2 * at] = typeof datum === 'string' ? this.addressOf(datum) : this.placeOf(datum);
    }
  }

  private addressOf(text: string): number {
    const known = this.addresses.get(text);
    if (known !== undefined) return known;
    this.checkRoom(this.addresses);
    const bytes = this.encoder.encode(text);
    const needed = 4 + 4 * Math.ceil(bytes.length / 4);
    if (this.next + needed > this.end) {
      this.next = this.arena.allocate(Math.max(needed, CHUNK_BYTES));
      this.end = this.next + Math.max(needed, CHUNK_BYTES);
    }
    const { next: address, arena } = this;
    arena.heap.cells(address, 1)[0] = bytes.length;
    arena.heap.bytes(address + 4, bytes.length).set(bytes);
    this.next += needed;
    this.addresses.set(text, address);
    this.texts.set(address, text);
    return address;
  }

  private placeOf(datum: Datum): number {
    // Lists that differ only as 1 and 1.0 do are not the same.
    const key = `${keyOf(datum)} ${literalOf(datum)}`;
    this.checkRoom(this.places);
    if (!this.places.has(key)) this.places.set(key, this.others.push(datum) - 1);
    return this.places.get(key) as number;
  }

  private checkRoom({ size }: Map<string, number>): void {
    if (size === MOST_KEPT)
      throw new TrigonError(
        'LIMIT',
        'a statement may compare or group at most 16 million different texts',
      );
  }
}
