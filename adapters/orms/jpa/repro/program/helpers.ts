/** The private methods that a test may call. It gets only those that it does. */
import { EARLIER, GIVEN_STAMP, NOW } from '../../../../../scenario/supplied.js';
import { calls } from '../../java/syntax.js';

const HELPERS: Record<string, string> = {
  pick: `/** The first member with this text, or null. Reading the texts loads every member. */
private static <T> T pick(Collection<T> members, Function<T, String> text, String wanted) {
  int index = texts(members, text).indexOf(wanted);
  return index < 0 ? null : new ArrayList<>(members).get(index);
}`,
  texts: `private static <T> List<String> texts(Collection<T> members, Function<T, String> text) {
  List<String> texts = new ArrayList<>();
  if (members != null) {
    for (T member : new ArrayList<>(members)) {
      texts.add(member == null ? "null" : Objects.toString(text.apply(member), "?"));
    }
  }
  return texts;
}`,
  entries: `private static <T> List<String> entries(Map<String, T> map, Function<T, String> text) {
  List<String> entries = new ArrayList<>();
  if (map != null) {
    map.forEach((key, value) -> entries.add(key + "=" + (value == null ? null : text.apply(value))));
  }
  return entries;
}`,
  listOf: `private static <T> List<T> listOf(T value) {
  return value == null ? List.of() : List.of(value);
}`,
  mapOf: `private static <T> Map<String, T> mapOf(List<Map.Entry<String, T>> entries) {
  Map<String, T> map = new LinkedHashMap<>();
  entries.forEach(entry -> map.put(entry.getKey(), entry.getValue()));
  return map;
}`,
  found: `private static <T> T found(T entity) {
  if (entity == null) {
    throw new EntityNotFoundException("The EntityManager returned null");
  }
  return entity;
}`,
  available: `/** OpenJPA leaves null in a collection that was not loaded before its owner was detached. */
private static <T> T available(T collection) {
  if (collection == null) {
    throw new PersistenceException("The collection was left null");
  }
  return collection;
}`,
  narrow: `/** A proxy of a base type must be unwrapped to reach the subtype. */
private static <T> T narrow(Object entity, Class<T> type) {
  return type.cast(type.isInstance(entity) ? entity : Hibernate.unproxy(entity));
}`,
  heldIn: `/** The entity as the collection holds it, which may be a proxy where it is none, or the reverse. */
private static <T> T heldIn(Collection<T> members, T entity) {
  for (T member : new ArrayList<>(members)) {
    if (behind(member) == behind(entity)) {
      return member;
    }
  }
  return entity;
}

private static Object behind(Object entity) {
  return Hibernate.isInitialized(entity) ? Hibernate.unproxy(entity) : entity;
}`,
  json: `private static JsonNode json(String text) {
  try {
    return new ObjectMapper().readTree(text);
  } catch (IOException failure) {
    throw new UncheckedIOException(failure);
  }
}`,
  putMember: `private static <T> void putMember(List<T> list, int index, T member) {
  if (index < list.size()) {
    list.set(index, member);
  } else {
    list.add(member);
  }
}`,
  putNode: `private static void putNode(ArrayNode list, int index, JsonNode member) {
  if (index < list.size()) {
    list.set(index, member);
  } else {
    list.add(member);
  }
}`,
  unpadded: `private static BigDecimal unpadded(BigDecimal number) {
  return number == null ? null : number.stripTrailingZeros();
}`,
  age: `/** Whether a stamp is still that of the given rows. */
private static String age(Instant stamp) {
  if (stamp == null) {
    return null;
  }
  int order = stamp.compareTo(Instant.parse("${GIVEN_STAMP}"));
  return order == 0 ? "${EARLIER}" : order > 0 ? "${NOW}" : stamp.toString();
}`,
  secondWriter: `/** Plain SQL in the provider's transaction, of which the provider knows nothing. */
private static void secondWriter(Connection connection, String sql) {
  try (Statement statement = connection.createStatement()) {
    statement.executeUpdate(sql);
  } catch (SQLException failure) {
    throw new IllegalStateException(sql, failure);
  }
}`,
  inStatelessSession: `private static void inStatelessSession(Consumer<StatelessSession> work) {
  try (StatelessSession session = factory.unwrap(SessionFactory.class).openStatelessSession()) {
    session.beginTransaction();
    try {
      work.accept(session);
      session.getTransaction().commit();
    } finally {
      if (session.getTransaction().isActive()) {
        session.getTransaction().rollback();
      }
    }
  }
}`,
  inNewContext: `private static void inNewContext(Consumer<EntityManager> work) {
  EntityManager session = factory.createEntityManager();
  try {
    session.getTransaction().begin();
    work.accept(session);
    session.getTransaction().commit();
  } finally {
    if (session.getTransaction().isActive()) {
      session.getTransaction().rollback();
    }
    session.close();
  }
}`,
  assertSameItems: `private static void assertSameItems(Collection<?> expected, Collection<?> actual, String message) {
  Comparator<Object> byText = Comparator.comparing(Object::toString);
  assertEquals(
      expected.stream().sorted(byText).toList(), actual.stream().sorted(byText).toList(), message);
}`,
  isRefusal: `/** A broken constraint or a deliberate exception, and neither invalid SQL nor a crash. */
private static boolean isRefusal(Throwable thrown) {
  boolean crashed = false;
  for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
    if (cause instanceof SQLException sql) {
      return Database.isConstraintViolation(sql);
    }
    crashed |=
        cause instanceof NullPointerException
            || cause instanceof ClassCastException
            || cause instanceof ConcurrentModificationException
            || cause instanceof IndexOutOfBoundsException
            || cause instanceof NoSuchElementException
            || cause instanceof ArithmeticException
            || cause instanceof ArrayStoreException
            || cause instanceof NegativeArraySizeException
            || cause.getClass().getName().matches(".*(Assertion|InternalException|StackOverflow).*");
  }
  return !crashed;
}`,
};

/** A helper calls only those after it. */
export function helpersFor(body: string): string[] {
  const needed: string[] = [];
  for (const [name, text] of Object.entries(HELPERS))
    if ([body, ...needed].some((source) => calls(source, name))) needed.push(text);
  return needed;
}
