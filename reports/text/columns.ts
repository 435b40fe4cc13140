import stringWidth from 'string-width';

/** Lines up cells in columns, two spaces apart. Numbers go to the right. */
export function columns(rows: (string | number)[][]): string[] {
  const widths: number[] = [];
  const numeric = new Set<number>();
  for (const [index, cell] of rows.flatMap((row) => [...row.entries()])) {
    widths[index] = Math.max(widths[index] ?? 0, stringWidth(String(cell)));
    if (typeof cell === 'number') numeric.add(index);
  }
  return rows.map((row) =>
    row
      .map((cell, index) => {
        const gap = ' '.repeat((widths[index] ?? 0) - stringWidth(String(cell)));
        return numeric.has(index) ? gap + cell : cell + gap;
      })
      .join('  ')
      .trimEnd(),
  );
}
