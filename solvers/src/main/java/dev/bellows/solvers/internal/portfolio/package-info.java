/**
 * Runs the engines of a built-in solver on the components of a kernel, in slices of at most a
 * quarter of a second.
 *
 * <p>The engines move to a smaller graph, with their set and bound, when the reducer has shrunk a
 * component well or when the relaxation shows that many vertices are in no better set. A graph of
 * the second kind is no kernel, so it is not published, and ends the snapshots of its component.
 * For published kernels of equal weights, reducing starts again from the input, with the sparing
 * stages.
 *
 * <p>An exact search's set must lift to the weight that the search found. Each bound is rounded
 * down to a multiple of the weights' greatest common divisor.
 *
 * <p>The nodes in an engine's statistics are its own steps: cycles of the reducer, partitions of
 * the clique bound, sweeps of the relaxation, states of the sweep, conflicts of the SAT engine,
 * parts of the part bound, branches of CP-SAT, samples of the local search, steps of the tabu and
 * plateau searches, balls of the neighbourhood search, and nodes of the trees.
 */
package dev.bellows.solvers.internal.portfolio;
