/**
 * The reduction and expansion rules, each with its lift. Weights stay positive: a vertex that is
 * left with zero or less is removed. A step that could make the sum of all weights overflow is not
 * taken.
 *
 * <p>A new weight is drawn uniformly from the range that its rule allows. Where that has no upper
 * end, it spans {@link Parameter#WEIGHT_FACTOR} times the input's mean weight. The arbitrary edges
 * of B8 to B10 go to at most three vertices close by.
 *
 * <p>The thesis promises its lifts for optimal sets only, while these hold for any independent set
 * I. They differ from the printed ones for these Reductions (R) and Backward Reductions (B):
 *
 * <ul>
 *   <li>R10: with x or y in I, add y; else add v. Otherwise x alone would get its neighbour v.
 *   <li>R14: with neither v1 nor v4 in I, add v5 too, or the weight of v3 is lost.
 *   <li>R17: any new vertex of S brings S, even without the vertex for S itself. Otherwise v would
 *       be added, and the weight of y lost.
 *   <li>R18: exactly one of x and y in I is replaced by v, since it may have lost its edge to
 *       another member of I. The printed lift fails on optimal sets too.
 *   <li>R19: likewise, x without y is replaced by v.
 *   <li>B1, B2: x without y is dropped, since it has lost edges that only y still has.
 *   <li>B3: the folded vertex is added only for both x and y. One alone does not cover its
 *       neighbours.
 *   <li>B5: v4 is dropped if v1 is in I, since the two are adjacent again.
 *   <li>B8, B9: x is replaced by v, and N(v) dropped. The original graph has no x, and its weight
 *       would be lost.
 *   <li>B10: x is dropped too, since the original graph has none.
 * </ul>
 *
 * <p>Where the thesis is silent or ambiguous: R2 tests its two guards, as work queues do not imply
 * them; the vertices of R11 to R14 are distinct; a decreasing struction must remove a vertex, as
 * plateau steps could loop; and the second "low degree" in its list of simple rules is taken to be
 * R10.
 *
 * <p>No check is quadratic in a large degree, so that the first reduction of a dense graph ends
 * early enough for cycles: structions and the unconfined rules stop at {@link
 * Parameter#MAX_DEGREE}, and the others give up at their first witness. Every search is bounded: an
 * exact optimum by 64 vertices and a number of branches, a confining set by 32 vertices, and the
 * heavy sets of a struction by a multiple of the vertices that it may make.
 *
 * <p>In the branching unconfined rule, a vertex chosen in a branch is not in every optimum. So from
 * then on only a swap that gains weight counts, unless it removes a vertex from before the branch.
 */
package dev.bellows.core.internal.rules;
