package dev.bellows.embedded.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class EmbeddedRegistryTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final HttpClient HTTP = HttpClient.newHttpClient();
  private static final String FIRST =
      "{'type':'record','name':'R','fields':[{'name':'a','type':'int'}]}";

  private EmbeddedRegistry registry;

  @BeforeEach
  void start() throws IOException {
    registry = EmbeddedRegistry.start(0);
  }

  @AfterEach
  void stop() {
    registry.close();
  }

  @Test
  void aSchemaKeepsItsIdAcrossCallsAndSubjects() throws Exception {
    int id = post("/subjects/s/versions", FIRST).get("id").asInt();

    assertThat(post("/subjects/s/versions", FIRST.replace(",", " , ")).get("version").asInt())
        .isEqualTo(1);
    assertThat(post("/subjects/t/versions", FIRST).get("id").asInt()).isEqualTo(id);
    assertThat(post("/subjects/s?normalize=false", FIRST).get("id").asInt()).isEqualTo(id);
    assertThat(get("/schemas/ids/" + id).get("schema").asText())
        .isEqualTo(FIRST.replace('\'', '"'));
    assertThat(get("/subjects")).hasToString("[\"s\",\"t\"]");
  }

  @Test
  void aNewVersionMustBeAbleToReadTheLast() throws Exception {
    post("/subjects/s/versions", FIRST);

    assertThat(
            errorCode(
                post("/subjects/s/versions", FIRST.replace("]", ",{'name':'b','type':'int'}]"))))
        .isEqualTo(409);
    post("/subjects/s/versions", FIRST.replace("]", ",{'name':'b','type':'int','default':0}]"));
    assertThat(get("/subjects/s/versions")).hasToString("[1,2]");
    assertThat(get("/subjects/s/versions/latest").get("schema").asText()).contains("default");
  }

  @Test
  void refusalsCarryConfluentsErrorCodes() throws Exception {
    post("/subjects/s/versions", FIRST);

    assertThat(errorCode(get("/schemas/ids/7"))).isEqualTo(40403);
    assertThat(errorCode(post("/subjects/s", "'int'"))).isEqualTo(40403);
    assertThat(errorCode(post("/subjects/none", FIRST))).isEqualTo(40401);
    assertThat(errorCode(get("/subjects/s/versions/2"))).isEqualTo(40402);
    assertThat(errorCode(post("/subjects/s/versions", "{'type':"))).isEqualTo(42201);
    assertThat(
            errorCode(
                send(
                    request("/subjects/s/versions")
                        .header("Content-Type", "text/plain")
                        .POST(HttpRequest.BodyPublishers.ofString("{}")))))
        .isEqualTo(415);
  }

  private static int errorCode(JsonNode answer) {
    return answer.path("error_code").asInt();
  }

  private JsonNode get(String path) throws Exception {
    return send(request(path));
  }

  private JsonNode post(String path, String schema) throws Exception {
    String body = JSON.writeValueAsString(Map.of("schema", schema.replace('\'', '"')));
    return send(
        request(path)
            .header("Content-Type", "application/vnd.schemaregistry.v1+json")
            .POST(HttpRequest.BodyPublishers.ofString(body)));
  }

  private HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(URI.create(registry.url() + path));
  }

  private static JsonNode send(HttpRequest.Builder request) throws Exception {
    HttpResponse<String> response =
        HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
    JsonNode answer = JSON.readTree(response.body());
    assertThat(answer.path("error_code").asText("200"))
        .startsWith(Integer.toString(response.statusCode()));
    return answer;
  }
}
