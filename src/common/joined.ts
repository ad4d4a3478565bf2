/** Typed arrays of one kind, end to end. */
export function joined<Items extends Uint8Array | Uint32Array>(
  Kind: new (length: number) => Items,
  chunks: readonly ArrayLike<number>[],
): Items {
  const all = new Kind(chunks.reduce((length, chunk) => length + chunk.length, 0));
  let end = 0;
  for (const chunk of chunks) {
    all.set(chunk, end);
    end += chunk.length;
  }
  return all;
}
