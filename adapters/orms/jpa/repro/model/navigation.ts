/** Look-ups in a layout. */
import { InputError } from '../../../../../input/input-error.js';
import type {
  CollectionLayout,
  EndLayout,
  EntityLayout,
  Layout,
  RelationLayout,
} from '../../../../../scenario/layout.js';

/** A relation as one of its navigable ends sees it. */
export interface Association extends EndLayout {
  property: string;
  relation: RelationLayout;
  owning: boolean;
  many: boolean;
  far: EndLayout;
}

/** `entity` declares it. A field has neither an association nor values. */
export interface Property {
  entity: string;
  association?: Association;
  values?: CollectionLayout;
}

export class Navigation {
  readonly associations: Association[];

  constructor(readonly layout: Layout) {
    this.associations = layout.relations.flatMap((relation) => {
      const { owner, inverse, kind } = relation;
      const { property } = inverse;
      const own = { ...owner, relation, owning: true, many: kind.endsWith('many'), far: inverse };
      if (property === null) return [own];
      return [
        own,
        { ...inverse, property, relation, owning: false, many: kind.startsWith('many'), far: owner },
      ];
    });
  }

  entity(name: string): EntityLayout {
    return this.layout.entities.find((entity) => entity.name === name) ?? missing(`entity ${name}`);
  }

  /** The entity and its bases, the root last. */
  lineage(name: string): string[] {
    const { base } = this.entity(name);
    return [name, ...(base === null ? [] : this.lineage(base))];
  }

  root(name: string): EntityLayout {
    return this.entity(this.lineage(name).at(-1) ?? name);
  }

  isA(name: string, base: string): boolean {
    return this.lineage(name).includes(base);
  }

  /** One that the entity declares or inherits. */
  property(name: string, property: string): Property {
    for (const entity of this.lineage(name)) {
      const { fields, collections } = this.entity(entity);
      const association = this.associations.find((end) => end.entity === entity && end.property === property);
      const values = collections.find((collection) => collection.name === property);
      if (association || values || fields.some((field) => field.name === property))
        return { entity, association, values };
    }
    return missing(`property ${name}.${property}`);
  }

  association(name: string, property: string): Association {
    return this.property(name, property).association ?? missing(`relation ${name}.${property}`);
  }
}

function missing(what: string): never {
  throw new InputError(`the mapping has no ${JSON.stringify(what)}`);
}
