package dev.bellows.ingest.internal;

import dev.bellows.core.io.ReadOptions;
import dev.bellows.schemas.JobSettings;

/** How a file is to be read, and what its job is to do. */
public record Intake(ReadOptions reading, JobSettings settings) {}
