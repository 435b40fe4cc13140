import { Lane } from './lane.js';
import type { Target } from './target.js';

/** The lanes of one target. Tasks get a lane in the order in which they asked. */
export class Pool {
  private readonly idle: Lane[];
  private readonly waiting: ((lane: Lane) => void)[] = [];

  private constructor(readonly lanes: [Lane, ...Lane[]]) {
    this.idle = [...lanes];
  }

  static async open(target: Target, size: number): Promise<Pool> {
    const outcomes = await Promise.allSettled(Array.from({ length: size }, () => Lane.open(target)));
    const [first, ...rest] = outcomes.flatMap((outcome) =>
      outcome.status === 'fulfilled' ? [outcome.value] : [],
    );
    const failed = outcomes.find((outcome) => outcome.status === 'rejected');
    const pool = first && new Pool([first, ...rest]);
    if (pool && !failed) return pool;
    await pool?.close();
    throw failed?.reason;
  }

  /** Why a lane has lost its database, which ends the use of the target. */
  get outage(): string | undefined {
    return this.lanes.find((lane) => lane.outage)?.outage;
  }

  async use<T>(task: (lane: Lane) => Promise<T>): Promise<T> {
    const lane = this.idle.pop() ?? (await this.turn());
    try {
      return await task(lane);
    } finally {
      this.release(lane);
    }
  }

  /** Tasks that an exception has left behind end first, at once, so that none starts a worker that nobody stops. */
  async close(): Promise<void> {
    for (const lane of this.lanes) lane.outage ??= 'the run has ended';
    const lanes = await Promise.all(this.lanes.map(() => this.idle.pop() ?? this.turn()));
    await Promise.all(lanes.map((lane) => lane.close()));
    for (const lane of lanes) this.release(lane);
  }

  private turn(): Promise<Lane> {
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  private release(lane: Lane): void {
    const next = this.waiting.shift();
    if (next) next(lane);
    else this.idle.push(lane);
  }
}
