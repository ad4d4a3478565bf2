/** A vertex id. Ids are text, so `7`, `7n` and `'7'` are one vertex, and `'007'` is another. */
export type Id = string | number | bigint;

/** The part of a graphology graph that Trigon reads. */
export interface GraphologyGraph {
  forEachNode(visit: (node: string, attributes: Record<string, unknown>) => void): void;
  forEachEdge(
    visit: (
      edge: string,
      attributes: unknown,
      source: string,
      target: string,
      sourceAttributes: unknown,
      targetAttributes: unknown,
      undirected: boolean,
    ) => void,
  ): void;
}

/** The part of a `ReadableStream` that Trigon uses. */
export interface WebStream<Chunk> {
  getReader(): {
    read(): Promise<{ done: boolean; value?: Chunk }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

/** A path or a `file:` URL. It may be a folder's, and a path may be a glob. */
export type Path = string | URL;

/** A path, or a stream such as `process.stdin` or a response's body. */
export type OneSource = Path | AsyncIterable<Uint8Array | string> | WebStream<Uint8Array | string>;

/** Several files are read as one. */
export type Source = OneSource | readonly Path[];

/** A vertex with its attributes: an object with an `id`, or a pair such as a `Map` yields. */
export type DescribedVertex = { id: Id; [attribute: string]: unknown } | readonly [Id, object];

/** Vertices with their attributes, or a table with one row for each. */
export type VertexRows = Source | Iterable<DescribedVertex>;

/** A relation's tuples, or a CSV, TSV or pipe-separated file that holds them. */
export type Rows = Source | Iterable<ArrayLike<Id>>;

/** The input relations of some rules, by name. */
export type Relations = Readonly<Record<string, Rows>>;

/** Of a bipartite graph. The left one has the ids of the first column. */
export type Side = 'left' | 'right';

/** What an attribute, or a local count, belongs to. */
export type Unit = 'vertex' | 'edge';
