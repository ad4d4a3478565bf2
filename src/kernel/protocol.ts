// The constants that both sides need: compiled as AssemblyScript and as TypeScript.

/**
 * A token is an id in 32 bits. A plain number of up to nine digits stands for itself; any other
 * text is a word, and its token is this bit plus its index in the word table. In a column of times,
 * any plain number under this bit may stand for itself.
 */
export const WORD_BIT = 0x80000000;

/** A separator is the up to four bytes of a delimiter, the first one lowest, or one of these. */
export const enum Separator {
  BlanksOrCommas = 0,
  Blanks = 32,
}

/** Why the parser stopped before the end of its text. */
export const enum Fault {
  None,
  MissingField,
  EmptyField,
  ExtraField,
  OutOfRange,
  OpenQuote,
  NulByte,
  UnclearDate,
  NoTime,
}

/** The 32-bit cells in which the parser reports on a piece of text. Lines count from 0. */
export const enum Parsed {
  Rows,
  /** The rows that fail a test. */
  LeftOut,
  Lines,
  Words,
  Stop,
  Fault,
  FaultField,
  Comments,
  /** The lines that start with a comment's marker but have the shape of a row. */
  Marked,
  FirstMarked,
  Bad,
  FirstBad,
  /** The rows that fail a test because a cell cannot be compared. */
  Incomparable,
  /** A bit for each test whose value some cell has had. Those past the 32nd share theirs. */
  ValuesFound,
  /** The rows that are kept and meet a watched test. */
  Watched,
  Cells,
}

/** The 32-bit cells of a word that waits for its token. */
export const enum Pending {
  Target,
  Start,
  Length,
  Spelling,
  Cells,
}

export const enum Spelling {
  Plain,
  DoubledQuotes,
  /** It gets a token of its own, even if a number or an earlier word has its text. */
  Apart,
}

/** What becomes of a line that starts with a comment's marker but has the shape of a row. */
export const enum MarkedRow {
  Comment,
  /** A comment too, but the report counts it. */
  Suspect,
  Data,
}

/** The 32-bit cells that tell the parser how a file is laid out. One for each field follows. */
export const enum Layout {
  Separator,
  Arity,
  /** 1 for a relation, which may have empty fields but no further ones. */
  IsRelation,
  /** If not 0, the first two columns must be numbers from 1 to these. */
  FirstLimit,
  SecondLimit,
  /** The two bytes that start a comment. A line end stands for none. */
  FirstMarker,
  SecondMarker,
  MarkedRow,
  /** The fields of a whole row. */
  Width,
  SkipsBadLines,
  /** The address of the tests, and that past them. */
  Tests,
  TestsEnd,
  /** The fields that a row must have, and those up to the last that is read. */
  Needed,
  Fields,
  /** The address of what `writePairForms` has written. */
  PairForms,
  /** How many attributes are kept. */
  Attributes,
  /** The field that must hold a time in the rows that are kept, or -1. */
  TimeField,
  /** For each field, its column in a row or -1. Columns past the arity are attributes. */
  Columns,
}

/** A line of two numbers has a form for each two places at which they may end. */
export const PAIR_STOPS = 18;
export const PAIR_FORM_BYTES = 48;

/** How a cell compares with a value. A set of these is a comparison's operator. */
export const enum Outcome {
  /** The value is a number or a date, and the cell is not. */
  Incomparable = 0,
  Less = 1,
  Equal = 2,
  Greater = 4,
  UnclearDate = 8,
}

/** The 32-bit cells of a test on one field. */
export const enum Test {
  Field,
  Outcomes,
  /** 1 if the rows that meet it are only counted. */
  IsWatched,
  Comparison,
  /** The address of text, an `Instant`, or three `Decimal`: a number, and the least and the most that round to it. */
  Value,
  Length,
  /** 0 unless the value is infinite. */
  InfiniteSign,
  Cells,
}

export const enum Comparison {
  Text,
  Boolean,
  Number,
  Date,
}

/** The 32-bit cells of sign × 0.digits × 10^power. The digits are text, without zeros at its ends. */
export const enum Decimal {
  Sign,
  Power,
  Digits,
  Length,
  /** 1 for an end of a range that does not belong to it. */
  IsOutside,
  Cells,
}

/** The 32-bit cells of a time since 1970. */
export const enum Instant {
  Seconds = 0,
  Nanoseconds = 2,
}

/** Which edges go into an oriented trie. */
export const enum Direction {
  Both,
  Falling,
  Rising,
}

/** The entries that a row has in a table, and what each has beside its near end. They add up. */
export const enum Entry {
  AtSource = 1,
  AtTarget = 2,
  OfLoop = 4,
  HasFar = 8,
  HasRow = 16,
}

export const enum Syntax {
  Tsv,
  Csv,
  GuardedCsv,
  JsonLines,
}

/** Why the join machine returned. From `Overflow` on, it cannot go on. */
export const enum Status {
  Done,
  Paused,
  OutputFull,
  /** A count passed 2⁶⁴, so the job has to be done again by residues. */
  Overflow,
  /** A set that may not forget has no room left. */
  MemoFull,
  /** A condition within an optional part or a pattern gave `Tag.Unknown`. */
  Undecided,
}

/** Rows that are copied side by side: any of up to the first size, and longer ones until all take the second. */
export const SHORT_ROW_BYTES = 256;
export const GATHERED_BYTES = 65536;

/** The 32-bit cells of an instruction: an `Op` and up to four operands. */
export const INSTRUCTION_CELLS = 5;

/** Every register of the join machine fits this many bytes. */
export const REGISTER_BYTES = 32;

/** Where a loop's register holds its variable, in bytes. */
export const LOOP_VALUE = 8;

/** The size at which a memo's hash table starts. */
export const FIRST_MEMO_SLOTS = 32;

/** What a sampled variable's value has to meet, given the value in some column. */
export const enum Demand {
  /** It is in that value's row of a level; without a column, in the level's only row. */
  In,
  NotIn,
  /** It is under that value plus an offset. */
  Below,
  /** It is that value plus an offset, or more. */
  Above,
  Unequal,
}

/** The 32-bit cells of a demand: its kind, its column or -1, and its level or offset. */
export const DEMAND_CELLS = 3;

/** The floats with which a sample of bindings starts. */
export const enum Measure {
  /** How many bindings the sample stands for. */
  Size,
  /** Summed over the bindings that it came from: the values read to find their candidates. */
  Scanned,
  /** The share of the bindings whose innermost universe is too large for bits. */
  LargeShare,
  /** The same for the outermost. */
  OuterLargeShare,
  /** The mean words of a bit set, among the others. */
  Words,
  Cells,
}

/** The 64-bit cells of a variable whose candidates are narrowed. Up to the key, they are sets of variables. */
export const enum Fact {
  /** Those that must be its neighbours. */
  Joined,
  /** Those that start from the same label. */
  Alike,
  /** Those that have a candidate in common with it. */
  Overlapping,
  /** Those with a candidate next to one of its own. */
  Adjacent,
  /** Those that lack one of its candidates. */
  Lacking,
  /** Those that any atom or condition still ties it to. */
  Tied,
  /** In a plan: the bound ones that its count depends on. */
  Key,
  /** In a plan: 1 if its count is cached. */
  IsCached,
  /** In a plan: the variable above, or itself for the root. */
  Parent,
  /** 1 if nothing may be bound under it. */
  IsLast,
  Candidates,
  Cells,
}

/** The join machine's instructions. Each is the class of its name in `instructions/`. */
export const enum Op {
  Row,
  Child,
  Below,
  Above,
  Compare,
  Smallest,
  Intersect,
  Subtract,
  Touched,
  RangeBelow,
  RangeAbove,

  Renumber,
  FillMatrix,
  Mirror,
  RestrictRows,
  FillFringe,
  FringeValues,
  BitRow,
  BitAnd,
  BitAndNot,
  BitsBelow,
  BitsAbove,
  BitsWithout,
  BitsFromList,
  ListFromBits,

  Assign,
  Add,
  Multiply,
  Size,
  CountCommon,
  CountApart,
  BitSize,
  Falling,
  SumBitRows,
  SumRowLevels,
  Cliques,
  SearchCliques,

  LookUp,
  LookUpEdges,
  CountRows,
  CountRowsBelow,
  CountBitRows,
  SumBitLevels,
  SumRows,
  WeighRows,
  Raise,
  Times,

  Store,
  Wipe,
  Scatter,
  ScatterRows,
  Credit,
  CreditMembers,
  CreditEdge,
  CreditEdges,
  CreditPairs,

  Open,
  Next,
  Once,
  Renew,
  Jump,
  JumpIfFewer,
  JumpIfMore,
  JumpIfNoRoom,
  JumpIfZero,
  JumpIfAny,
  TakeCell,
  Recall,
  Remember,
  TaskRoots,
  TaskPart,
  StartWalks,
  Draw,
  JumpIfFewWalks,
  Walk,
  Pick,
  Arrive,
  Meter,
  Emit,
  Halt,

  FindEvents,
  NoteVicinity,
  OtherEnd,
  JumpIfAmong,
  JumpIfBelow,
  Deduct,
  CountInWindow,

  Load,
  Apply,
  Choose,
  Check,
  FindRows,
  Seek,
  FarEnd,
  FindDoubt,
  Gather,
  JumpIfBehind,
  Call,
  Return,
}

/** What a datum is. Those from `Boolean` to `Text` have an order. */
export const enum Tag {
  /** Its bits are 0. */
  Null,
  Boolean,
  Integer,
  Float,
  /** These two are in nanoseconds. */
  Date,
  Duration,
  Text,
  Vertex,
  Row,
  /** Such as a list or a very large integer. It is known only by a number of its own. */
  Other,
  /** The kernel cannot tell. */
  Unknown,
}

export const DATUM_BYTES = 16;

/** What is done to data. A comparison is a set of `Outcome`s, and comes before these. */
export const enum Operation {
  Add = 8,
  Subtract,
  Multiply,
  Divide,
  Remainder,
  Negate,
  Absolute,
  StartsWith,
  EndsWith,
  Contains,
  And,
  Or,
  Xor,
  IsNull,
  Coalesce,
}

/** What a group keeps of a datum. */
export const enum Total {
  Sum,
  Least,
  Most,
}

/** Floats with so many different exponents share a sum. */
export const EXPONENTS_PER_CLASS = 8;

/** What a cell is as a time. */
export const enum TimeKind {
  None,
  Number,
  /** It has more digits than a double is sure of, and so stands for the nearest one. */
  LongNumber,
  Date,
  UnclearDate,
}

/** A time's fraction in 18 decimals, and then its whole part. */
export const TIME_BYTES = 16;

/** Times are sorted by this many bits at a time. */
export const DIGIT_BITS = 11;

export const EVENT_BYTES = 16;
export const EDGE_EVENT_BYTES = 12;
export const VICINITY_BYTES = 20;

/** The ways that an event goes, seen from one of its ends. An undirected one goes both. */
export const enum Ways {
  Any = 0,
  Out = 1,
  In = 2,
  Both = 3,
}

/** What a window over a vertex's events keeps for one neighbour. */
export const NEIGHBOUR_BYTES = 128;

/** A total for each `Shared` and each three ways. */
export const STAR_TOTALS = 4 * 8;

/** The 32-bit cells that tell how far rows have been turned into events. */
export const enum Filled {
  Events,
  Rows,
  /** The rows whose time another has too. */
  Tied,
  IsLastTied,
  Cells,
}

/** Which of three events at one vertex have their other end in common. */
export const enum Shared {
  All,
  FirstTwo,
  Outer,
  LastTwo,
}

/** Where a triangle's third event lies from the two others. */
export const enum Third {
  Before,
  Between,
  After,
}
