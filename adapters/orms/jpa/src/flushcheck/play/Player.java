package flushcheck.play;

import flushcheck.jdbc.ConnectionPool;
import flushcheck.model.Model;
import flushcheck.model.ProviderFailure;
import flushcheck.protocol.Reply.Failure;
import flushcheck.protocol.Reply.Observation;
import flushcheck.protocol.Step;
import flushcheck.protocol.WorkerFault;
import flushcheck.unit.Unit;
import jakarta.persistence.EntityManager;
import java.util.ArrayList;
import java.util.List;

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
    context = new Context(unit.factory(), pool);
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
      case REMOVE -> () -> context.run(EntityManager::remove, names.get(object));
      case MERGE -> () -> names.bind(object, context.merge(names.get(object)));
      case DETACH -> () -> context.run(EntityManager::detach, names.get(object));
      case REFRESH -> () -> context.run(EntityManager::refresh, names.get(object));
      case LOAD -> () -> load(step, observer);
      case REFERENCE -> () -> names.bind(object, context.reference(classOf(step), keyOf(step)));
      case QUERY -> () -> query(step, observer);
      case ALIAS -> () -> names.bind(step.as(), names.get(object));
      case INSPECT -> new Inspection(model, observer, object)::report;
      case SET -> () -> edits.set(object, property, Step.textOf(step.value()));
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
      case FLUSH -> () -> context.flush(step.commit());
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
    new Walk(observer, containers, step).from(root);
  }

  private void query(Step step, Observer observer) {
    String jpql = Jpql.listing(model, unit.provider(), step.entity(), step.with());
    new Walk(observer, containers, step).fromResults(context.query(jpql));
  }

  private Class<?> classOf(Step step) {
    return model.classOf(model.named(step.entity()));
  }

  /** A step has no key for a row that is not committed. The named object then knows it. */
  private Object keyOf(Step step) {
    Keys keys = new Keys(model);
    List<Object> given = Keys.valuesOf(step.key());
    List<Object> values = given.isEmpty() ? keys.valuesIn(names.get(step.object())) : given;
    return keys.primaryKey(model.named(step.entity()), values);
  }
}
