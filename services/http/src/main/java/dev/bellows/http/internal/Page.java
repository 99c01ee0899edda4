package dev.bellows.http.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The part of a list of jobs that a request asks for: by default, all of it.
 *
 * @param batch the only batch whose jobs are listed
 * @param after the last job of the page before
 */
public record Page(@Nullable String batch, @Nullable String after, int limit) {
  public static Page of(Request request) throws HttpRefusal {
    String limit = last(request, "limit");
    if (limit != null && !limit.matches("[1-9]\\d{0,8}")) {
      throw new HttpRefusal(400, "limit is a whole number from 1");
    }
    return new Page(
        last(request, "batch"),
        last(request, "after"),
        limit == null ? Integer.MAX_VALUE : Integer.parseInt(limit));
  }

  private static @Nullable String last(Request request, String name) {
    List<String> values = request.query().get(name);
    return values == null ? null : values.get(values.size() - 1);
  }

  /** Tells the client where the list goes on. */
  public void link(Request request, String lastJob) {
    request.answerHeader(
        "Link",
        "<?limit="
            + limit
            + "&after="
            + URLEncoder.encode(lastJob, UTF_8)
            + (batch == null ? "" : "&batch=" + URLEncoder.encode(batch, UTF_8))
            + ">; rel=\"next\"");
  }
}
