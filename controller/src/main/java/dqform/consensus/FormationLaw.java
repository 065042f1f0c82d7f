package dqform.consensus;

import dqform.algebra.Dq;

/**
 * The paper's formation law for one agent with pose x and offset δ. Pose consensus is the case δ = 1.
 *
 * <pre>
 * x_c = x δ*     y = log x_c     u = H8-(δ) Q8(x_c) dy/dt - vec8(x dδ*&#47;dt δ)
 * </pre>
 *
 * With dy/dt = -Σ a (y - y_j), the outputs of the whole team obey dy/dt = -L y.
 */
public final class FormationLaw {
    private final double[] worldFromCentre = new double[8];
    private final double[] q8 = new double[8 * 6];
    private final double[] carried = new double[8];

    /** out = y: where this agent believes the formation's centre is. */
    public void opinion(double[] worldFromTool, double[] centreFromTool, double[] out) {
        Dq.conj(centreFromTool, worldFromCentre);
        Dq.mul(worldFromTool, worldFromCentre, worldFromCentre);
        Dq.log(worldFromCentre, out);
    }

    /** out = u = dx/dt that gives the last {@link #opinion} the wanted rate, while the offset moves at its own. */
    public void poseRate(double[] outputRate, double[] centreFromTool, double[] offsetRate, double[] out) {
        Dq.q8(worldFromCentre, q8);
        for (int i = 0; i < 8; i++) {
            double sum = 0;
            for (int j = 0; j < 6; j++) {
                sum += q8[6 * i + j] * outputRate[j];
            }
            out[i] = sum;
        }
        Dq.mul(out, centreFromTool, out); // H8-(δ), without building the matrix
        Dq.mul(worldFromCentre, offsetRate, carried); // -x dδ* δ = x_c dδ, since δ* δ = 1
        for (int i = 0; i < 8; i++) {
            out[i] += carried[i];
        }
    }
}
