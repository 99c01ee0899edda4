package dev.bellows.messaging.testing;

import static dev.bellows.messaging.testing.Fixtures.eventually;

import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicListing;
import org.apache.kafka.common.Uuid;

/**
 * What an operator does to topics. The controller answers before the broker has heard of a change,
 * so each method also waits for the broker.
 */
public final class ByHand {
  private ByHand() {}

  /** Makes a topic of one partition. */
  public static void createTopic(Admin admin, String name, Map<String, String> settings)
      throws ExecutionException, InterruptedException {
    NewTopic topic = new NewTopic(name, 1, (short) 1).configs(settings);
    Uuid id = admin.createTopics(List.of(topic)).topicId(name).get();
    eventually(() -> ids(admin, List.of(name)), List.of(id)::equals);
  }

  /** Deletes topics, which a running client may have made anew by the time that this returns. */
  public static void deleteTopics(Admin admin, Collection<String> names)
      throws ExecutionException, InterruptedException {
    List<Uuid> old = eventually(() -> ids(admin, names), ids -> ids.size() == names.size());
    admin.deleteTopics(names).all().get();
    eventually(() -> ids(admin, names), ids -> Collections.disjoint(ids, old));
  }

  private static List<Uuid> ids(Admin admin, Collection<String> names)
      throws ExecutionException, InterruptedException {
    return admin.listTopics().listings().get().stream()
        .filter(topic -> names.contains(topic.name()))
        .map(TopicListing::topicId)
        .toList();
  }
}
