package dqform.algebra;

/**
 * Dual-quaternion algebra on plain arrays, in the vocabulary of DQ Robotics.
 *
 * <p>A dual quaternion is {@code w x y z}, then the dual {@code w x y z}. A pose is the unit r + ε p r/2, and is named
 * {@code aFromB}, so that a correct product chains. Matrices are stored by rows. The output comes last and may be one
 * of the inputs.
 */
public final class Dq {
    private Dq() {}

    public static double[] identity() {
        return new double[] {1, 0, 0, 0, 0, 0, 0, 0};
    }

    public static void copy(double[] from, double[] out) {
        System.arraycopy(from, 0, out, 0, out.length);
    }

    /** out = a b. */
    public static void mul(double[] a, double[] b, double[] out) {
        final double aw = a[0], ax = a[1], ay = a[2], az = a[3], adw = a[4], adx = a[5], ady = a[6], adz = a[7];
        final double bw = b[0], bx = b[1], by = b[2], bz = b[3], bdw = b[4], bdx = b[5], bdy = b[6], bdz = b[7];
        out[0] = aw * bw - ax * bx - ay * by - az * bz;
        out[1] = aw * bx + ax * bw + ay * bz - az * by;
        out[2] = aw * by - ax * bz + ay * bw + az * bx;
        out[3] = aw * bz + ax * by - ay * bx + az * bw;
        out[4] = (aw * bdw - ax * bdx - ay * bdy - az * bdz) + (adw * bw - adx * bx - ady * by - adz * bz);
        out[5] = (aw * bdx + ax * bdw + ay * bdz - az * bdy) + (adw * bx + adx * bw + ady * bz - adz * by);
        out[6] = (aw * bdy - ax * bdz + ay * bdw + az * bdx) + (adw * by - adx * bz + ady * bw + adz * bx);
        out[7] = (aw * bdz + ax * bdy - ay * bdx + az * bdw) + (adw * bz + adx * by - ady * bx + adz * bw);
    }

    /** out = a*, which for a pose is its inverse. */
    public static void conj(double[] a, double[] out) {
        for (int i = 0; i < 8; i++) {
            out[i] = i % 4 == 0 ? a[i] : -a[i];
        }
    }

    /** out = k a, for an array of any length. */
    public static void scale(double k, double[] a, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = k * a[i];
        }
    }

    /** out = (1 + ε p/2) a: for a pose, a shift by p in the outer frame. */
    public static void translate(double px, double py, double pz, double[] a, double[] out) {
        final double w = a[0], x = a[1], y = a[2], z = a[3];
        out[0] = w;
        out[1] = x;
        out[2] = y;
        out[3] = z;
        out[4] = a[4] - 0.5 * (px * x + py * y + pz * z);
        out[5] = a[5] + 0.5 * (px * w + py * z - pz * y);
        out[6] = a[6] + 0.5 * (py * w + pz * x - px * z);
        out[7] = a[7] + 0.5 * (pz * w + px * y - py * x);
    }

    /**
     * out = log(pose) = (φ/2) n + ε p/2, six coefficients, with φ in [0, 2π): no sign is flipped. This is the paper's
     * logarithm, not the screw logarithm. At r = -1, where n is undefined, the rotation is taken as none.
     */
    public static void log(double[] pose, double[] out) {
        final double x = pose[1], y = pose[2], z = pose[3];
        final double px = Poses.x(pose), py = Poses.y(pose), pz = Poses.z(pose);
        final double sinHalfAngle = Trig.length(x, y, z);
        // acos(w) would lose half the digits near 0.
        final double k = sinHalfAngle > 0 ? Trig.atan2(sinHalfAngle, pose[0]) / sinHalfAngle : 1;
        out[0] = k * x;
        out[1] = k * y;
        out[2] = k * z;
        out[3] = px / 2;
        out[4] = py / 2;
        out[5] = pz / 2;
    }

    /** out = exp(y), the inverse of {@link #log}. */
    public static void exp(double[] y, double[] out) {
        final double px = 2 * y[3], py = 2 * y[4], pz = 2 * y[5];
        final double halfAngle = Trig.length(y[0], y[1], y[2]);
        final double k = halfAngle > 0 ? Trig.sin(halfAngle) / halfAngle : 1;
        Poses.set(Trig.cos(halfAngle), k * y[0], k * y[1], k * y[2], px, py, pz, out);
    }

    /** out = H8+(a), 8x8: vec8(a b) = H8+(a) vec8(b). The output must not be the input. */
    public static void hamiplus8(double[] a, double[] out) {
        hamilton(a, 1, out);
    }

    /** out = H8-(b), 8x8: vec8(a b) = H8-(b) vec8(a). The output must not be the input. */
    public static void haminus8(double[] b, double[] out) {
        hamilton(b, -1, out);
    }

    private static void hamilton(double[] h, double side, double[] out) {
        hamilton4(h[0], h[1], h[2], h[3], side, out, 0);
        hamilton4(0, 0, 0, 0, side, out, 4);
        hamilton4(h[4], h[5], h[6], h[7], side, out, 32);
        hamilton4(h[0], h[1], h[2], h[3], side, out, 36);
    }

    /** The two operators differ only in the sign of the cross product. */
    private static void hamilton4(double w, double x, double y, double z, double side, double[] out, int at) {
        row(w, -x, -y, -z, out, at);
        row(x, w, -side * z, side * y, out, at + 8);
        row(y, side * z, w, -side * x, out, at + 16);
        row(z, -side * y, side * x, w, out, at + 24);
    }

    private static void row(double a, double b, double c, double d, double[] out, int at) {
        out[at] = a;
        out[at + 1] = b;
        out[at + 2] = c;
        out[at + 3] = d;
    }

    /**
     * out = Q8(pose), 8x6: vec8(dx/dt) = Q8 vec6(dy/dt) for y = log x. The output must not be the input.
     *
     * <pre>
     * Q8 = | Q(r)           0        |      Q(r) = | -vᵀ           |      r = w + v,  n = v/|v|
     *      | H4+(p) Q(r)/2  H4-(r) Qp |             | Γ n nᵀ + Θ I |      Θ = sinc(φ/2),  Γ = w - Θ
     * </pre>
     */
    public static void q8(double[] pose, double[] out) {
        final double w = pose[0], x = pose[1], y = pose[2], z = pose[3];
        final double px = Poses.x(pose) / 2, py = Poses.y(pose) / 2, pz = Poses.z(pose) / 2;
        final double sinSquared = x * x + y * y + z * z;
        final double sinHalfAngle = Math.sqrt(sinSquared);
        final boolean turned = sinSquared > Double.MIN_NORMAL;
        final double theta = turned ? sinHalfAngle / Trig.atan2(sinHalfAngle, w) : w;
        final double gamma = turned ? (w - theta) / sinSquared : 0;
        for (int j = 0; j < 3; j++) {
            final double ex = j == 0 ? 1 : 0, ey = j == 1 ? 1 : 0, ez = j == 2 ? 1 : 0;
            final double v = pose[1 + j];
            final double qw = -v;
            final double qx = gamma * v * x + theta * ex;
            final double qy = gamma * v * y + theta * ey;
            final double qz = gamma * v * z + theta * ez;
            column(qw, qx, qy, qz, out, j);
            column(0, 0, 0, 0, out, j + 3);
            pureTimes(px, py, pz, qw, qx, qy, qz, out, 24 + j);
            pureTimes(ex, ey, ez, w, x, y, z, out, 27 + j);
        }
    }

    /** Four rows of a column of Q8 = the quaternion product a (w + x i + y j + z k), for a pure a. */
    private static void pureTimes(
            double ax, double ay, double az, double w, double x, double y, double z, double[] out, int at) {
        final double real = -(ax * x + ay * y + az * z);
        column(real, ax * w + ay * z - az * y, ay * w + az * x - ax * z, az * w + ax * y - ay * x, out, at);
    }

    private static void column(double a, double b, double c, double d, double[] out, int at) {
        out[at] = a;
        out[at + 6] = b;
        out[at + 12] = c;
        out[at + 18] = d;
    }
}
