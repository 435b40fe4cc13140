/** The calls that write at once, as ../direct-writes.ts makes them. */

import { indent } from '../../../../base/text.js';
import type { Classes } from '../../../repro/node/classes.js';
import type { Script } from '../../../repro/node/script.js';
import { Code, call, literal } from '../../../repro/node/source.js';
import type { ValueEdits } from '../../../repro/node/value-edits.js';
import type { PlanStepOf } from '../../../repro/plan.js';
import { nested } from '../../../worker/node/values/embedded.js';
import type { DirectRow, DirectWorkerStep } from '../../../worker/protocol.js';
import type { Options } from '../api.js';
import { conflictColumns, conflictPaths, overwrittenColumns } from '../conflicts.js';
import { criteriaOf, keyProperties, linkProperties } from '../keys.js';
import type { Flushes } from './flushes.js';
import type { Memory } from './memory.js';
import type { Reads } from './reads.js';

export class DirectWrites {
  constructor(
    private readonly classes: Classes,
    private readonly script: Script,
    private readonly memory: Memory,
    private readonly edits: ValueEdits,
    private readonly reads: Reads,
    private readonly flushes: Flushes,
  ) {}

  write(step: DirectWorkerStep): void {
    const { classes, script, flushes } = this;
    const type = classes.identifier(step.entity);
    flushes.open();
    switch (step.op) {
      case 'insert':
        this.insert(step);
        break;
      case 'update': {
        const updates = step.rows.map((row) => {
          const changes = literal(nested(classes, step.entity, this.changes(row)));
          return `${call('await manager.update', type, this.criteria(step.entity, [row]), changes)};`;
        });
        if (updates.length === 1) script.add(...updates);
        else flushes.together(updates);
        break;
      }
      case 'upsert':
        script.add(this.upsert(step));
        break;
      case 'delete':
        script.add(`${call('await manager.delete', type, this.criteria(step.entity, step.rows))};`);
    }
  }

  private insert({ entity, rows, objects, returning }: PlanStepOf<'insert'>): void {
    const given = rows.map((row) => (objects ? this.object(row) : this.data(row)));
    const insert = call('await manager.insert', this.classes.identifier(entity), literal(given));
    const result = this.script.result('inserted', insert);
    for (const [index, { object }] of returning ? rows.entries() : [])
      this.memory.returnedKeys.set(object, () => `${result()}.identifiers[${index}]?.id`);
  }

  private upsert(step: PlanStepOf<'upsert'>): string {
    const { classes } = this;
    const { entity, keep, where } = step;
    const [type, rows] = [classes.identifier(entity), literal(step.rows.map((row) => this.data(row)))];
    if (!keep && !where)
      return `${call('await manager.upsert', type, rows, literal(conflictPaths(classes, step)))};`;
    const overwriting = [
      overwrittenColumns(classes, step),
      conflictColumns(classes, step),
      { overwriteCondition: { where } },
    ];
    const onConflict = keep ? 'orIgnore()' : call('orUpdate', ...overwriting.map(literal));
    const chain = [
      'createQueryBuilder()',
      'insert()',
      `into(${type})`,
      `values(${rows})`,
      onConflict,
      'execute()',
    ];
    return `await manager\n${indent(chain.map((link) => `.${link}`).join('\n'))};`;
  }

  private changes({ entity, values, links }: DirectRow): Record<string, Code> {
    const fields = Object.entries(values).map(([name, value]) => [
      name,
      this.edits.source(entity, name, value),
    ]);
    const targets = Object.entries(links).map(([name, [target]]) => [
      name,
      target
        ? new Code(
            literal(
              linkProperties(
                this.classes.association(entity, name),
                this.classes.named(target.entity),
                () => this.reads.keyOf(target),
                target.referenced,
              ),
            ),
          )
        : this.edits.source(entity, name, null),
    ]);
    return Object.fromEntries([...fields, ...targets]);
  }

  private data(row: DirectRow): Options {
    const shape = this.classes.named(row.entity);
    // A derived key is not in the plan where one of its targets has a generated key.
    const derived = shape.derivedFrom.flatMap((name) => row.links[name] ?? []);
    const key =
      row.key === null ? derived.flatMap((target) => this.reads.keyOf(target)) : this.reads.keyOf(row);
    return {
      ...keyProperties(shape, key),
      label: row.object,
      ...nested(this.classes, row.entity, this.changes(row)),
    };
  }

  private object(row: DirectRow): Code {
    const [data, parts] = [this.data(row), this.changes(row)];
    for (const name of Object.keys(parts)) {
      const [outermost = name] = this.classes.placeOf(row.entity, name);
      if (outermost !== name)
        data[outermost] = this.edits.embedded(row.entity, [outermost], (part) => parts[part]);
    }
    return new Code(`Object.assign(new ${this.classes.identifier(row.entity)}(), ${literal(data)})`);
  }

  private criteria(entity: string, rows: DirectRow[]): string {
    const keys = rows.map((row) => this.reads.keyOf(row));
    return literal(criteriaOf(this.classes.named(entity), keys));
  }
}
