import type { Run } from '../../model/journal/runs';
import { withoutControlCodes } from '../output';
import type { Screen } from '../terminal';
import { cut, flat, widthOf } from './fit';
import { laneLines } from './laneLines';

/** Changes that come within this time are drawn together. */
const REDRAW_MS = 80;
const ERASE_BELOW = '\r\x1b[J';
const cursorUp = (rows: number) => `\x1b[${rows}A`;
/** Should the terminal measure a character differently from us, a line still takes one row. */
const unwrapped = (text: string) => `\x1b[?7l${text}\x1b[?7h`;

/** The lines at the foot of the terminal, which are drawn again as the run goes on. */
export class LiveLines {
  private run: Run | undefined;
  private progress = '';
  private drawn: string[] = [];
  private timer: NodeJS.Timeout | undefined;
  private state: 'live' | 'aside' | 'closed' = 'live';
  /** What was printed while a prompt had the screen. */
  private backlog = '';

  constructor(private readonly output: Screen['output']) {
    output.on('resize', this.drawSoon);
  }

  showRun(run: Run): void {
    this.run = run;
    this.drawSoon();
  }

  showProgress(text: string): void {
    this.progress = text;
    this.drawSoon();
  }

  /** Text that stays, above the live lines. */
  print(text: string): void {
    const lines = `${withoutControlCodes(text)}\n`;
    if (this.state === 'aside') {
      this.backlog += lines;
      return;
    }
    this.output.write(this.erasure() + lines);
    this.drawSoon();
  }

  /** Leaves the screen to `prompt` for as long as it lasts. */
  async stepAside<T>(prompt: () => Promise<T>): Promise<T> {
    this.output.write(this.erasure());
    this.state = 'aside';
    try {
      return await prompt();
    } finally {
      this.state = 'live';
      this.output.write(this.backlog);
      this.backlog = '';
      this.drawSoon();
    }
  }

  /** Leaves every lane on the screen, as it ended. */
  close(): void {
    this.state = 'closed';
    clearTimeout(this.timer);
    this.output.off('resize', this.drawSoon);
    this.draw(laneLines(this.run?.lanes ?? [], this.width, Infinity));
    this.drawn = [];
  }

  /** The last cell stays empty, since some terminals wrap as soon as it is filled. */
  private get width(): number {
    return (this.output.columns || 80) - 1;
  }

  private readonly drawSoon = (): void => {
    if (this.state !== 'live') return;
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      if (this.state === 'live') this.draw(this.frame());
    }, REDRAW_MS);
  };

  /** What scrolls off the top cannot be erased, so the lines and the cursor's row must fit the screen. */
  private frame(): string[] {
    const height = Math.max((this.output.rows || 24) - 1, 1);
    const progress = this.progress && height > 1 ? [cut(flat(this.progress), this.width)] : [];
    return [...laneLines(this.run?.lanes ?? [], this.width, height - progress.length), ...progress];
  }

  private draw(lines: string[]): void {
    const text = lines.map((line) => `${line}\n`).join('');
    this.output.write(this.erasure() + (text && unwrapped(text)));
    this.drawn = lines;
  }

  /** What takes the drawn lines off the screen. A window that was narrowed has wrapped them since. */
  private erasure(): string {
    const rowsOf = (line: string) => Math.max(Math.ceil(widthOf(line) / (this.width + 1)), 1);
    const rows = this.drawn.reduce((sum, line) => sum + rowsOf(line), 0);
    this.drawn = [];
    return rows ? cursorUp(rows) + ERASE_BELOW : '';
  }
}
