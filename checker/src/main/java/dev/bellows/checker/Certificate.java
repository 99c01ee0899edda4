package dev.bellows.checker;

import static java.util.Arrays.binarySearch;
import static java.util.Arrays.stream;
import static java.util.stream.IntStream.range;

import java.io.IOException;
import java.io.InputStream;
import java.util.function.Function;

/**
 * What a certificate has been seen to prove. Its format is in docs/certificates.md. Start reading
 * here, and go on with {@link Proof}. Lists of vertices ascend, and count from 0.
 *
 * @param set meets the claim, and has the weight
 * @param bound no set that meets it weighs more; in a reduction, none outweighs the kernel by more
 * @param left the kernel's vertices
 */
@SuppressWarnings("ArrayRecordComponent") // The arrays are the caller's to keep.
public record Certificate(Claim claim, int[] set, long weight, long bound, Graph kernel, int left) {
  /**
   * The sets that it is about: those with all included vertices, and no excluded one.
   *
   * @param problem independent_set, clique or reduction
   */
  public record Claim(String problem, int[] included, int[] excluded) {}

  /**
   * Checks a certificate, or throws a {@link Refusal} with the step and the reason.
   *
   * @param file must tell whether bytes are {@link InputStream#available}, as a regular file does
   * @param graph returns the graph of so many vertices, which the check uses up
   */
  public static Certificate check(InputStream file, int size, Function<Claim, Graph> graph) {
    try (Input in = new Input(file)) {
      try {
        return read(in, size, graph);
      } catch (Refusal | ArithmeticException | VirtualMachineError e) {
        String reason =
            e instanceof VirtualMachineError ? "too little memory: " + e : e.getMessage();
        throw new Refusal("step " + in.step + " (" + in.stepName + "): " + reason);
      }
    } catch (IOException e) {
      throw new Refusal("step 0 (header): the file is damaged, or no certificate");
    }
  }

  private static Certificate read(Input in, int size, Function<Claim, Graph> source) {
    Refusal.unless("bellows".chars().allMatch(c -> c == in.number()), "this is no certificate");
    Refusal.unless(in.number() == 1, "its format is not version 1, which this checker reads");
    Refusal.unless(in.number() == size, "it is for a graph with another number of vertices");
    String problem = new String[] {"independent_set", "clique", "reduction"}[in.below(3)];
    boolean clique = problem.equals("clique");
    int[] included = stream(in.vertices(size)).sorted().distinct().toArray();
    int[] excluded = stream(in.vertices(size)).sorted().distinct().toArray();
    int[] set = stream(in.vertices(size)).sorted().distinct().toArray();
    Refusal.unless(
        stream(included).allMatch(v -> binarySearch(set, v) >= 0)
            && stream(excluded).allMatch(v -> binarySearch(set, v) < 0),
        "the set lacks an included vertex, or holds an excluded one");
    Claim claim = new Claim(problem, included, excluded);
    Graph graph = source.apply(claim);
    boolean valid = clique ? graph.isClique(set) : graph.isIndependent(set);
    long weight = graph.weightOf(set);
    // The included vertices go with any set that is left, so only negative ones need to be added.
    long negative = graph.weightOf(stream(included).filter(v -> graph.weights[v] < 0).toArray());
    graph.kill(excluded);
    for (int v : included) {
      var apart = range(0, size).filter(u -> u != v && !graph.adjacent(u, v));
      graph.kill(clique ? apart.toArray() : graph.neighbors(v));
    }
    Refusal.unless(in.number() == graph.fingerprint(), "it is for other edges or weights");
    Refusal.unless(valid, "the set is not a valid " + problem);
    Refusal.unless(!clique || graph.rows.length == 0, "the graph has rows, not edges");
    // A clique holds a first listed vertex and neighbours of it, or else lies among the rest.
    long proved = 0;
    for (int v : clique ? in.vertices(size) : new int[0]) {
      long beside = new Proof(graph.induced(graph.neighbors(v), true), in).bound;
      proved = Math.max(proved, Math.addExact(beside, graph.weights[v]));
      graph.kill(v);
    }
    Proof proof = new Proof(clique ? graph.induced(range(0, size).toArray(), true) : graph, in);
    proved = problem.equals("reduction") ? proof.offset : Math.max(proved, proof.bound);
    Refusal.unless(
        !problem.equals("reduction") || proof.aside == Long.MIN_VALUE, "it sets vertices aside");
    long stated = in.signed();
    Refusal.unless(proved <= stated, "it states " + stated + ", but proves only " + proved);
    Refusal.unless(!in.hasMore(), "there is more after the end");
    long bound = Math.addExact(stated, negative);
    return new Certificate(claim, set, weight, bound, proof.graph, proof.graph.size);
  }
}
