/** Progress on stderr: a bar on a terminal, and a plain line now and then anywhere else. */

import { SingleBar } from 'cli-progress';
import { accountOf } from '../oracle/sameness/account.js';
import { causeKey } from '../oracle/sameness/cause.js';
import { titleOf } from '../reports/defects/title.js';
import type { Finding } from '../reports/results/format.js';
import { printable } from '../reports/text/finding.js';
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

/** Gives each cause a line as soon as it shows. The summary may word it better, once its simplest form is known. */
export function announcer(notify: Display['notify']): (finding: Finding, target: Progress['target']) => void {
  const told = new Set<string>();
  return (finding, { orm }) => {
    if (finding.flaky || finding.baseline === 'known') return;
    const account = accountOf(finding);
    const title = titleOf(account);
    const keys = [causeKey(account), title].map((key) => `${orm.name} ${key}`);
    if (!keys.some((key) => told.has(key))) notify(printable(`found in ${orm.name}: ${title}`));
    for (const key of keys) told.add(key);
  };
}
