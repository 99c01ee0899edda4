package dev.bellows.messaging.internal.wire;

import dev.bellows.core.BadInputException;
import dev.bellows.schemas.Job;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.ClassSecurityValidator;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serializer;

/**
 * Generated Avro records in Confluent's wire format: a zero byte, the schema id as four big-endian
 * bytes, then Avro binary. Subjects are named {@code TOPIC-value}. Thread-safe.
 */
public final class AvroSerde implements Serializer<Object>, Deserializer<Object> {
  private static final byte MAGIC = 0;
  private static final int HEADER_BYTES = 5;

  static {
    // Avro instantiates only classes that it has been told to trust.
    ClassSecurityValidator.setGlobal(
        ClassSecurityValidator.composite(
            ClassSecurityValidator.getGlobal(),
            type -> type.getPackageName().equals(Job.class.getPackageName())));
  }

  private final Map<Source, SpecificDatumReader<Object>> readers = new ConcurrentHashMap<>();
  private final RegistryClient registry;

  private record Source(String topic, int id) {}

  /** Creates a serde for the registry that {@code schema.registry.url} names. */
  public AvroSerde(Map<String, ?> config) {
    this(new RegistryClient(config));
  }

  AvroSerde(RegistryClient registry) {
    this.registry = registry;
  }

  /** Lets generated records be built with their defaults before there is any serde. */
  public static void trustSchemas() {
    // Calling this has run the static block.
  }

  /** Returns whether {@code data} names a schema, so that reading it depends on the registry. */
  public static boolean isFramed(byte[] data) {
    return data.length >= HEADER_BYTES && data[0] == MAGIC;
  }

  @Override
  public byte[] serialize(String topic, Object value) {
    Schema schema = ((SpecificRecord) value).getSchema();
    try {
      int id = registry.id(topic + "-value", schema);
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      out.write(ByteBuffer.allocate(HEADER_BYTES).put(MAGIC).putInt(id).array());
      BinaryEncoder encoder = EncoderFactory.get().binaryEncoder(out, null);
      new SpecificDatumWriter<Object>(schema).write(value, encoder);
      encoder.flush();
      return out.toByteArray();
    } catch (IOException e) {
      throw new SerializationException(e.getMessage(), e);
    }
  }

  @Override
  public Object deserialize(String topic, byte[] data) {
    if (!isFramed(data)) {
      throw new SerializationException("it is not in Confluent's wire format");
    }
    try {
      return reader(topic, ByteBuffer.wrap(data).getInt(1))
          .read(
              null,
              DecoderFactory.get()
                  .binaryDecoder(data, HEADER_BYTES, data.length - HEADER_BYTES, null));
    } catch (IOException | RuntimeException e) {
      throw new SerializationException(
          Objects.requireNonNullElse(e.getMessage(), "its Avro data is cut short or damaged"), e);
    }
  }

  /** Reads with this version's schema of the same name, so that older and newer writers work. */
  private SpecificDatumReader<Object> reader(String topic, int id) throws IOException {
    SpecificDatumReader<Object> reader = readers.get(new Source(topic, id));
    if (reader == null) {
      Schema written = registry.schema(id);
      // Bytes that are read with the schema of another topic can claim any amount of memory.
      Schema own =
          Topic.ALL.stream()
              .filter(known -> topic.endsWith(known.name()))
              .map(Topic::schema)
              .filter(schema -> schema.getFullName().equals(written.getFullName()))
              .findAny()
              .orElseThrow(
                  () ->
                      new BadInputException(
                          "its schema "
                              + id
                              + " is "
                              + written.getFullName()
                              + ", which is not that of the topic"));
      reader = new SpecificDatumReader<>(written, own);
      readers.put(new Source(topic, id), reader);
    }
    return reader;
  }

  @Override
  public void configure(Map<String, ?> config, boolean isKey) {
    // Both interfaces have a default; the constructor has done the work.
  }

  @Override
  public void close() {
    // Both interfaces have a default; no connection is held.
  }
}
