import type { Workspace } from '../runtime/workspace.js';
import type { WordTable } from './words.js';

/** Maps the engine's dense values, 0 to size − 1, back to the ids that the user wrote. */
export class Dictionary {
  private readonly tokenOf: Uint32Array;

  constructor(
    private readonly space: Workspace,
    readonly words: WordTable,
    /** The address of each value's token. */
    readonly tokens: number,
    readonly size: number,
  ) {
    this.tokenOf = space.heap.cells(tokens, size);
  }

  /** Searches all values, so it suits a few tokens. */
  findValue(token: number): number | undefined {
    this.space.heap.checkOpen();
    const value = this.space.kernel.findToken(this.tokens, this.size, token);
    return value < this.size ? value : undefined;
  }

  idOf(value: number): string {
    this.space.heap.checkOpen();
    return this.words.idOf(this.tokenOf[value]);
  }
}
