/** Each direct write as the call that ../direct-writes.ts makes for it. */

import type { Classes } from '../../../repro/node/classes.js';
import type { Scope } from '../../../repro/node/scope.js';
import { resultsName, type Script } from '../../../repro/node/script.js';
import { Code, call, literal, optionsIfAny } from '../../../repro/node/source.js';
import type { ValueEdits } from '../../../repro/node/value-edits.js';
import type { PlanStepOf } from '../../../repro/plan.js';
import { nested } from '../../../worker/node/values/embedded.js';
import type { DirectRow, DirectWorkerStep } from '../../../worker/protocol.js';
import type { Options } from '../api.js';
import { tupleOf } from '../keys.js';
import { discriminator, upsertOptions } from '../row-data.js';
import type { Reads } from './reads.js';

interface Writing {
  classes: Classes;
  script: Script;
  scope: Scope;
  variables: Reads;
  edits: ValueEdits;
  /** The key and the harness's columns of a row that is to be made. */
  ownColumns(row: Pick<DirectRow, 'object' | 'entity' | 'key'>): Options;
}

export class DirectWrites {
  constructor(private readonly writing: Writing) {}

  write(step: DirectWorkerStep): void {
    const { classes, script, variables } = this.writing;
    const type = classes.identifier(step.entity);
    switch (step.op) {
      case 'insert':
        this.insert(step);
        break;
      case 'upsert':
        this.upsert(step);
        break;
      case 'update':
        for (const row of step.rows)
          script.add(
            `await ${call('em.nativeUpdate', type, variables.primary(row), literal(this.data(row)))};`,
          );
        break;
      case 'delete':
        script.add(
          `await ${call('em.nativeDelete', type, oneOrMany(step.rows.map((row) => new Code(variables.primary(row)))))};`,
        );
    }
  }

  private insert({ entity, rows, objects }: PlanStepOf<'insert'>): void {
    const { classes, script, variables } = this.writing;
    const data = this.given(rows, objects);
    const isMany = rows.length > 1;
    const insert = call(`await em.insert${isMany ? 'Many' : ''}`, classes.identifier(entity), data);
    const keys = script.result(isMany ? 'keys' : 'key', insert);
    for (const [index, { object }] of rows.entries())
      variables.returnedKeys.set(object, () => (isMany ? `${keys()}[${index}]` : keys()));
  }

  private upsert(step: PlanStepOf<'upsert'>): void {
    const { classes, script, variables } = this.writing;
    const { entity, rows } = step;
    const isMany = rows.length > 1;
    const upsert = call(
      `await em.upsert${isMany ? 'Many' : ''}`,
      classes.identifier(entity),
      this.given(rows, step.objects),
      optionsIfAny(upsertOptions(step, classes.named(entity))),
    );
    const result = script.result(isMany ? resultsName(entity) : (rows[0]?.object ?? ''), upsert);
    for (const [index, { object }] of rows.entries()) {
      const variable = isMany ? script.lazy(object, () => `${result()}[${index}]`) : result;
      variables.bind(object, { variable, entity, origin: 'row' });
    }
  }

  private given(rows: DirectRow[], objects: boolean | undefined): string {
    return oneOrMany(rows.map((row) => (objects ? this.object(row) : this.wholeRow(row))));
  }

  private data(row: DirectRow): Options {
    return nested(
      this.writing.classes,
      row.entity,
      this.flat(row, (_, key, referenced) => (referenced ? literal(Object.values(referenced)[0]) : key)),
    );
  }

  private wholeRow(row: DirectRow): Code {
    const { classes, ownColumns } = this.writing;
    const shape = classes.named(row.entity);
    const data = literal({ ...ownColumns(row), ...discriminator(shape), ...this.data(row) });
    // MikroORM adds the discriminator by itself, so the class does not declare it.
    return new Code(shape.inheritance === 'single-table' ? `${data} as never` : data);
  }

  private object(row: DirectRow): Code {
    const { classes, scope, edits } = this.writing;
    const flat = this.flat(row, (type, key, referenced) => {
      const target = call(scope.imported('rel'), type, key);
      return referenced ? call('Object.assign', target, literal(referenced)) : target;
    });
    const given = this.writing.ownColumns(row);
    for (const [property, value] of Object.entries(flat)) {
      const [outermost] = classes.embeddingOf(row.entity, property);
      given[outermost ?? property] = outermost
        ? edits.embedded(row.entity, [outermost], (part) => flat[part])
        : value;
    }
    return new Code(`Object.assign(new ${classes.identifier(row.entity)}(), ${literal(given)})`);
  }

  private flat(
    { entity, values, links }: DirectRow,
    link: (type: string, key: string, referenced?: Options) => string,
  ): Record<string, Code> {
    const { classes, variables, edits } = this.writing;
    const fields = Object.entries(values).map(([name, value]) => [name, edits.source(entity, name, value)]);
    const linked = Object.entries(links).map(([property, rows]) => {
      const { many, relation } = classes.association(entity, property);
      const field = relation.references?.field;
      const targets = rows.map((row) => {
        const key = tupleOf(classes, classes.named(row.entity), variables.keyParts(row));
        return new Code(
          link(classes.identifier(row.entity), literal(key), field ? { [field]: row.referenced } : undefined),
        );
      });
      if (many) return [property, new Code(literal(targets))];
      return [property, targets[0] ?? edits.source(entity, property, null)];
    });
    return Object.fromEntries([...fields, ...linked]);
  }
}

function oneOrMany(items: unknown[]): string {
  return literal(items.length > 1 ? items : items[0]);
}
