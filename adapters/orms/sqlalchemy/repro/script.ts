/** The test's lines so far, and what is known of its variables after them. */

import { text } from '../python/syntax.js';
import type { Subject } from './subject.js';

export class Script {
  private lines: string[] = [];
  private readonly bound = new Set<string>();
  /** The names whose variable surely holds the object that the Session would give for their row. */
  private readonly current = new Set<string>();
  private readonly hasCopies: boolean;

  constructor(readonly subject: Subject) {
    this.hasCopies = subject.plan.steps.some(({ op }) => op === 'alias');
  }

  write(...lines: string[]): void {
    this.lines.push(...lines);
  }

  /** The lines since the last call. */
  take(): string[] {
    const { lines } = this;
    this.lines = [];
    return lines;
  }

  /** The variable that the next line assigns. */
  bind(name: string): string {
    this.bound.add(name);
    if (!this.hasCopies) this.current.add(name);
    return this.subject.variable(name);
  }

  /** A name has no variable yet where the play failed or hung before the load that would have reached it. */
  read(name: string): string {
    if (!this.bound.has(name)) {
      const entity = this.subject.className(this.subject.entityOf(name));
      this.write(
        `${this.bind(name)} = session.scalars(select(${entity}).filter_by(label=${text(name)})).unique().one()`,
      );
    }
    return this.subject.variable(name);
  }

  /** `a.cups` */
  property(object: string, property: string): string {
    return `${this.read(object)}.${this.subject.attribute(property)}`;
  }

  isCurrent(name: string): boolean {
    return this.current.has(name);
  }

  /** After a step from which on a row may have another object. */
  doubtAll(): void {
    this.current.clear();
  }
}
