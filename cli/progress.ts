/** Progress on stderr: a bar on a terminal, and a plain line now and then anywhere else. */
import { SingleBar } from 'cli-progress';
import { counted } from '../reports/text/wording.js';
import type { Progress } from '../runner/run.js';

export interface Display {
  update(progress: Progress): void;
  notify(message: string): void;
  finish(): void;
}

const LINE_INTERVAL = 10_000;

function statusOf({ target, cases, findings }: Progress, noun: string): string {
  return `${target.orm.name} on ${target.database.name}: ${counted(cases, 'case')}, ${counted(findings, noun)}`;
}

export function printNotice(message: string): void {
  process.stderr.write(`${message}\n`);
}

/** `noun` is what the search finds. */
export function openDisplay(noun = 'finding'): Display {
  const interactive = process.stderr.isTTY && !process.env.CI;
  let latest: Progress | undefined;
  let bar: SingleBar | undefined;
  let lastLine = 0;

  const hideBar = (): void => {
    bar?.stop();
    bar = undefined;
  };
  const finish = (): void => {
    hideBar();
    if (latest) printNotice(`${statusOf(latest, noun)}, done`);
    latest = undefined;
  };
  const update = (progress: Progress): void => {
    if (progress.target !== latest?.target) {
      finish();
      lastLine = Date.now();
    }
    latest = progress;
    const percent = Math.floor(progress.done * 100);
    if (interactive) {
      if (!bar) {
        bar = new SingleBar({
          format: '[{bar}] {percentage}% {status}',
          barsize: 24,
          clearOnComplete: true,
          linewrap: true,
          gracefulExit: false,
        });
        bar.start(100, percent, { status: statusOf(progress, noun) });
      }
      bar.update(percent, { status: statusOf(progress, noun) });
    } else if (Date.now() - lastLine >= LINE_INTERVAL) {
      lastLine = Date.now();
      printNotice(`${statusOf(progress, noun)}, ${percent}%`);
    }
  };
  const notify = (message: string): void => {
    hideBar();
    printNotice(message);
  };
  return { update, notify, finish };
}
