package dqform.station.judge;

/**
 * Where a robot truly is, whatever it believes.
 *
 * @param q the base's x, y and heading, then the joint angles; empty for a free-flying body
 */
public record Actual(double[] worldFromTool, double[] q) {}
