package flushcheck.play;

import com.google.gson.JsonElement;
import flushcheck.model.Model;
import flushcheck.model.ProviderFailure;
import flushcheck.model.Slot;
import flushcheck.protocol.Mapping;
import flushcheck.protocol.Mapping.Attribute;
import flushcheck.protocol.Mapping.Container;
import flushcheck.protocol.Mapping.Shape;
import flushcheck.protocol.Step;
import flushcheck.protocol.WorkerFault;
import jakarta.persistence.PersistenceException;
import java.util.Collection;
import java.util.List;

/** The steps that change objects and call no EntityManager. */
record Edits(Model model, Names names, Containers containers) {
  void create(Step step) {
    String name = step.object();
    names.bind(name, create(step.entity(), name, Keys.valuesOf(step.key())));
    if (step.values() != null) {
      step.values().forEach((property, value) -> initialize(name, property, value));
    }
  }

  Object create(String entity, String label, List<Object> key) {
    Object object = model.create(model.named(entity).className());
    new Keys(model).assign(object, key);
    model.accessor(object, Mapping.LABEL).set(object, label);
    return object;
  }

  void set(String name, String property, String value) {
    Slot slot = model.slot(names.get(name), property);
    Shape shape = slot.property().shape();
    if (shape == Shape.TO_MANY || shape == Shape.VALUES) {
      throw new WorkerFault(name + "." + property + " is a collection");
    }
    slot.set(valueFor(slot.property(), value));
  }

  /** The new value is complete before the object gets it. */
  void embed(Step step) {
    Object object = names.get(step.object());
    Slot slot = model.slot(object, step.property());
    if (step.values() == null) {
      slot.set(null);
      return;
    }
    Object embedded = Model.create(slot.type());
    int depth = slot.property().fields().size();
    step.values()
        .forEach(
            (name, value) -> {
              Attribute part = model.typeOf(slot.holder()).attribute(name);
              Slot.of(embedded, slot.type(), part, depth).set(valueFor(part, Step.textOf(value)));
            });
    slot.set(embedded);
  }

  void mutate(Step step) {
    Slot slot = model.slot(names.get(step.object()), step.property());
    Object held = slot.get();
    if (held == null) {
      // The harness edits only a value that was stored or assigned.
      throw new ProviderFailure(
          new PersistenceException("The provider left " + step.property() + " null"));
    }
    new Mutation(new FieldValues(model, slot.property()), step.at(), step.value()).applyTo(held);
  }

  private Object valueFor(Attribute property, String text) {
    return property.shape() == Shape.TO_ONE && text != null
        ? model.asTarget(property, names.get(text))
        : new FieldValues(model, property).parse(text);
  }

  Members members(String name, String property) {
    Slot slot = collection(name, property);
    return membersOf(slot.property(), containers.editable(slot));
  }

  void add(Step step) {
    Members members = members(step.object(), step.property());
    if (step.unchecked() && members instanceof EntityMembers entities) {
      entities.addUnchecked(step.member());
    } else {
      members.add(step.member());
    }
  }

  void assign(Step step) {
    Slot slot = collection(step.object(), step.property());
    if (step.members() == null) {
      containers.install(slot, null);
      return;
    }
    Container kind = slot.property().container();
    Object container = Containers.empty(kind);
    step.members().forEach(membersOf(slot.property(), container)::add);
    containers.install(
        slot, step.unmodifiable() ? Containers.unmodifiable(kind, container) : container);
  }

  void share(Step step) {
    Object container = containers.held(collection(step.from(), step.fromProperty()));
    containers.install(collection(step.object(), step.property()), container);
  }

  void iterate(Step step) {
    if (step.each() == Step.Each.DROP) {
      members(step.object(), step.property()).dropEach();
      return;
    }
    Slot slot = collection(step.object(), step.property());
    String back = slot.property().back();
    Collection<Object> members = Containers.asCollection(containers.editable(slot));
    // No provider keeps both sides in step, so this does what a model's own setter does.
    ProviderFailure.loop(
        members,
        member -> {
          model.slot(member, back).set(null);
          ProviderFailure.run(() -> members.remove(member));
        });
  }

  void initialize(String name, String property, JsonElement value) {
    if (value.isJsonArray()) {
      value.getAsJsonArray().forEach(member -> members(name, property).add(member.getAsString()));
    } else {
      set(name, property, Step.textOf(value));
    }
  }

  private Members membersOf(Attribute property, Object container) {
    if (property.shape() == Shape.TO_MANY) {
      return new EntityMembers(model, names, property, Containers.asCollection(container));
    }
    Elements elements = new Elements(model, property);
    return property.container() == Container.MAP
        ? MapMembers.of(elements, container)
        : new ValueMembers(elements, Containers.asCollection(container));
  }

  private Slot collection(String name, String property) {
    Slot slot = model.slot(names.get(name), property);
    Shape shape = slot.property().shape();
    if (shape != Shape.TO_MANY && shape != Shape.VALUES) {
      throw new WorkerFault(name + "." + property + " is no collection");
    }
    return slot;
  }
}
