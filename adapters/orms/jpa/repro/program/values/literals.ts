/** Writes a field's value as Java. */
import type { ValueType } from '../../../../../../scenario/format.js';
import { arrayMembers, type Typed } from '../../../../../../scenario/types/canonical.js';
import { plain } from '../../../../../identifiers.js';
import { call, literal } from '../../../java/syntax.js';
import { javaType } from '../../../mapping/fields.js';
import type { Printing } from '../../../mapping/printing.js';

export function fieldLiteral(printing: Printing, { type, array }: Typed, text: string | null): string {
  if (text === null) return 'null';
  if (!array) return scalar(printing, type, text);
  const members = arrayMembers(text).map((member) => fieldLiteral(printing, { type }, member));
  // A lone null would be taken for the array of the arguments.
  if (members.join() === 'null') members[0] = `(${javaType(printing, type)}) null`;
  return `new ArrayList<>(${members.length > 0 ? call('Arrays.asList', members) : ''})`;
}

function scalar(printing: Printing, type: ValueType = 'text', text: string): string {
  const name = javaType(printing, type);
  switch (type) {
    case 'text':
      return literal(text);
    case 'integer':
      return String(Number(text));
    case 'bigint':
      return `${BigInt(text)}L`;
    case 'boolean':
      return String(text === 'true');
    case 'decimal':
      return `new BigDecimal(${literal(text)})`;
    case 'date':
    case 'timestamp':
    case 'instant':
      return `${name}.parse(${literal(text)})`;
    case 'enum':
      return `${name}.${plain(text)}`;
    case 'binary':
      return `HexFormat.of().parseHex(${literal(text)})`;
    case 'json':
      return `json(${literal(text)})`;
    case 'converted':
      return `${name}.of(${literal(text)})`;
  }
}
