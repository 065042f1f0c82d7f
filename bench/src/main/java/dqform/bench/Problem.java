package dqform.bench;

import dqform.algebra.Dq;
import dqform.algebra.Poses;

/** What a control step is given. The configuration changes from call to call, so that nothing can be worked out once. */
final class Problem {
    static final int RATES = 8;
    static final double LAMBDA = 0.01, WEIGHT = 0.5;

    final double[] q = {0.4, -0.2, 0.3, 0.1, -0.35, -1.45, 0.23, 0.2};
    final double[] offset = Poses.of(-0.3, 0, 0.05, 0, 0.5, 0), offsetRate = new double[8];
    final double[] neighbour = {0.02, -0.1, 0.2, 0.6, 0.1, 0.18};

    private final double[] first = q.clone();
    private int calls;

    Problem() {
        Dq.mul(new double[] {0, 0, 0, 0.05, 0, 0.01, 0, 0}, offset, offsetRate);
    }

    void next() {
        final double shift = (calls++ & 255) / 1024.0;
        for (int i = 0; i < RATES; i++) {
            q[i] = first[i] + shift;
        }
    }
}
