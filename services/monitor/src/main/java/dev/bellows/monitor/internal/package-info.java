/**
 * Folds the events of each job into one status. Each record is stripped of its payload and sent to
 * its job's partition. There every part of the state is a maximum, so late, repeated and reordered
 * events give the same status. The store is in memory, and is restored from its changelog. Each
 * commit writes one status for each job that has changed.
 *
 * <ul>
 *   <li>Events that come before their job's record count once it is there, and are dropped if it
 *       never comes.
 *   <li>A solution that comes before the last snapshot ends the job at once, and a later status
 *       brings the snapshot.
 *   <li>A record that cannot be decoded is logged and skipped. A job whose own record is unreadable
 *       is still listed, with its failure.
 *   <li>While the registry is away, the monitor waits and skips nothing.
 *   <li>Silence is timed by the monitor's own clock, and counts only once the group has committed
 *       every event from before its end. So no job turns silent while the monitor is replaying,
 *       behind or cut off.
 *   <li>The history leaves out what a dead worker had reached beyond the present kernel, and a
 *       bound that a set has disproved.
 * </ul>
 */
package dev.bellows.monitor.internal;
