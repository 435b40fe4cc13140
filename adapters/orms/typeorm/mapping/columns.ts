/** Keys and fields as decorated properties. */

import type { Property } from '../../../../scenario/ends.js';
import type { FieldLayout, KeyColumn } from '../../../../scenario/layout.js';
import { GENERATED_SUFFIX } from '../../../../scenario/supplied.js';
import { quoted, readableLiteral } from '../../../repro/given-sql.js';
import type { Classes } from '../../../repro/node/classes.js';
import { block, Code, literal } from '../../../repro/node/source.js';
import { ValueSource } from '../../../repro/node/values.js';
import { columnsOf, type Shape } from '../../../worker/node/shapes.js';
import type { Dialect } from '../../../worker/protocol.js';
import type { Options } from '../api.js';
import { columnTypeOf, nativeOf } from '../column-types.js';
import type { ClassMember, Decorate } from './class-source.js';

const TRANSFORMER = new Code('wrapperTransformer');

const STAMPS = { created: 'CreateDateColumn', updated: 'UpdateDateColumn', deleted: 'DeleteDateColumn' };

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
    private readonly classes: Classes,
    private readonly decorate: Decorate,
    private readonly dialect: Dialect,
  ) {
    this.values = valueSourceFor(classes, dialect);
  }

  field(entity: string, field: FieldLayout): ClassMember {
    const { name, column, required, unique, deferred, insertable, updatable, stamp } = field;
    const options = {
      ...columnTypeOf(field, this.dialect),
      name: column === name ? undefined : column,
      nullable: !required || undefined,
      unique: (unique && !deferred) || undefined,
      select: field.lazy ? false : undefined,
      insert: insertable,
      update: updatable,
      transformer: field.type === 'converted' ? TRANSFORMER : undefined,
      ...this.supplied(entity, field),
    };
    return {
      name,
      type: `${this.values.typeOf(field)}${required || field.type === 'json' ? '' : ' | null'}`,
      decorators: [this.decorate(stamp ? STAMPS[stamp] : 'Column', literal(options))],
    };
  }

  /** The plain property for the column of a to-one, if it has one. */
  keyField(end: Property): ClassMember[] {
    const { keyField, required } = end.relation;
    const [key] = this.classes.named(end.opposite.entity).keyColumns;
    if (!keyField || !key || end.side !== 'owner') return [];
    const options = { ...this.keyType(key.type), name: columnsOf(end)[0], nullable: !required || undefined };
    const relation = [...(end.path ?? []), end.property].join('.');
    return [
      {
        name: keyField.name,
        type: `${this.values.typeOf({ type: key.type === 'uuid' ? 'text' : key.type })}${required ? '' : ' | null'}`,
        decorators: [
          // A column with `update: false` would close the relation too.
          keyField.access === 'writable'
            ? this.decorate('Column', literal(options))
            : this.decorate('RelationId', literal(relation)),
        ],
      },
    ];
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
    const options = this.keyType(type);
    return decorate('PrimaryColumn', literal(options.transformer ? options : options.type));
  }

  private keyType(type: KeyColumn['type']): Options {
    if (type === 'converted') return { type: 'varchar', transformer: TRANSFORMER };
    const isNative = type === 'integer' || (type === 'uuid' && this.dialect === 'postgres');
    return { type: isNative ? type : 'varchar' };
  }

  private supplied(entity: string, { default: initial, generatedFrom, stamp }: FieldLayout): Options {
    const { dialect } = this;
    // MySQL wants the precision of the default that TypeORM gives a stamp.
    if (stamp) return { precision: undefined };
    if (generatedFrom) {
      const parts = [
        quoted(dialect, this.classes.field(entity, generatedFrom).column),
        `'${GENERATED_SUFFIX}'`,
      ];
      const concatenates = dialect === 'mariadb' || dialect === 'mysql';
      return {
        generatedType: 'STORED',
        asExpression: concatenates ? `concat(${parts.join(', ')})` : parts.join(' || '),
      };
    }
    if (initial === undefined || /^[\w ]*$/.test(initial)) return { default: initial };
    // TypeORM puts a default between quotes as it is.
    return { default: new Code(`() => ${literal(readableLiteral(dialect, { type: 'text' }, initial))}`) };
  }
}
