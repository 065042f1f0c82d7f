package dqform.control;

import static dqform.kinematics.WholeBody.ARM;

import dqform.algebra.DampedInverse;
import dqform.algebra.Dq;
import dqform.algebra.Trig;
import dqform.kinematics.WholeBody;
import dqform.safety.Fault;
import java.util.Arrays;

/**
 * From the tool's wanted pose rate u to the whole body's rates, inside the joints' limits and with the arm clear of the
 * floor and its own base. Each of those is a row g with g · q̇ ≥ bound. The worst offender is pinned to its bound and
 * the rest is solved again, until none offends.
 */
public final class RateSolver {
    private static final double LAMBDA = 0.01;
    private static final double POSTURE_PER_S = 0.5;
    private static final double CLEARANCE_M = 0.04, CLEARANCE_MS2 = 0.3;
    private static final double ELBOW_RAD = 1, LEAST_BEND_RAD = 0.15;
    private static final double SLACK = 1e-4;
    /** The points of the skeleton before this one are the arm's own column and upper arm. */
    private static final int FIRST_FREE_POINT = 3;

    private final Model model;
    private final WholeBody body;
    private final int n;
    private final DampedInverse inverse;
    private final double[][] jacobian;
    private final double[] task = new double[8], rest;
    private final Gap gap = new Gap();

    private final double[][] rows;
    private final double[] bounds;
    private final Fault[] kinds;
    private int count;

    public RateSolver(Model model, WholeBody body) {
        this.model = model;
        this.body = body;
        n = ARM + model.geometry().joints();
        inverse = new DampedInverse(n);
        jacobian = new double[n][8];
        rest = new double[n];
        final int capacity = 2 * n + 3 * body.points();
        rows = new double[capacity][n];
        bounds = new double[capacity];
        kinds = new Fault[capacity];
    }

    /** out = dq/dt, with the base's part in the world's frame. The body must be at q. */
    public void solve(double[] q, double[] u, Hindrance hindrance, double[] out) {
        // The dual part of a pose rate holds p dr/dt / 2, so damping it as it stands would depend on where the world's
        // origin is. Moving the origin to the tool changes nothing else.
        final double[] p = body.point(body.points() - 1);
        body.jacobian(jacobian);
        for (double[] column : jacobian) {
            Dq.translate(-p[0], -p[1], -p[2], column, column);
        }
        Dq.translate(-p[0], -p[1], -p[2], u, task);
        for (int i = ARM; i < n; i++) {
            rest[i] = POSTURE_PER_S * (model.readyRad()[i - ARM] - q[i]);
        }
        inverse.begin(jacobian, task, LAMBDA);
        solveTwice(out);

        // Too fast: slow the whole task down, so that the tool keeps its direction.
        final double share = model.limits().speedShare(out);
        if (share > 1) {
            Dq.scale(1 / share, task, task);
            Dq.scale(1 / share, rest, rest);
            Dq.scale(1 / share, out, out);
            inverse.begin(jacobian, task, LAMBDA);
        }

        listBounds(q);
        for (int pinned = 0; pinned < n; pinned++) {
            final int worst = worstOffender(out);
            if (worst < 0) break;
            hindrance.note(kinds[worst], worst / 2 + 1); // the joints' rows come first, two for each
            inverse.pin(rows[worst], bounds[worst]);
            bounds[worst] = Double.NEGATIVE_INFINITY;
            solveTwice(out);
        }
        Dq.scale(1 / Math.max(1, model.limits().speedShare(out)), out, out);
    }

    /** One solve would let the pull towards the ready posture leave millimetres of error. The second takes that out. */
    private void solveTwice(double[] out) {
        inverse.solve(rest, out);
        inverse.solve(out, out);
    }

    /** The tool's speed in the last task. A radian counts as a metre. */
    double wanted() {
        double sum = 0;
        for (double part : task) {
            sum += part * part;
        }
        return 2 * Math.sqrt(sum);
    }

    /** By how much these rates miss the last task, in the same measure. */
    double shortfall(double[] rate) {
        double sum = 0;
        for (int k = 0; k < 8; k++) {
            double miss = task[k];
            for (int i = 0; i < n; i++) {
                miss -= jacobian[i][k] * rate[i];
            }
            sum += miss * miss;
        }
        return 2 * Math.sqrt(sum);
    }

    private void listBounds(double[] q) {
        count = 0;
        for (int i = ARM; i < n; i++) {
            for (int side = -1; side <= 1; side += 2) {
                Arrays.fill(rows[count], 0);
                rows[count][i] = -side;
                final double toLimit = model.limits().jointApproachRadS(i - ARM, side, q[i]);
                final double toStraight = isElbow(i - ARM, side)
                        ? Limits.approach(
                                -side * q[i] - LEAST_BEND_RAD, model.limits().jointRadS2())
                        : toLimit;
                add(
                        toStraight < toLimit ? Fault.OUT_OF_REACH : Fault.BLOCKED_BY_JOINT_LIMIT,
                        Math.min(toLimit, toStraight));
            }
        }
        final Model.Chassis chassis = model.chassis();
        final double c = Trig.cos(q[2]), s = Trig.sin(q[2]);
        final double[] foot = body.point(0);
        for (int point = Math.min(FIRST_FREE_POINT, n - ARM); point < body.points(); point++) {
            final double[] p = body.point(point);
            keepClear(Fault.BLOCKED_BY_FLOOR, point, 0, 0, 0, p[2]);

            final double x = p[0] - q[0], y = p[1] - q[1];
            double aside = gap.measure(c * x + s * y, c * y - s * x, chassis.lengthM() / 2, chassis.widthM() / 2, 0);
            final double nx = c * gap.nx - s * gap.ny, ny = s * gap.nx + c * gap.ny;
            keepClear(Fault.BLOCKED_BY_OWN_BASE, point, nx, ny, aside, p[2] - chassis.heightM());

            aside = gap.measure(p[0] - foot[0], p[1] - foot[1], 0, 0, chassis.columnRadiusM());
            keepClear(Fault.BLOCKED_BY_OWN_BASE, point, gap.nx, gap.ny, aside, p[2] - chassis.columnHeightM());
        }
    }

    /**
     * Whether turning this way straightens a joint that the ready posture bends well. An elbow that passed straight would
     * be on the other branch, from where the law does not find its way back.
     */
    private boolean isElbow(int joint, int side) {
        return -side * model.readyRad()[joint] > ELBOW_RAD;
    }

    /** Bounds a point's approach to an upright solid, from which it is so far aside along (nx, ny), and so far above. */
    private void keepClear(Fault kind, int point, double nx, double ny, double asideM, double aboveM) {
        final double aside = Math.max(asideM, 0), above = Math.max(aboveM, 0), distance = Trig.length(aside, above);
        if (distance > 0) {
            body.gradient(point, nx * aside / distance, ny * aside / distance, above / distance, rows[count]);
        } else {
            body.gradient(point, 0, 0, 1, rows[count]);
        }
        add(kind, Limits.approach(distance - CLEARANCE_M, CLEARANCE_MS2));
    }

    private void add(Fault kind, double approach) {
        kinds[count] = kind;
        bounds[count++] = -approach;
    }

    private int worstOffender(double[] rate) {
        int worst = -1;
        double most = SLACK;
        for (int k = 0; k < count; k++) {
            double excess = bounds[k];
            for (int i = ARM; i < n; i++) {
                excess -= rows[k][i] * rate[i];
            }
            if (excess > most) {
                most = excess;
                worst = k;
            }
        }
        return worst;
    }
}
