import { existsSync } from 'node:fs';
import { TrigonError } from '../errors.js';
import { filesOf } from '../io/file.js';
import { ioError } from '../io/io-error.js';
import { openOutputFile, type Sink } from '../io/output.js';
import type { Chunks } from '../io/write/contents.js';
import type { ResultTable, TableTarget } from '../io/write/table.js';
import type { RunOptions } from '../options.js';
import { threadCount } from '../runtime/budget.js';
import { now } from '../runtime/platform.js';
import { shareEventLoop } from '../runtime/run.js';
import { isGzipped, noTable, tableTargetOf } from './output-name.js';
import { ProgressBar } from './progress-bar.js';
import { StandardStream } from './standard-stream.js';
import { TimeLeft } from './time-left.js';

export async function drain(chunks: Chunks, sink: Sink): Promise<void> {
  for await (const chunk of chunks) {
    await sink.write(chunk);
    await shareEventLoop();
  }
}

/** A command's results, on standard output or in a file, and its remarks on standard error. */
export class Terminal {
  readonly runOptions: RunOptions;
  /** Those given so far. */
  readonly warnings = new Set<string>();
  /** Advice for a count that will take very long. */
  waysToHasten: string[] = [];
  private readonly bar: ProgressBar | undefined;
  private readonly errors = new StandardStream('stderr');
  private sink: Sink | undefined;

  constructor(private readonly flags: { quiet?: boolean; output?: string; threads?: unknown }) {
    const screen = flags.quiet ? undefined : this.errors.terminal;
    const timeLeft = new TimeLeft();
    this.bar = screen && new ProgressBar(screen, timeLeft);
    this.runOptions = {
      threads: threadCount(typeof flags.threads === 'number' ? { threads: flags.threads } : {}),
      onProgress: (progress) => {
        const line = timeLeft.update(progress, now() / 1000);
        if (line) this.summarize([line, ...this.waysToHasten].join('; '));
        this.bar?.update(progress);
      },
      onWarning: (warning) => this.warnings.has(warning) || this.warn(warning),
    };
  }

  get tableTarget(): TableTarget | undefined {
    return tableTargetOf(this.flags);
  }

  summarize(text: string): void {
    if (!this.flags.quiet) this.remark(text);
  }

  warn(text: string): void {
    this.warnings.add(text);
    this.remark(`warning: ${text}`);
  }

  clearProgress(): void {
    this.bar?.clear();
  }

  /** Opens the output before the work starts, so that a bad path costs no waiting. */
  async openOutput(inputs: readonly string[] = []): Promise<void> {
    if (this.sink) return;
    const { output } = this.flags;
    if (output === '') throw new TrigonError('BAD_ARGUMENT', '--output needs a file name');
    const isFile = output !== undefined && output !== '-';
    if (!isFile) {
      this.sink = this.standardOutput();
      return;
    }
    const files: string[][] = [];
    for (const input of existsSync(output) ? inputs : [])
      files.push(input === '-' ? [input] : ((await filesOf(input)) ?? []));
    this.sink = openOutputFile(output, files.flat());
  }

  /** Writes a short result: lines of text, or an object as JSON. */
  async print(result: string[] | object, asTable?: () => ResultTable): Promise<void> {
    const lines = Array.isArray(result) ? result : [JSON.stringify(result)];
    await this.write([lines.map((line) => `${line}\n`).join('')], asTable);
  }

  /** Writes the whole result, as the output's name asks. Returns false if the reader left early, as `head` does. */
  async write(text: Chunks, asTable?: () => ResultTable): Promise<boolean> {
    const { tableTarget } = this;
    if (!tableTarget) return this.send(text);
    if (!asTable) throw noTable(this.flags, 'this result');
    await this.openOutput();
    const { tableChunks } = await import('../io/write/tables.js');
    const rewriteStart = isGzipped(this.flags) ? undefined : this.sink?.rewriteStart;
    return this.send(tableChunks(asTable(), tableTarget, rewriteStart));
  }

  /** The same for a result that is in its format already. */
  async send(plain: Chunks): Promise<boolean> {
    const chunks = isGzipped(this.flags)
      ? (await import('../io/write/gzip.js')).gzipped(plain)
      : plain;
    await this.openOutput();
    const sink = this.sink as Sink;
    try {
      await drain(chunks, sink);
    } catch (error) {
      if (((error as Error).cause as NodeJS.ErrnoException)?.code === 'EPIPE') return false;
      throw error;
    }
    sink.finish();
    return true;
  }

  private remark(text: string): void {
    this.clearProgress();
    // Whoever closed standard error does not want the remarks, which is no reason to fail.
    this.errors.write(`${text}\n`).catch(() => {});
  }

  private standardOutput(): Sink {
    const output = new StandardStream('stdout');
    return {
      write: async (chunk) => {
        if (output.terminal) this.clearProgress();
        await output.write(chunk).catch((error) => {
          throw ioError('standard output', error);
        });
      },
      finish: () => {},
    };
  }
}
