package dev.bellows.core.internal.rules.register;

import dev.bellows.core.internal.rules.Rule;
import dev.bellows.core.internal.rules.RuleContext;
import dev.bellows.core.internal.rules.backward.BackwardDegreeOneFold;
import dev.bellows.core.internal.rules.backward.BackwardDomination;
import dev.bellows.core.internal.rules.backward.BackwardFiveCycle;
import dev.bellows.core.internal.rules.backward.BackwardFourCycle;
import dev.bellows.core.internal.rules.backward.BackwardFourPath;
import dev.bellows.core.internal.rules.backward.BackwardSingleEdge;
import dev.bellows.core.internal.rules.backward.BackwardThreePath;
import dev.bellows.core.internal.rules.backward.BackwardTriangleMid;
import dev.bellows.core.internal.rules.backward.BackwardTriangleMin;
import dev.bellows.core.internal.rules.backward.BackwardVShapeMax;
import dev.bellows.core.internal.rules.backward.BackwardVShapeMid1;
import dev.bellows.core.internal.rules.backward.BackwardVShapeMid2;
import dev.bellows.core.internal.rules.backward.BackwardWeightTransfer;
import dev.bellows.core.internal.rules.confining.Unconfined;
import dev.bellows.core.internal.rules.confining.WeightedUnconfined;
import dev.bellows.core.internal.rules.forward.AlmostTwin;
import dev.bellows.core.internal.rules.forward.BasicSingleEdge;
import dev.bellows.core.internal.rules.forward.CriticalSet;
import dev.bellows.core.internal.rules.forward.CutVertex;
import dev.bellows.core.internal.rules.forward.DegreeOneFold;
import dev.bellows.core.internal.rules.forward.DominationEdgeDeletion;
import dev.bellows.core.internal.rules.forward.ExactSingleEdge;
import dev.bellows.core.internal.rules.forward.ExtendedSingleEdge;
import dev.bellows.core.internal.rules.forward.FiveCycle;
import dev.bellows.core.internal.rules.forward.FourCycle;
import dev.bellows.core.internal.rules.forward.FourPath;
import dev.bellows.core.internal.rules.forward.Funnel;
import dev.bellows.core.internal.rules.forward.HeavyPair;
import dev.bellows.core.internal.rules.forward.HeavyVertex;
import dev.bellows.core.internal.rules.forward.IsolatedWeightTransfer;
import dev.bellows.core.internal.rules.forward.NeighborhoodRemoval;
import dev.bellows.core.internal.rules.forward.OptionalEdgeDeletion1;
import dev.bellows.core.internal.rules.forward.OptionalEdgeDeletion2;
import dev.bellows.core.internal.rules.forward.ReverseDomination;
import dev.bellows.core.internal.rules.forward.SmallComponent;
import dev.bellows.core.internal.rules.forward.ThreePath;
import dev.bellows.core.internal.rules.forward.Twin;
import dev.bellows.core.internal.rules.forward.TwoVertex;
import dev.bellows.core.internal.rules.forward.VShapeMax;
import dev.bellows.core.internal.rules.forward.VShapeMid;
import dev.bellows.core.internal.rules.forward.VShapeMin;
import dev.bellows.core.internal.rules.struction.ExtendedStruction;
import dev.bellows.core.internal.rules.struction.ReducedStruction;
import dev.bellows.core.internal.rules.struction.Struction;
import dev.bellows.core.internal.trace.Lift;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The register of rules: a new rule is one line here.
 *
 * <p>The constant gives the name that users see. The code identifies the lift in stored traces, so
 * a code and what its lift does with a step must never change. Forward rules are tried in this
 * order within their stage.
 */
public enum RuleId {
  NEIGHBORHOOD_REMOVAL(
      Rule.INCLUSION_CODE, Stage.LOW_DEGREE, NeighborhoodRemoval::new, NeighborhoodRemoval::lift),
  DEGREE_ONE_FOLD(DegreeOneFold.CODE, Stage.LOW_DEGREE, DegreeOneFold::new, DegreeOneFold::lift),
  V_SHAPE_MAX(VShapeMax.CODE, Stage.DEGREE_TWO, VShapeMax::new, VShapeMax::lift),
  THREE_PATH(ThreePath.CODE, Stage.DEGREE_TWO, ThreePath::new, ThreePath::lift),
  FOUR_CYCLE(FourCycle.CODE, Stage.DEGREE_TWO, FourCycle::new, FourCycle::lift),
  FOUR_PATH(FourPath.CODE, Stage.DEGREE_TWO, FourPath::new, FourPath::lift),
  FIVE_CYCLE(FiveCycle.CODE, Stage.DEGREE_TWO, FiveCycle::new, FiveCycle::lift),
  V_SHAPE_MID(VShapeMid.CODE, Stage.V_SHAPE, VShapeMid::new, VShapeMid::lift),
  V_SHAPE_MIN(VShapeMin.CODE, Stage.V_SHAPE, VShapeMin::new, VShapeMin::lift),
  OPTIONAL_EDGE_1(
      OptionalEdgeDeletion1.CODE,
      Stage.EDGE_DELETION,
      OptionalEdgeDeletion1::new,
      OptionalEdgeDeletion1::lift),
  OPTIONAL_EDGE_2(
      OptionalEdgeDeletion2.CODE,
      Stage.EDGE_DELETION,
      OptionalEdgeDeletion2::new,
      OptionalEdgeDeletion2::lift),
  DOMINATION_EDGE(
      DominationEdgeDeletion.CODE,
      Stage.EDGE_DELETION,
      DominationEdgeDeletion::new,
      DominationEdgeDeletion::lift),
  ISOLATED_WEIGHT_TRANSFER(
      IsolatedWeightTransfer.CODE,
      Stage.SIMPLICIAL,
      IsolatedWeightTransfer::new,
      IsolatedWeightTransfer::lift),
  BASIC_SINGLE_EDGE(4, Stage.BASIC_EDGE, BasicSingleEdge::new),
  EXTENDED_SINGLE_EDGE(5, Stage.EXTENDED_EDGE, ExtendedSingleEdge::new),
  TWIN(Twin.CODE, Stage.TWO_HOP, Twin::new, Twin::lift),
  ALMOST_TWIN(44, Stage.TWO_HOP, AlmostTwin::new),
  TWO_VERTEX(2, Stage.TWO_HOP, TwoVertex::new),
  REVERSE_DOMINATION(
      ReverseDomination.CODE, Stage.TWO_HOP, ReverseDomination::new, ReverseDomination::lift),
  UNCONFINED(6, Stage.UNCONFINED, Unconfined::new),
  WEIGHTED_UNCONFINED(50, Stage.UNCONFINED, WeightedUnconfined::linear),
  HEAVY_VERTEX(45, Stage.NEIGHBORHOOD, HeavyVertex::new),
  EXACT_SINGLE_EDGE(46, Stage.NEIGHBORHOOD, ExactSingleEdge::new),
  FUNNEL(Funnel.CODE, Stage.NEIGHBORHOOD, Funnel::new, Funnel::lift),
  HEAVY_PAIR(47, Stage.PAIR, HeavyPair::new),
  BRANCHING_UNCONFINED(51, Stage.BRANCHING, WeightedUnconfined::branching),
  SMALL_COMPONENT(49, Stage.GLOBAL, SmallComponent::new),
  CUT_VERTEX(CutVertex.CODE, Stage.GLOBAL, CutVertex::new, CutVertex::lift),
  CRITICAL_SET(3, Stage.GLOBAL, CriticalSet::new),
  STRUCTION(
      ExtendedStruction.CODE, Stage.STRUCTION, ExtendedStruction::decreasing, Struction::lift),
  REDUCED_STRUCTION(
      ReducedStruction.CODE,
      Stage.REDUCED_STRUCTION,
      ReducedStruction::decreasing,
      Struction::lift),

  // The expansions, best first, as the thesis ranks them. Preset rK has the first K.
  INCREASING_STRUCTION(34, Stage.EXPANSION, ExtendedStruction::increasing),
  INCREASING_REDUCED_STRUCTION(35, Stage.EXPANSION, ReducedStruction::increasing),
  BACKWARD_V_SHAPE_MID_1(
      BackwardVShapeMid1.CODE, Stage.EXPANSION, BackwardVShapeMid1::new, BackwardVShapeMid1::lift),
  BACKWARD_V_SHAPE_MID_2(
      BackwardVShapeMid2.CODE, Stage.EXPANSION, BackwardVShapeMid2::new, BackwardVShapeMid2::lift),
  BACKWARD_DEGREE_ONE_FOLD(
      BackwardDegreeOneFold.CODE,
      Stage.EXPANSION,
      BackwardDegreeOneFold::new,
      Rule::liftByDropping),
  BACKWARD_FOUR_CYCLE(
      BackwardFourCycle.CODE, Stage.EXPANSION, BackwardFourCycle::new, Rule::liftByDropping),
  BACKWARD_DOMINATION(
      BackwardDomination.CODE, Stage.EXPANSION, BackwardDomination::new, BackwardDomination::lift),
  BACKWARD_TRIANGLE_MIN(
      BackwardTriangleMin.CODE, Stage.EXPANSION, BackwardTriangleMin::new, Rule::liftByDropping),
  BACKWARD_WEIGHT_TRANSFER(
      BackwardWeightTransfer.CODE,
      Stage.EXPANSION,
      BackwardWeightTransfer::new,
      Rule::liftByDropping),
  BACKWARD_TRIANGLE_MID(
      BackwardTriangleMid.CODE, Stage.EXPANSION, BackwardTriangleMid::new, Rule::liftByDropping),
  BACKWARD_FIVE_CYCLE(
      BackwardFiveCycle.CODE, Stage.EXPANSION, BackwardFiveCycle::new, Rule::liftByDropping),
  BACKWARD_FOUR_PATH(
      BackwardFourPath.CODE, Stage.EXPANSION, BackwardFourPath::new, BackwardFourPath::lift),
  BACKWARD_V_SHAPE_MAX(
      BackwardVShapeMax.CODE, Stage.EXPANSION, BackwardVShapeMax::new, BackwardVShapeMax::lift),
  BACKWARD_SINGLE_EDGE(
      BackwardSingleEdge.CODE, Stage.EXPANSION, BackwardSingleEdge::new, BackwardSingleEdge::lift),
  BACKWARD_THREE_PATH(
      BackwardThreePath.CODE, Stage.EXPANSION, BackwardThreePath::new, BackwardThreePath::lift);

  /** Every code is below this. */
  public static final int CODE_LIMIT =
      Stream.of(values()).mapToInt(RuleId::code).max().orElseThrow() + 1;

  private static final Map<Integer, RuleId> BY_CODE =
      Stream.of(values()).collect(Collectors.toMap(RuleId::code, Function.identity()));

  private final int code;
  private final Stage stage;

  @SuppressWarnings("ImmutableEnumChecker") // A constructor reference has no state.
  private final Function<RuleContext, Rule> factory;

  @SuppressWarnings("ImmutableEnumChecker") // Nor has a reference to a static method.
  private final Lift lift;

  RuleId(int code, Stage stage, Function<RuleContext, Rule> factory, Lift lift) {
    this.code = code;
    this.stage = stage;
    this.factory = factory;
    this.lift = lift;
  }

  /** A rule that records no step under its own code. */
  RuleId(int code, Stage stage, Function<RuleContext, Rule> factory) {
    this(code, stage, factory, Rule::liftUnchanged);
  }

  public int code() {
    return code;
  }

  public Stage stage() {
    return stage;
  }

  public Rule create(RuleContext context) {
    return factory.apply(context);
  }

  public static boolean isKnown(int code) {
    return BY_CODE.containsKey(code);
  }

  public static RuleId of(int code) {
    return Objects.requireNonNull(BY_CODE.get(code));
  }

  public static Lift liftOf(int code) {
    return of(code).lift;
  }
}
