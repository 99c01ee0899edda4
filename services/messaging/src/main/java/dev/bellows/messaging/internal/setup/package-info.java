/**
 * Checks and prepares a cluster for the roles that use it.
 *
 * <p>Kafka's producers cannot be kept from making a deleted topic anew, with defaults under which
 * jobs expire. So clients and ingest check the topics of graphs and chunks every second while they
 * submit, and take no job while either is unsafe. That is why writers need DescribeConfigs. Mending
 * never changes a setting that a topic has itself, nor the retention of a public topic.
 *
 * <p>Only {@code doctor} checks replication, the compaction deadline and the partitions of the
 * monitor's topics.
 */
package dev.bellows.messaging.internal.setup;
