/** Keys and fields as decorated properties. */

import type { FieldLayout, KeyColumn } from '../../../../scenario/layout.js';
import type { Classes } from '../../../repro/node/classes.js';
import { block, Code, literal } from '../../../repro/node/source.js';
import { ValueSource } from '../../../repro/node/values.js';
import type { Shape } from '../../../worker/node/shapes.js';
import type { Dialect } from '../../../worker/protocol.js';
import { columnTypeOf, nativeOf } from '../column-types.js';
import type { ClassMember, Decorate } from './class-source.js';

const TRANSFORMER = new Code('wrapperTransformer');

export function valueSourceFor(classes: Classes, dialect: Dialect): ValueSource {
  return new ValueSource(classes, (field) => nativeOf(field, dialect));
}

/** TypeORM calls a transformer for null and undefined too. */
export function transformerSource({ valueClass }: Classes, isTyped: boolean): string {
  const [value, text] = [valueClass, 'string'].map((type) => (isTyped ? `?: ${type} | null` : ''));
  return block(
    `const ${TRANSFORMER.text} =`,
    [
      `to: (value${value}) => value && \`<\${value.text}>\`,`,
      `from: (text${text}) => text && new ${valueClass}(text.slice(1, -1)),`,
    ],
    ';',
  );
}

export class Columns {
  private readonly values: ValueSource;

  constructor(
    classes: Classes,
    private readonly decorate: Decorate,
    private readonly dialect: Dialect,
  ) {
    this.values = valueSourceFor(classes, dialect);
  }

  field(field: FieldLayout): ClassMember {
    const { name, column, required, unique, deferred, insertable, updatable } = field;
    const options = {
      ...columnTypeOf(field, this.dialect),
      name: column === name ? undefined : column,
      nullable: !required || undefined,
      unique: (unique && !deferred) || undefined,
      insert: insertable,
      update: updatable,
      transformer: field.type === 'converted' ? TRANSFORMER : undefined,
    };
    return {
      name,
      type: `${this.values.typeOf(field)}${required || field.type === 'json' ? '' : ' | null'}`,
      decorators: [this.decorate('Column', literal(options))],
    };
  }

  /** Those that the harness adds to the root of a hierarchy. */
  ofRoot({ key, keyColumns, version }: Shape): ClassMember[] {
    const { decorate } = this;
    const versionColumn = (): ClassMember => ({
      name: 'version',
      type: 'number',
      decorators: [decorate('VersionColumn', literal({ type: 'integer' }))],
    });
    return [
      ...keyColumns.map(({ name, type }) => ({
        name,
        type: this.values.typeOf({ type: type === 'uuid' ? 'text' : type }),
        decorators: [this.primary(key, type)],
      })),
      // Not nullable: `save()` sets undefined nullable columns to null on the object, and a reference would lose its label.
      { name: 'label', type: 'string', decorators: [decorate('Column', "'varchar'")] },
      ...(version ? [versionColumn()] : []),
    ];
  }

  /** A relation cannot be primary. A derived key is primary columns on which its relations join. */
  private primary(key: Shape['key'], type: KeyColumn['type']): string {
    const { decorate } = this;
    if (key === 'generated') return decorate('PrimaryGeneratedColumn');
    if (key === 'uuid') return decorate('PrimaryGeneratedColumn', "'uuid'");
    if (type === 'converted')
      return decorate('PrimaryColumn', literal({ type: 'varchar', transformer: TRANSFORMER }));
    const isNative = type === 'integer' || (type === 'uuid' && this.dialect === 'postgres');
    return decorate('PrimaryColumn', literal(isNative ? type : 'varchar'));
  }
}
