package dev.bellows.messaging.internal.job;

import dev.bellows.core.io.GraphFile;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * What a job is made of, beside its settings.
 *
 * @param name user text
 * @param initial an independent set to go on from
 */
public record JobInput(String name, GraphFile file, @Nullable BitSet initial) {}
