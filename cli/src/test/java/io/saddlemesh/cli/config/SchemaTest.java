package io.saddlemesh.cli.config;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SpecVersion;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.schema.CoreSchema;

/** Generates the JSON Schemas from the declarations, and keeps them true to the reader. */
class SchemaTest extends Fixture {
  private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
  private static final ObjectMapper JSON =
      JsonMapper.builder().enable(JsonReadFeature.ALLOW_SINGLE_QUOTES).build();
  private static final String REWRITE = "mvn -q -pl cli -am test -Dtest=SchemaTest -Drewrite";
  private static final String DRAFT = "http://json-schema.org/draft-07/schema#";
  private static final JsonSchemaFactory SCHEMAS =
      JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V7);

  @BeforeAll
  static void rewriteIfAsked() throws IOException {
    if (System.getProperty("rewrite") != null) {
      for (Map.Entry<String, String> file : generate().entrySet()) {
        Files.writeString(path(file.getKey()), file.getValue());
      }
    }
  }

  @Test
  void theFilesAreWhatTheDeclarationsGive() throws IOException {
    for (Map.Entry<String, String> file : generate().entrySet()) {
      assertThat(Files.readString(path(file.getKey())))
          .withFailMessage("%s is stale. Rewrite it with: %s", path(file.getKey()), REWRITE)
          .isEqualTo(file.getValue());
    }
  }

  /** The text of each schema, by its name. */
  private static Map<String, String> generate() throws IOException {
    ObjectNode common =
        JSON.createObjectNode()
            .put("$schema", DRAFT)
            .put("title", "Definitions shared by Saddlemesh's files");
    ObjectNode definitions = common.putObject("definitions");
    Map<String, ObjectNode> schemas = new LinkedHashMap<>(Map.of("common", common));
    for (FileKind kind : FileKind.values()) {
      String name = kind.name().toLowerCase(Locale.ROOT);
      ObjectNode body = parse(kind.parameters().schema());
      share(body, definitions, "common.schema.json");
      schemas.put(
          name,
          JSON.createObjectNode()
              .put("$schema", DRAFT)
              .put("title", "Saddlemesh " + name + " file")
              .setAll(body));
    }
    DefaultPrettyPrinter layout =
        new DefaultPrettyPrinter(
                Separators.createDefaultInstance()
                    .withObjectFieldValueSpacing(Separators.Spacing.AFTER))
            .withObjectIndenter(new DefaultIndenter("  ", "\n"));
    Map<String, String> texts = new LinkedHashMap<>();
    for (Map.Entry<String, ObjectNode> schema : schemas.entrySet()) {
      texts.put(schema.getKey(), JSON.writer(layout).writeValueAsString(schema.getValue()) + "\n");
    }
    return texts;
  }

  /** Moves each schema that has a title to the definitions, and leaves a reference to it. */
  private static void share(JsonNode node, ObjectNode definitions, String file) {
    if (!(node instanceof ObjectNode schema && schema.path("title").isTextual())) {
      node.forEach(child -> share(child, definitions, file));
      return;
    }
    String title = schema.remove("title").asText();
    ObjectNode definition = schema.deepCopy().without("description");
    share(definition, definitions, "");
    assertThat(definitions.replace(title, definition))
        .as("the other schema titled %s", title)
        .isIn(null, definition);
    schema
        .retain("description")
        .putArray("allOf")
        .addObject()
        .put("$ref", file + "#/definitions/" + title);
  }

  static ObjectNode parse(String members) throws IOException {
    return (ObjectNode) JSON.readTree("{" + members + "}");
  }

  @ParameterizedTest
  @MethodSource("examples")
  void everyExamplePassesTheReaderAndItsSchema(Path example) throws IOException {
    // OwnMethodIT builds a jar, without which those examples cannot be read.
    if (!example.toString().contains("own-method")) {
      assertThat(ConfigSummary.of(example, Map.of()).get(0)).contains("is valid");
    }
    assertThat(faults(FileKind.of(example), Files.readString(example))).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "stop: {rounds: 5, tolerance: 0.1}",
        "method: {name: pd, floor: 1}",
        "model: {loss: squared, tau: 0.5}",
        "clock: {patience: soon}",
        "agents: {a: {set: {kind: ball}}}",
        "agents: {a: {objective: [{kind: l1, weight: -1}]}}",
        "agents: {a: {data: {file: a.csv, split: blocks}}}"
      })
  void whatTheReaderRefusesTheSchemaRefuses(String line) {
    refused(PAIR + line, 2, line.substring(0, line.indexOf(':')));
    assertThat(faults(FileKind.PROBLEM, PAIR + line)).isNotEmpty();
  }

  static List<Path> examples() throws IOException {
    try (Stream<Path> files = Files.walk(ROOT.resolve("examples"))) {
      return files.filter(file -> file.toString().endsWith(".yaml")).sorted().toList();
    }
  }

  static Set<?> faults(FileKind kind, String yaml) {
    Object data =
        new Load(LoadSettings.builder().setSchema(new CoreSchema()).build()).loadFromString(yaml);
    JsonSchema schema =
        SCHEMAS.getSchema(
            SchemaLocation.of(path(kind.name().toLowerCase(Locale.ROOT)).toUri().toString()));
    return schema.validate(JSON.valueToTree(data));
  }

  private static Path path(String name) {
    return ROOT.resolve("schema/" + name + ".schema.json");
  }
}
