/** Takes the present time out of an ORM's log, so that a run's results do not depend on when it was made. */
const DAY_MS = 86_400_000;

const TIME = /\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:?\d\d)?|\b\d{13}\b/g;

export function withoutClock(line: string): string {
  return line.replace(TIME, (time) => {
    const millis = /^\d+$/.test(time) ? Number(time) : Date.parse(time.slice(0, 10));
    return Math.abs(millis - Date.now()) < 2 * DAY_MS ? 'now' : time;
  });
}
