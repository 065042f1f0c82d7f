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
        Dq.logAndQ8(worldFromCentre, out, q8);
    }

    /** out = u = dx/dt that gives the last {@link #opinion} the wanted rate, while the offset moves at its own. */
    public void poseRate(double[] outputRate, double[] centreFromTool, double[] offsetRate, double[] out) {
        final double[] m = q8;
        final double a = outputRate[0], b = outputRate[1], c = outputRate[2];
        final double d = outputRate[3], e = outputRate[4], f = outputRate[5];
        out[7] = m[42] * a + m[43] * b + m[44] * c + m[45] * d + m[46] * e + m[47] * f;
        out[6] = m[36] * a + m[37] * b + m[38] * c + m[39] * d + m[40] * e + m[41] * f;
        out[5] = m[30] * a + m[31] * b + m[32] * c + m[33] * d + m[34] * e + m[35] * f;
        out[4] = m[24] * a + m[25] * b + m[26] * c + m[27] * d + m[28] * e + m[29] * f;
        out[3] = m[18] * a + m[19] * b + m[20] * c; // the rotation's rate does not depend on the translation's
        out[2] = m[12] * a + m[13] * b + m[14] * c;
        out[1] = m[6] * a + m[7] * b + m[8] * c;
        out[0] = m[0] * a + m[1] * b + m[2] * c;
        Dq.mul(out, centreFromTool, out); // H8-(δ), without building the matrix
        Dq.mul(worldFromCentre, offsetRate, carried); // -x dδ* δ = x_c dδ, since δ* δ = 1
        for (int i = 0; i < 8; i++) {
            out[i] += carried[i];
        }
    }
}
