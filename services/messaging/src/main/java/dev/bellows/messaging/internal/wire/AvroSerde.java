package dev.bellows.messaging.internal.wire;

import dev.bellows.core.BadInputException;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.JobFacts;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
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

  private final Map<Integer, SpecificDatumReader<Object>> readers = new ConcurrentHashMap<>();
  private final RegistryClient registry;

  /** Creates a serde for the registry that {@code schema.registry.url} names. */
  public AvroSerde(Map<String, ?> config) {
    registry = new RegistryClient(config);
  }

  /** Lets generated records be built with their defaults before there is any serde. */
  public static void trustSchemas() {
    // Calling this has run the static block.
  }

  @Override
  public byte[] serialize(String topic, Object value) {
    Schema schema = ((SpecificRecord) value).getSchema();
    try {
      int id = registry.register(topic + "-value", schema);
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
    if (data.length < HEADER_BYTES || data[0] != MAGIC) {
      throw new SerializationException("it is not in Confluent's wire format");
    }
    try {
      return reader(ByteBuffer.wrap(data).getInt(1))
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
  private SpecificDatumReader<Object> reader(int id) throws IOException {
    SpecificDatumReader<Object> reader = readers.get(id);
    if (reader == null) {
      Schema written = registry.schema(id);
      Schema own =
          Stream.concat(Topic.ALL.stream().map(Topic::schema), Stream.of(JobFacts.getClassSchema()))
              .filter(schema -> schema.getFullName().equals(written.getFullName()))
              .findAny()
              .orElseThrow(
                  () ->
                      new BadInputException(
                          "its schema " + written.getFullName() + " is not one of Bellows"));
      reader = new SpecificDatumReader<>(written, own);
      readers.put(id, reader);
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
