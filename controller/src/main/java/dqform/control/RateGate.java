package dqform.control;

import static dqform.kinematics.WholeBody.ARM;

import dqform.algebra.Dq;

/** Limits speed, acceleration and the joints' positions. All rates scale together, so the tool keeps its direction. */
final class RateGate {
    /** What last went to the drives. */
    final double[] sent;

    private final Limits limits;
    private final double[] change;

    RateGate(Limits limits, int coordinates) {
        this.limits = limits;
        sent = new double[coordinates];
        change = new double[coordinates];
    }

    void enforce(double[] q, double dtS, double[] rate) {
        final double speed = Math.max(1, limits.speedShare(rate));
        for (int i = 0; i < rate.length; i++) {
            rate[i] /= speed;
            change[i] = rate[i] - sent[i];
        }
        final double neededS = limits.accelerationShare(change);
        if (neededS > dtS) {
            for (int i = 0; i < rate.length; i++) {
                rate[i] = sent[i] + change[i] * dtS / neededS;
            }
        }
        final double stepRadS = limits.jointRadS2() * dtS;
        for (int i = ARM; i < rate.length; i++) {
            final double up = limits.jointApproachRadS(i - ARM, 1, q[i]);
            final double down = limits.jointApproachRadS(i - ARM, -1, q[i]);
            rate[i] = clamp(clamp(rate[i], -down, up), sent[i] - stepRadS, sent[i] + stepRadS);
        }
        Dq.copy(rate, sent);
    }

    private static double clamp(double value, double low, double high) {
        return Math.max(low, Math.min(value, high));
    }
}
