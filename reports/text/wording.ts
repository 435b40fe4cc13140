import { joined } from '../../base/text.js';
import type { AnswerCount } from '../results/format.js';

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** `a, b and c` */
export function listed(items: string[]): string {
  return joined([items.slice(0, -1).join(', '), items.at(-1)], ' and ');
}

export function clipped(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}

/** A case's name as words. The kinds of relation keep their hyphens. */
export function spaced(name: string): string {
  return name.replace(/(?:one|many)-to-(?:one|many)|-/g, (part) => (part === '-' ? ' ' : part));
}

export function answerText({
  question,
  answer,
  losesData,
  dependsOn,
}: Omit<AnswerCount, 'messages' | 'cases'>): string {
  return joined([
    `${question}: ${answer}`,
    losesData && '(loses data)',
    dependsOn && `(depends on ${dependsOn})`,
  ]);
}
