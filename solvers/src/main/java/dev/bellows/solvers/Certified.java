package dev.bellows.solvers;

/**
 * An answer whose upper bound is that of its certificate.
 *
 * @param answer the answer
 * @param bytes the length of the certificate
 * @param capped whether a part of the proof was left out for its size, so that the bound is weaker
 *     than the search has found
 */
public record Certified(Answer answer, long bytes, boolean capped) {}
