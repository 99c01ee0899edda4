/** What a question needs beside the portfolio: a quick way for small graphs, and further ranks. */
package dev.bellows.solvers.internal.question;
