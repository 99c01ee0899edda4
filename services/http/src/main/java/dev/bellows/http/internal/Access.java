package dev.bellows.http.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import java.net.InetSocketAddress;
import java.security.MessageDigest;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Where a service listens, and whose requests it takes. */
public final class Access {
  private static final Pattern LOOPBACK_HOST =
      Pattern.compile("(?i)(localhost|127(\\.\\d{1,3}){3}|\\[::1\\])(:\\d+)?");

  private final InetSocketAddress address;
  private final @Nullable String token;
  private final @Nullable String readToken;

  public Access(String host, int port, @Nullable String token) {
    this(host, port, token, null);
  }

  /**
   * Binds nothing. Refuses an address off loopback unless there is a token.
   *
   * @param readToken admits only requests that change nothing
   */
  public Access(String host, int port, @Nullable String token, @Nullable String readToken) {
    address = new InetSocketAddress(host, port);
    this.token = stripped(token);
    this.readToken = stripped(readToken);
    if (this.token != null && this.token.equals(this.readToken)) {
      throw new IllegalArgumentException("http-read-token must differ from http-token");
    }
    if (address.isUnresolved()) {
      throw new IllegalArgumentException("cannot listen on " + host + ": no such address");
    }
    if (this.token == null && this.readToken == null && !address.getAddress().isLoopbackAddress()) {
      throw new IllegalArgumentException(
          "HTTP on "
              + host
              + " is open to other machines, so it needs a token: set BELLOWS_HTTP_TOKEN or http-token");
    }
  }

  private static @Nullable String stripped(@Nullable String token) {
    return token == null || token.isBlank() ? null : token.strip();
  }

  public InetSocketAddress address() {
    return address;
  }

  void check(String method, Headers headers) throws HttpRefusal {
    if (token != null || readToken != null) {
      // A browser adds this header for no other origin without our consent, which we never give.
      String given = Objects.requireNonNullElse(headers.getFirst("Authorization"), "");
      boolean reads = carries(given, readToken);
      if (reads && !method.equals("GET")) {
        throw new HttpRefusal(403, "this token may only read");
      }
      if (!reads && !carries(given, token)) {
        throw new HttpRefusal(401, "send the token as 'Authorization: Bearer TOKEN'");
      }
      return;
    }
    // A page whose own name has been pointed at 127.0.0.1 has the same origin, but not this host.
    String host = headers.getFirst("Host");
    if (host == null || !LOOPBACK_HOST.matcher(host).matches()) {
      throw new HttpRefusal(
          403, "without a token, the Host must be localhost or a loopback address");
    }
    String origin = headers.getFirst("Origin");
    if (origin != null && !origin.equalsIgnoreCase("http://" + host)) {
      throw new HttpRefusal(403, "requests from a page of another origin are refused");
    }
  }

  private static boolean carries(String header, @Nullable String token) {
    String scheme = "Bearer ";
    return token != null
        && header.regionMatches(true, 0, scheme, 0, scheme.length())
        && MessageDigest.isEqual(
            header.substring(scheme.length()).getBytes(UTF_8), token.getBytes(UTF_8));
  }
}
