package flushcheck.unit;

import flushcheck.protocol.Causes;
import flushcheck.protocol.Mapping;
import flushcheck.protocol.Mapping.Entity;
import flushcheck.protocol.WorkerFault;
import flushcheck.provider.Api;
import flushcheck.provider.Enhancement;
import flushcheck.provider.Provider;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.spi.PersistenceProvider;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import javax.sql.DataSource;

/** Turns mappings into persistence units. Shrinking returns to recent ones, so a few stay open. */
public final class Units {
  private static final int OPEN_UNITS = 8;
  private static final int COMPILED_MAPPINGS = 64;

  private final Provider provider;
  private final Map<String, String> defaults;
  private final Map<String, String> settings;
  private final DataSource dataSource;
  private final EntityCompiler compiler = new EntityCompiler();
  private final BoundedCache<Map<String, String>, Map<String, byte[]>> compiled =
      new BoundedCache<>(COMPILED_MAPPINGS, classes -> {});
  private final BoundedCache<Mapping, Unit> open;
  private int created;

  /** A mapping's properties override the `defaults`, and the user's `settings` override both. */
  public Units(
      Provider provider,
      Map<String, String> defaults,
      Map<String, String> settings,
      DataSource dataSource) {
    this.provider = provider;
    this.defaults = defaults;
    this.settings = settings;
    // A setting that is no boolean is refused at the start.
    provider.enhancements(propertiesWith(Map.of()));
    this.dataSource = dataSource;
    this.open = new BoundedCache<>(provider.keepsUnitsApart() ? OPEN_UNITS : 1, this::close);
  }

  /** Also makes the unit's loader the thread's, which is where providers look for classes. */
  public Unit open(Mapping mapping) {
    Unit unit = open.get(mapping, this::create);
    Thread.currentThread().setContextClassLoader(unit.loader());
    return unit;
  }

  private Unit create(Mapping mapping) {
    Thread.currentThread().setContextClassLoader(Units.class.getClassLoader());
    EntityLoader loader = new EntityLoader(compiled.get(mapping.sources(), compiler::compile));
    Map<String, String> properties = propertiesWith(mapping.properties());
    List<Enhancement> enhancements = provider.enhancements(properties);
    Properties unitProperties = new Properties();
    unitProperties.putAll(properties);
    // EclipseLink hands out the unit that it already has under a name.
    created++;
    String name = "unit" + created;
    UnitInfo info = new UnitInfo(name, mapping, loader, dataSource, unitProperties);

    Thread.currentThread().setContextClassLoader(loader);
    try {
      PersistenceProvider bootstrap =
          (PersistenceProvider) Api.of(mapping.provider()).type().getConstructor().newInstance();
      Map<String, Object> provided = new HashMap<>();
      if (mapping.validators() != null) {
        Api validators = new Api(loader.loadClass(mapping.validators()));
        provided.put("jakarta.persistence.validation.factory", validators.call(null, "create"));
      }
      EntityManagerFactory factory =
          bootstrap.createContainerEntityManagerFactory(info.proxy(), provided);
      // Providers that deploy lazily would otherwise refuse a mapping in the middle of a case.
      factory.createEntityManager().close();
      factory.getMetamodel();
      for (Entity entity : mapping.entities()) {
        Class<?> type = loader.loadClass(entity.className());
        enhancements.forEach(enhancement -> enhancement.verify(type));
      }
      CollectionNotes notes = new CollectionNotes(mapping.listenedRoles());
      if (notes.areWanted()) {
        provider.listen(factory, notes);
      }
      if (mapping.listeners() != null) {
        new Api(loader.loadClass(mapping.listeners())).call(null, "install", factory);
      }
      return new Unit(mapping, loader, factory, provider, notes);
    } catch (WorkerFault fault) {
      throw fault;
    } catch (RuntimeException | ReflectiveOperationException refusal) {
      throw new WorkerFault("The provider refused the mapping: " + Causes.root(refusal), refusal);
    }
  }

  private Map<String, String> propertiesWith(Map<String, String> ofMapping) {
    Map<String, String> properties = new HashMap<>(defaults);
    properties.putAll(ofMapping);
    properties.putAll(settings);
    return properties;
  }

  private void close(Unit unit) {
    Thread.currentThread().setContextClassLoader(unit.loader());
    unit.factory().close();
    provider.forget(unit.loader());
  }
}
