/**
 * The worker that solves kernels, and lifts and checks the sets.
 *
 * <p>It also publishes the snapshots after the final kernel. An idle reducer could, but the bridge
 * finds those kernels anyway, knows when a proof is near, and needs no free worker. A bridge that
 * takes over starts from the final kernel, and publishes once it has passed the best snapshot.
 *
 * <p>Outside answers are lifted by a loop of their own, in the order of their partition, so they
 * never wait for a solver. A set is published only if it is heavier, or is as heavy and ends its
 * solver's search. A tighter bound or the end of the job repeats the best set with the news. A
 * bound keeps the name of its source, so a proof can name another solver than the set does.
 *
 * <p>On a spread job, the first claim of a part in the topic holds. A component is not split if its
 * proof is out of reach, or if it has moved to a smaller kernel. A split's bound is the largest of
 * its parts', and a part without an outcome keeps the bound that it started with.
 */
package dev.bellows.bridge.internal;
