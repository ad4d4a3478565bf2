const COMMA = 44;
const LF = 10;
const ZERO = 48;

/** Enough for any float, with its comma. */
const NUMBER_BYTES = 32;

const encoder = new TextEncoder();

/** Lines of CSV as bytes. Wide tables of counts spend far longer on strings than on counting. */
export class CsvBytes {
  private bytes = new Uint8Array(1 << 16);
  private length = 0;

  /** This and the next write a cell, and a comma behind it. */
  text(text: string): void {
    this.reserve(3 * text.length + 1);
    this.length += encoder.encodeInto(text, this.bytes.subarray(this.length)).written;
    this.bytes[this.length++] = COMMA;
  }

  figure(figure: number | bigint): void {
    if (typeof figure !== 'number' || !Number.isSafeInteger(figure) || figure < 0) {
      this.text(String(figure));
      return;
    }
    this.reserve(NUMBER_BYTES);
    if (figure < 1e9) {
      this.digits(figure | 0, 1);
    } else {
      const low = figure % 1e9;
      this.digits(((figure - low) / 1e9) | 0, 1);
      this.digits(low | 0, 9);
    }
    this.bytes[this.length++] = COMMA;
  }

  endLine(): void {
    this.bytes[this.length - 1] = LF;
  }

  /** Hands over what has been written, and starts again. */
  take(): Uint8Array {
    const written = this.bytes.slice(0, this.length);
    this.length = 0;
    return written;
  }

  private digits(number: number, fewest: number): void {
    let count = 1;
    for (let limit = 10; limit <= number; limit *= 10) count++;
    const { bytes, length: start } = this;
    this.length += Math.max(count, fewest);
    for (let at = this.length - 1, rest = number; at >= start; at--) {
      const tens = (rest / 10) | 0;
      bytes[at] = ZERO + rest - 10 * tens;
      rest = tens;
    }
  }

  private reserve(more: number): void {
    if (this.length + more <= this.bytes.length) return;
    const larger = new Uint8Array(2 * (this.length + more));
    larger.set(this.bytes);
    this.bytes = larger;
  }
}
