/**
 * The zone in which workers run. It is behind UTC by an odd amount, so that a mistaken zone changes both times and
 * dates, and it has no daylight saving, so that every time of day exists.
 */
export const WORKER_ZONE = { name: 'Pacific/Marquesas', offsetMs: -9.5 * 3_600_000 };
