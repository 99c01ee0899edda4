package dev.bellows.messaging.internal.payload;

import dev.bellows.schemas.Chunk;
import dev.bellows.schemas.GraphPart;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.zip.CRC32;

/** The checksum that ChunkRange.avsc defines. */
final class ChunkChecksum {
  private final CRC32 crc = new CRC32();

  void add(Chunk chunk) {
    if (chunk.getData() != null) {
      crc.update(chunk.getData().duplicate());
    }
    GraphPart part = chunk.getGraph() == null ? chunk.getRows() : chunk.getGraph();
    if (part != null) {
      ByteBuffer bytes =
          ByteBuffer.allocate(
              Long.BYTES * part.getWeights().size()
                  + Integer.BYTES * (part.getDegrees().size() + part.getNeighbors().size()));
      part.getWeights().forEach(bytes::putLong);
      part.getDegrees().forEach(bytes::putInt);
      part.getNeighbors().forEach(bytes::putInt);
      crc.update(bytes.flip());
    }
  }

  String hex() {
    return HexFormat.of().toHexDigits((int) crc.getValue());
  }
}
