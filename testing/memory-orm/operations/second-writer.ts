/** The other program that writes to the database. The ORM knows nothing of it. */
import type { StepOf } from '../../../scenario/format.js';
import { DISCRIMINATOR, LABEL, VERSION } from '../../../scenario/layout.js';
import type { StoredRow } from '../../../scenario/storage/schema.js';
import type { Context } from '../context.js';
import { select } from '../database/writes.js';
import { fieldOf } from '../model.js';

export function interfere({ engine, model }: Context, { row: label, values }: StepOf<'interfere'>): void {
  const where = { [LABEL]: label };
  for (const root of model.roots()) {
    const { table } = root;
    const [row] = select(engine.rows, table, where);
    if (!row) continue;
    if (!values) {
      engine.execute({ kind: 'delete', table, where });
      continue;
    }
    const type = root.inheritance ? model.type(String(row[DISCRIMINATOR])) : root;
    const cells: StoredRow = {};
    for (const [name, value] of Object.entries(values)) cells[fieldOf(type, name).column] = value;
    if (root.version) cells[VERSION] = Number(row[VERSION]) + 1;
    engine.execute({ kind: 'update', table, where, values: cells });
  }
}
