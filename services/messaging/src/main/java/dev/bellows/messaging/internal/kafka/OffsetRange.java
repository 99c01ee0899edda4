package dev.bellows.messaging.internal.kafka;

import org.apache.kafka.common.TopicPartition;

/** The offsets from {@code first} to {@code last}, both included. */
public record OffsetRange(TopicPartition partition, long first, long last) {}
