package flushcheck.unit;

import flushcheck.protocol.Mapping;
import flushcheck.provider.Provider;
import jakarta.persistence.EntityManagerFactory;

/** A mapping that the provider has accepted. */
public record Unit(
    Mapping mapping,
    ClassLoader loader,
    EntityManagerFactory factory,
    Provider provider,
    CollectionNotes notes) {}
