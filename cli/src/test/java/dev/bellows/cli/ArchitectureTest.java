package dev.bellows.cli;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaModifier.PROTECTED;
import static com.tngtech.archunit.core.domain.JavaModifier.PUBLIC;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.properties.HasModifiers;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The dependency rules of ARCHITECTURE.md, checked on the compiled classes of every module. */
class ArchitectureTest {
  private static final String BASE = "dev.bellows.";
  private static final String[] API = {BASE + "core", BASE + "core.io", BASE + "solvers"};

  private static final Set<String> BELOW_SERVICES =
      Set.of("checker", "core", "solvers", "schemas", "messaging", "http");

  /** What each module below the command line may use. */
  private static final Map<String, Set<String>> MAY_USE =
      Map.ofEntries(
          entry("checker", Set.of()),
          entry("core", Set.of()),
          entry("schemas", Set.of()),
          entry("embedded", Set.of()),
          entry("solvers", Set.of("core")),
          entry("pipe", Set.of("core", "solvers")),
          entry("http", Set.of("core")),
          entry("messaging", Set.of("checker", "core", "schemas")),
          entry("ingest", BELOW_SERVICES),
          entry("reducer", BELOW_SERVICES),
          entry("bridge", BELOW_SERVICES),
          entry("monitor", BELOW_SERVICES),
          entry("bench", Set.of("core", "solvers", "schemas", "messaging", "reducer", "embedded")));

  private static JavaClasses product;

  @BeforeAll
  static void readClasses() {
    // The rules need only the names of other people's classes, and reading those takes long.
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    product =
        new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("/testing/"))
            .importPackages("dev.bellows");
  }

  @AfterAll
  static void freeClasses() {
    product = null;
  }

  private static String moduleOf(JavaClass type) {
    return type.getPackageName().substring(BASE.length()).split("\\.", -1)[0];
  }

  @Test
  void everyModuleHasItsRule() {
    Set<String> modules =
        product.stream().map(ArchitectureTest::moduleOf).collect(Collectors.toSet());
    assertThat(modules.remove("cli")).isTrue();
    assertThat(modules).isEqualTo(MAY_USE.keySet());
  }

  @Test
  void modulesUseOnlyThoseBelowThemAndNoServiceUsesAnother() {
    List<Dependency> between =
        product.stream()
            .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
            .filter(use -> use.getTargetClass().getPackageName().startsWith(BASE))
            .filter(use -> !moduleOf(use.getOriginClass()).equals(moduleOf(use.getTargetClass())))
            .toList();
    assertThat(between).isNotEmpty().filteredOn(use -> !isAllowed(use)).isEmpty();
  }

  private static boolean isAllowed(Dependency use) {
    String user = moduleOf(use.getOriginClass());
    return user.equals("cli") || MAY_USE.get(user).contains(moduleOf(use.getTargetClass()));
  }

  @Test
  void modulesFormNoCycle() {
    slices().matching(BASE + "(*)..").should().beFreeOfCycles().check(product);
  }

  @Test
  void theLibraryKnowsNeitherKafkaNorAvro() {
    noClasses()
        .that()
        .resideInAnyPackage(BASE + "core..", BASE + "solvers..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.kafka..", "kafka..", "org.apache.avro..")
        .check(product);
  }

  @Test
  void theProtocolsReachKafkaAndTheClockOnlyThroughTheLog() {
    noClasses()
        .that()
        .haveNameMatching(
            ".*\\.messaging\\.internal\\.((index|submission|solution)\\..*|worker\\.(Lease.*|WorkQueue|QueueReader|Orders|Silences)|job\\.(Submissions|Deletion|JobBoard|JobFold|JobStatus))(\\$.*)?")
        .should()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .dependOnClassesThat()
        .haveNameMatching(".*\\.(Thread|Executor.*|LockSupport|Bus|Kafka(Consumer|Producer)|Admin)")
        .check(product);
  }

  @Test
  void thePolicyHasNeitherThreadsNorAClockAndNoSchedulerNamesAnEngine() {
    noClasses()
        .that()
        .resideInAPackage(BASE + "solvers.internal.policy")
        .should()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .dependOnClassesThat()
        .haveNameMatching(".*\\.(Thread|Threads|Budget|EngineName|concurrent\\..*)")
        .check(product);
    noClasses()
        .that()
        .haveNameMatching(
            ".*\\.solvers\\.internal\\.(policy\\..*|portfolio\\.(Scheduler|RunningSlice).*)")
        .should()
        .dependOnClassesThat()
        .implement(BASE + "solvers.internal.search.Engine")
        .check(product);
  }

  @Test
  void theEngineAndTheSolversAreReachedThroughTheirApi() {
    for (String module : List.of(BASE + "core", BASE + "solvers")) {
      classes()
          .that()
          .resideInAPackage(module + ".internal..")
          .and()
          .resideOutsideOfPackages(
              BASE + "core.internal.io",
              BASE + "core.internal.question",
              BASE + "core.internal.proof",
              BASE + "solvers.internal.question",
              BASE + "solvers.internal.spread",
              BASE + "solvers.internal.snapshot")
          .and()
          .haveNameNotMatching(".*\\.(BranchingGraph(\\$.*)?|Baseline)")
          .should()
          .onlyHaveDependentClassesThat()
          .resideInAPackage(module + "..")
          .check(product);
    }
  }

  @Test
  void onlyTheExactSearchesBranchOnTheReducersGraph() {
    classes()
        .that()
        .haveNameMatching(".*\\.BranchingGraph(\\$.*)?")
        .should()
        .onlyHaveDependentClassesThat()
        .resideInAnyPackage(BASE + "core.internal.engine", BASE + "solvers.internal.branching")
        .check(product);
  }

  @Test
  void publicSignaturesNameNoInternalType() {
    List<String> signatures = new ArrayList<>();
    for (JavaClass type : product.that(resideInAnyPackage(API))) {
      if (isVisible(type) && type.getEnclosingClass().map(c -> isVisible(c)).orElse(true)) {
        Class<?> loaded = type.reflect();
        signatures.add(
            "%s extends %s implements %s"
                .formatted(
                    loaded.toGenericString(),
                    loaded.getGenericSuperclass(),
                    List.of(loaded.getGenericInterfaces())));
        type.getMembers().stream()
            .filter(ArchitectureTest::isVisible)
            .map(
                member ->
                    member.reflect() instanceof Field field
                        ? field.toGenericString()
                        : ((Executable) member.reflect()).toGenericString())
            .forEach(signatures::add);
      }
    }
    assertThat(signatures).anyMatch(signature -> signature.contains("Reducer.reduce("));
    assertThat(signatures)
        .filteredOn(signature -> signature.matches(".*(\\.internal\\.|fastutil|ortools).*"))
        .isEmpty();
  }

  private static boolean isVisible(HasModifiers declaration) {
    return declaration.getModifiers().contains(PUBLIC)
        || declaration.getModifiers().contains(PROTECTED);
  }

  @Test
  void packagesFormNoCycleButThatOfAnApiWithItsImplementation() {
    slices()
        .matching(BASE + "(**)")
        .should()
        .beFreeOfCycles()
        // The API calls its implementation, which takes and returns the API's types.
        .ignoreDependency(resideInAnyPackage(API), resideInAnyPackage("..internal.."))
        .check(product);
  }
}
