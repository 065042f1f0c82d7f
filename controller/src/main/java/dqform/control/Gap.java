package dqform.control;

import dqform.algebra.Trig;

/** The way out from a shape on the floor to a point. Every shape is a box with a rounded margin; a disc has no box. */
public final class Gap {
    /** The unit direction in which the last measured distance grows. */
    double nx, ny;

    /** The distance to a point at (x, y) from the shape's centre. It is negative inside. */
    public double measure(double x, double y, double halfX, double halfY, double radius) {
        final double beyondX = Math.abs(x) - halfX, beyondY = Math.abs(y) - halfY;
        final double outside = Trig.length(Math.max(beyondX, 0), Math.max(beyondY, 0));
        if (outside > 0) {
            nx = Math.copySign(Math.max(beyondX, 0) / outside, x);
            ny = Math.copySign(Math.max(beyondY, 0) / outside, y);
            return outside - radius;
        }
        nx = beyondX >= beyondY ? Math.copySign(1, x) : 0;
        ny = beyondX >= beyondY ? 0 : Math.copySign(1, y);
        return Math.max(beyondX, beyondY) - radius;
    }
}
