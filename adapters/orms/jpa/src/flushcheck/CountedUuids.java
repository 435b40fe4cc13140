package flushcheck;

import java.nio.ByteBuffer;
import java.security.Provider;
import java.security.SecureRandom;
import java.security.SecureRandomSpi;
import java.security.Security;
import java.util.UUID;
import java.util.function.Supplier;

/**
 * Makes `UUID.randomUUID` count while steps are played, since the order of keys can decide that of
 * rows and statements. Providers thus keep their own generators.
 */
public final class CountedUuids extends SecureRandomSpi {
  private static final long serialVersionUID = 1L;

  /** Becomes the variant digit 9, clear of the keys of given rows, where it is 8. */
  private static final long VARIANT = 0x1000_0000_0000_0000L;

  private final SecureRandom random = new SecureRandom();
  private boolean counting;
  private long made;

  private CountedUuids() {}

  /** UUID keeps the first source that it gets. No other user of randomness ever sees this one. */
  public static CountedUuids install() {
    CountedUuids uuids = new CountedUuids();
    Provider offer = new Offer(uuids);
    Security.insertProviderAt(offer, 1);
    try {
      UUID.randomUUID();
    } finally {
      Security.removeProvider(offer.getName());
    }
    return uuids;
  }

  public void restart() {
    made = 0;
  }

  public <T> T during(Supplier<T> play) {
    counting = true;
    try {
      return play.get();
    } finally {
      counting = false;
    }
  }

  @Override
  protected void engineNextBytes(byte[] bytes) {
    if (counting) {
      made++;
      ByteBuffer.wrap(bytes).putLong(0).putLong(VARIANT | made);
    } else {
      random.nextBytes(bytes);
    }
  }

  @Override
  protected void engineSetSeed(byte[] seed) {
    random.setSeed(seed);
  }

  @Override
  protected byte[] engineGenerateSeed(int length) {
    return random.generateSeed(length);
  }

  private static final class Offer extends Provider {
    private static final long serialVersionUID = 1L;

    Offer(CountedUuids uuids) {
      super("CountedUuids", "1", "Repeatable UUIDs");
      putService(
          new Service(this, "SecureRandom", getName(), CountedUuids.class.getName(), null, null) {
            @Override
            public Object newInstance(Object parameter) {
              return uuids;
            }
          });
    }
  }
}
