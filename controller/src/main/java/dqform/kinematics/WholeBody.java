package dqform.kinematics;

import dqform.algebra.Dq;
import dqform.algebra.Poses;
import dqform.algebra.Trig;

/** Forward kinematics and the whole-body Jacobian, for the configuration q = (x, y, heading, θ1 … θn). */
public final class WholeBody {
    /** Where θ1 is in a configuration or its rate. */
    public static final int ARM = 3;

    public final double[] worldFromTool = new double[8];

    private final int joints;
    private final double[] baseFromArm, flangeFromTool, offsetRad;
    private final double[][] links; // Tz(d) Tx(a) Rx(α)
    private final double[][] origins, axes; // of each DH frame, in the world; frame 0 is the arm's foot
    private final double[] turn = new double[8], line = new double[8];
    private double baseX, baseY;

    public WholeBody(Geometry geometry) {
        joints = geometry.joints();
        baseFromArm = geometry.baseFromArm();
        flangeFromTool = geometry.flangeFromTool();
        offsetRad = new double[joints];
        links = new double[joints][];
        for (int j = 0; j < joints; j++) {
            final Geometry.Link link = geometry.links().get(j);
            offsetRad[j] = link.offsetRad();
            links[j] = Poses.of(link.aM(), 0, link.dM(), link.alphaRad(), 0, 0);
        }
        origins = new double[joints + 2][3];
        axes = new double[joints][3];
    }

    /** Moves to a configuration. Everything else in this class then refers to it. */
    public void update(double[] q) {
        final double[] frame = worldFromTool;
        baseX = q[0];
        baseY = q[1];
        Poses.planar(baseX, baseY, q[2], frame);
        Dq.mul(frame, baseFromArm, frame);
        for (int j = 0; j < joints; j++) {
            final double w = frame[0], x = frame[1], y = frame[2], z = frame[3];
            axes[j][0] = 2 * (x * z + w * y);
            axes[j][1] = 2 * (y * z - w * x);
            axes[j][2] = w * w - x * x - y * y + z * z;
            Poses.position(frame, origins[j]);
            turnAboutZ(q[ARM + j] + offsetRad[j], links[j], turn);
            Dq.mul(frame, turn, frame);
        }
        Poses.position(frame, origins[joints]);
        Dq.mul(frame, flangeFromTool, worldFromTool);
        Poses.position(worldFromTool, origins[joints + 1]);
    }

    /** out = Rz(angle) a. */
    private static void turnAboutZ(double angleRad, double[] a, double[] out) {
        final double c = Trig.cos(angleRad / 2), s = Trig.sin(angleRad / 2);
        for (int at = 0; at < 8; at += 4) {
            out[at] = c * a[at] - s * a[at + 3];
            out[at + 1] = c * a[at + 1] - s * a[at + 2];
            out[at + 2] = c * a[at + 2] + s * a[at + 1];
            out[at + 3] = c * a[at + 3] + s * a[at];
        }
    }

    /** out[j] = column j of J, where vec8(dx/dt) = J dq/dt: half the joint's unit twist, times the tool's pose. */
    public void jacobian(double[][] out) {
        column(0, 0, 0, 1, 0, 0, out[0]);
        column(0, 0, 0, 0, 1, 0, out[1]);
        column(0, 0, 1, baseY, -baseX, 0, out[2]);
        for (int j = 0; j < joints; j++) {
            final double[] z = axes[j], p = origins[j];
            final double mx = p[1] * z[2] - p[2] * z[1], my = p[2] * z[0] - p[0] * z[2], mz = p[0] * z[1] - p[1] * z[0];
            column(z[0], z[1], z[2], mx, my, mz, out[ARM + j]);
        }
    }

    private void column(double wx, double wy, double wz, double vx, double vy, double vz, double[] out) {
        line[1] = wx / 2;
        line[2] = wy / 2;
        line[3] = wz / 2;
        line[5] = vx / 2;
        line[6] = vy / 2;
        line[7] = vz / 2;
        Dq.mul(line, worldFromTool, out);
    }

    /** The arm's skeleton has this many points: its foot, the origin of each link's frame, and the tool. */
    public int points() {
        return origins.length;
    }

    /** A point of the skeleton, in the world. The array is live: read it, and do not keep it. */
    public double[] point(int index) {
        return origins[index];
    }

    /** out = the row whose product with dq/dt is how fast the arm's joints move a skeleton point along n. */
    public void gradient(int index, double nx, double ny, double nz, double[] out) {
        final double[] point = origins[index];
        out[0] = out[1] = out[2] = 0;
        for (int j = 0; j < joints; j++) {
            final double[] z = axes[j];
            final double rx = point[0] - origins[j][0], ry = point[1] - origins[j][1], rz = point[2] - origins[j][2];
            out[ARM + j] = j >= index
                    ? 0
                    : nx * (z[1] * rz - z[2] * ry) + ny * (z[2] * rx - z[0] * rz) + nz * (z[0] * ry - z[1] * rx);
        }
    }
}
