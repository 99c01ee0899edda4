package dev.bellows.messaging.internal.wire;

import dev.bellows.core.BadInputException;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serializer;

/** The serde of values: that of Bellows, unless the client properties name other classes. */
public final class SerdeChoice {
  public static final String SERIALIZER = "value.serializer";
  public static final String DESERIALIZER = "value.deserializer";

  /** A folder of jars in which to look for those classes. */
  public static final String JARS = "bellows.serde.jars";

  private final Map<String, Object> config;
  private final RegistryClient registry;
  private final AvroSerde own;
  private final ClassLoader loader;

  public SerdeChoice(Map<String, Object> properties, RegistryClient registry) throws IOException {
    this.registry = registry;
    // Made in any case, since it tells Avro to trust the generated classes.
    own = new AvroSerde(registry);
    config = new HashMap<>(properties);
    // With these, Confluent's serde returns generated records and registers the same schemas.
    config.putIfAbsent("specific.avro.reader", "true");
    config.putIfAbsent("avro.remove.java.properties", "true");
    Object jars = config.get(JARS);
    loader = jars == null ? getClass().getClassLoader() : loaderOf(Path.of(jars.toString()));
  }

  // Bus gives it generated records only.
  @SuppressWarnings("unchecked")
  public Serializer<Object> serializer() throws IOException {
    if (!config.containsKey(SERIALIZER)) {
      return own;
    }
    Serializer<Object> named = (Serializer<Object>) create(SERIALIZER, Serializer.class);
    configure(() -> named.configure(config, false));
    return (topic, value) -> {
      try {
        return blameOutage(() -> named.serialize(topic, value));
      } catch (SerializationException e) {
        // Bellows writes whole records only, so the fault lies with the serde or its registry.
        throw blameSerde("the serializer refuses a record for " + topic, e);
      }
    };
  }

  public Deserializer<Object> deserializer() throws IOException {
    if (!config.containsKey(DESERIALIZER)) {
      return own;
    }
    Deserializer<?> named = (Deserializer<?>) create(DESERIALIZER, Deserializer.class);
    configure(() -> named.configure(config, false));
    return (topic, data) -> {
      try {
        return blameOutage(() -> named.deserialize(topic, data));
      } catch (SerializationException e) {
        throw isOutage(e) || isBad(topic, data)
            ? e
            : blameSerde("the deserializer refuses a sound record of " + topic, e);
      }
    };
  }

  /**
   * A second opinion, since a serde may be throttled or misconfigured while the registry is well.
   */
  private boolean isBad(String topic, byte[] data) {
    try {
      var unused = own.deserialize(topic, data);
      return false;
    } catch (SerializationException e) {
      if (isOutage(e)) {
        throw e;
      }
      return true;
    }
  }

  private static SerializationException blameSerde(String refusal, SerializationException e) {
    return isOutage(e)
        ? e
        : new SerializationException(
            e.getMessage(), new MisconfiguredException(refusal + ": " + e.getMessage(), e));
  }

  private static boolean isOutage(SerializationException e) {
    return e.getCause() instanceof UnavailableException;
  }

  /** Serdes look up their own plug-ins through the thread's class loader. */
  private void configure(Runnable step) {
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    thread.setContextClassLoader(loader);
    try {
      step.run();
    } finally {
      thread.setContextClassLoader(before);
    }
  }

  /**
   * Another serde's exception does not tell a bad record from an absent registry, so ask. A
   * registry that answers may have come back just now, so try once more after that.
   */
  private <T> T blameOutage(Supplier<T> step) {
    for (boolean again = false; ; again = true) {
      try {
        return step.get();
      } catch (RuntimeException failure) {
        try {
          registry.pingNow();
        } catch (IOException outage) {
          throw new SerializationException(outage.getMessage(), outage);
        }
        if (again) {
          throw new SerializationException(failure.getMessage(), failure);
        }
      }
    }
  }

  private Object create(String property, Class<?> kind) throws BadInputException {
    String name = String.valueOf(config.get(property));
    try {
      return Class.forName(name, true, loader).asSubclass(kind).getConstructor().newInstance();
    } catch (ReflectiveOperationException | ClassCastException | LinkageError e) {
      throw new BadInputException("cannot use " + name + " as a " + kind.getName() + ": " + e, e);
    }
  }

  private static ClassLoader loaderOf(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      throw new BadInputException(folder + ": no such folder of jars");
    }
    List<URL> jars = new ArrayList<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path jar : files.filter(file -> file.toString().endsWith(".jar")).sorted().toList()) {
        jars.add(jar.toUri().toURL());
      }
    }
    return new URLClassLoader(jars.toArray(URL[]::new), SerdeChoice.class.getClassLoader());
  }
}
