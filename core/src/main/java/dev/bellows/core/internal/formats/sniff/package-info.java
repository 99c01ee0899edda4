/**
 * Tells from the start of a file how it is written. A doubt ends in a warning, or in a refusal that
 * names the flag which settles it.
 *
 * <p>Bare numbers are METIS if their lines differ in length, are mostly symmetric, or could start a
 * METIS file. A file that is as good an edge list as it is faulty METIS is refused. The suffix of
 * hMETIS is overruled if the file is METIS or PACE. An adjacency list shows by its suffix, by
 * NetworkX's comments, by {@code # vertex} or {@code a: b c} lines, or by rows of many lengths. A
 * table of mostly zeros and ones is refused unless it is a square matrix of numbers. What fits no
 * other format is an edge list.
 *
 * <p>The first row of an edge list is:
 *
 * <ul>
 *   <li>a header if it names the ends, or has words above numbers;
 *   <li>an edge if it has a number, a name that recurs, or names like those below;
 *   <li>the size if it is {@code n m} above wider rows, or above m &gt; n + 1 rows with ids up to
 *       n; or {@code n}, {@code n n m} or the line of Graphs.jl above pairs.
 * </ul>
 *
 * <p>Where no headings name the ends, the first two columns that are no index or weight are taken
 * if they share ids, have twin headings or start a plain {@code u v weight}. They are refused if
 * one is a row id, a constant or a measurement, or if another pair fits better.
 *
 * <p>Titles, empty rows, empty columns at the left and row names without a heading are passed over.
 * Refused are tables drawn for the screen, rows whose names may hold separators, and a row of
 * words, such as units, between a header and numbers.
 *
 * <p>A table of sets needs a heading for items, and two of these: a column of bids or sets, one of
 * weights, and lists of items. Without the first, it may have only three columns. Other tables stay
 * edge lists, with a hint if they look like sets.
 */
package dev.bellows.core.internal.formats.sniff;
