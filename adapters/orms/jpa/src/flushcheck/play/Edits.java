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
import java.util.Collection;

/** The steps that change objects and call no EntityManager. */
record Edits(Model model, Names names, Containers containers) {
  void create(Step step) {
    String name = step.object();
    Object object = model.create(model.named(step.entity()).className());
    new Keys(model).assign(object, Keys.valuesOf(step.key()));
    model.accessor(object, Mapping.LABEL).set(object, name);
    names.bind(name, object);
    step.values().forEach((property, value) -> initialize(name, property, value));
  }

  void set(String name, String property, String value) {
    Slot slot = model.slot(names.get(name), property);
    Shape shape = slot.property().shape();
    if (shape == Shape.TO_MANY || shape == Shape.VALUES) {
      throw new WorkerFault(name + "." + property + " is a collection");
    }
    boolean isName = shape == Shape.TO_ONE && value != null;
    slot.set(isName ? model.asTarget(slot.property(), names.get(value)) : value);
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

  private void initialize(String name, String property, JsonElement value) {
    if (value.isJsonArray()) {
      value.getAsJsonArray().forEach(member -> members(name, property).add(member.getAsString()));
    } else {
      set(name, property, value.isJsonNull() ? null : value.getAsString());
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
