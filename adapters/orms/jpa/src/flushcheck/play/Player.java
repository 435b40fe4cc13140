package flushcheck.play;

import com.google.gson.JsonElement;
import flushcheck.jdbc.ConnectionPool;
import flushcheck.model.Accessor;
import flushcheck.model.Model;
import flushcheck.model.ProviderFailure;
import flushcheck.model.Slot;
import flushcheck.protocol.Mapping;
import flushcheck.protocol.Reply.Failure;
import flushcheck.protocol.Reply.Observation;
import flushcheck.protocol.Step;
import flushcheck.protocol.WorkerFault;
import flushcheck.unit.Unit;
import jakarta.persistence.EntityManager;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Plays one case, which may take several requests. */
public final class Player {
  private final Names names = new Names();
  private final Containers containers = new Containers();
  private final Unit unit;
  private final Model model;
  private final Edits edits;
  private final Context context;

  /** `failure` is null if every step was played. */
  public record Outcome(Failure failure, List<Observation> sightings) {}

  public Player(Unit unit, ConnectionPool pool) {
    this.unit = unit;
    model = new Model(unit);
    edits = new Edits(model, names, containers);
    context = new Context(unit.factory(), unit.provider(), pool);
  }

  public Outcome play(List<Step> steps) {
    List<Observation> sightings = new ArrayList<>();
    for (int index = 0; index < steps.size(); index++) {
      try {
        perform(steps.get(index), new Observer(model, names, context, index, sightings::add));
      } catch (ProviderFailure failure) {
        context.abandon();
        return new Outcome(Failures.classify(index, failure.getCause()), sightings);
      }
    }
    return new Outcome(null, sightings);
  }

  public void abandon() {
    context.abandon();
  }

  private void perform(Step step, Observer observer) {
    if (step.op() == null) {
      throw new WorkerFault("A step has an unknown op");
    }
    if (step.op() != Step.Op.REOPEN) {
      context.begin();
    }
    actionOf(step, observer).run();
  }

  /** A switch expression, so that the compiler reports an op that has no action. */
  private Runnable actionOf(Step step, Observer observer) {
    String object = step.object();
    String property = step.property();
    return switch (step.op()) {
      case NEW -> () -> edits.create(step);
      case PERSIST -> () -> context.run(EntityManager::persist, names.get(object));
      case REMOVE, SOFT_REMOVE -> () -> context.run(EntityManager::remove, names.get(object));
      case MERGE -> () -> names.bind(object, context.merge(names.get(object)));
      case DETACH -> () -> context.run(EntityManager::detach, names.get(object));
      case REFRESH -> () -> context.run(EntityManager::refresh, names.get(object));
      case LOCK -> () -> context.lock(names.get(object), step.mode());
      case INTERFERE -> () -> context.interfere(step.sql());
      case LOAD -> step.only() == null ? () -> load(step, observer) : () -> loadPart(step);
      case REFERENCE -> () -> names.bind(object, context.reference(classOf(step), keyOf(step)));
      case QUERY -> () -> query(step, observer);
      case ALIAS -> () -> names.bind(step.as(), names.get(object));
      case INSPECT -> new Inspection(model, observer, object)::report;
      case SET ->
          step.byKey()
              ? () -> setByKey(step)
              : () -> edits.set(object, property, Step.textOf(step.value()));
      case MUTATE -> () -> edits.mutate(step);
      case EMBED -> () -> edits.embed(step);
      case INSERT, UPDATE, UPSERT, DELETE -> () -> writeDirectly(step, observer);
      case ADD -> () -> edits.add(step);
      case DROP -> () -> edits.members(object, property).drop(step.member());
      case EDIT -> () -> edits.members(object, property).edit(step.member(), step.to());
      case CLEAR -> () -> edits.members(object, property).clear();
      case REPLACE -> () -> edits.members(object, property).replace(step.members());
      case ASSIGN -> () -> edits.assign(step);
      case SHARE -> () -> edits.share(step);
      case ITERATE -> () -> edits.iterate(step);
      case FLUSH -> step.implicit() ? context::commit : () -> context.flush(step.commit());
      case ROLLBACK -> context::rollback;
      case REOPEN -> context::close;
    };
  }

  /** The write has a transaction of its own, which the context's locks must not block. */
  private void writeDirectly(Step step, Observer observer) {
    context.commit();
    if (unit.provider().hasStatelessSession()) {
      new StatelessWrite(model, step).perform(unit.factory(), observer);
    } else {
      new BulkWrite(model, step).perform(unit.factory());
    }
    context.begin();
    context.flush(true);
  }

  private void load(Step step, Observer observer) {
    Object root = context.find(classOf(step), keyOf(step));
    names.bind(step.object(), root);
    if (step.readOnly()) {
      context.run(unit.provider()::makeReadOnly, root);
    }
    if (step.refresh()) {
      context.run(EntityManager::refresh, root);
    }
    new Walk(observer, containers, step).from(root);
  }

  private void loadPart(Step step) {
    Mapping.Entity entity = model.named(step.entity());
    List<String> wanted = new ArrayList<>(List.of(Mapping.LABEL));
    if (entity.hasVersion()) {
      wanted.add(Mapping.VERSION);
    }
    step.only().forEach(name -> wanted.add(entity.attribute(name).field()));
    Map<String, Class<?>> fields = new LinkedHashMap<>();
    for (String field : wanted) {
      fields.put(field, Accessor.of(classOf(step), field).getter().getDeclaringClass());
    }
    names.bind(step.object(), context.findPart(classOf(step), keyOf(step), fields));
  }

  private void setByKey(Step step) {
    Slot slot = model.slot(names.get(step.object()), step.property());
    Step.Row target = step.target();
    Object key = target == null ? null : keyOf(target.object(), target.entity(), target.key());
    model.accessor(slot.holder(), slot.property().keyField()).set(slot.holder(), key);
  }

  private void query(Step step, Observer observer) {
    String jpql = Jpql.listing(model, unit.provider(), step.entity(), step.with());
    new Walk(observer, containers, step).fromResults(context.query(jpql));
  }

  private Class<?> classOf(Step step) {
    return model.classOf(model.named(step.entity()));
  }

  private Object keyOf(Step step) {
    return keyOf(step.object(), step.entity(), step.key());
  }

  /** A step has no key for a row that is not committed. The named object then knows it. */
  private Object keyOf(String object, String entity, JsonElement key) {
    Keys keys = new Keys(model);
    List<Object> given = Keys.valuesOf(key);
    List<Object> values = given.isEmpty() ? keys.valuesIn(names.get(object)) : given;
    return keys.primaryKey(model.named(entity), values);
  }
}
