package dqform.algebra;

/**
 * The damped pseudoinverse of an 8xn Jacobian, by Cholesky's method on the normal equations:
 *
 * <pre>
 * q̇ = argmin |J q̇ - u|² + λ² |q̇ - rest|² = (JᵀJ + λ² I)⁻¹ (Jᵀ u + λ² rest)
 * </pre>
 *
 * A pose has six degrees of freedom, so J never has full rank and the damping is needed everywhere. Solving again with
 * the result as {@code rest} squares the error that damping leaves in the task, and the limit is Moore-Penrose's J† u.
 */
public final class DampedInverse {
    /** So much heavier than the task that a pinned row holds to about a millionth. */
    private static final double PIN_WEIGHT = 1e6;

    private final int n;
    private final double[][] normal; // JᵀJ and the pins, lower triangle
    private final double[][] lower; // L, with L Lᵀ = normal + λ² I and the reciprocals on its diagonal
    private final double[] target; // Jᵀu and the pins
    private double lambdaSquared;
    private boolean factored;

    public DampedInverse(int columns) {
        n = columns;
        normal = new double[n][n];
        lower = new double[n][n];
        target = new double[n];
    }

    /** Starts a new problem. {@code jacobian[j]} is column j. */
    public void begin(double[][] jacobian, double[] u, double lambda) {
        for (int i = 0; i < n; i++) {
            target[i] = dot8(jacobian[i], u);
            for (int j = 0; j <= i; j++) {
                normal[i][j] = dot8(jacobian[i], jacobian[j]);
            }
        }
        lambdaSquared = lambda * lambda;
        factored = false;
    }

    /** Adds the equation row · q̇ = value, which the task gives way to. */
    public void pin(double[] row, double value) {
        for (int i = 0; i < n; i++) {
            target[i] += PIN_WEIGHT * row[i] * value;
            for (int j = 0; j <= i; j++) {
                normal[i][j] += PIN_WEIGHT * row[i] * row[j];
            }
        }
        factored = false;
    }

    /** out = the solution nearest to {@code rest}, which may be the same array. */
    public void solve(double[] rest, double[] out) {
        if (!factored) factor();
        for (int i = 0; i < n; i++) {
            final double[] row = lower[i];
            double sum = target[i] + lambdaSquared * rest[i];
            for (int k = 0; k < i; k++) {
                sum -= row[k] * out[k];
            }
            out[i] = sum * row[i];
        }
        for (int i = n - 1; i >= 0; i--) {
            final double[] row = lower[i];
            final double solved = out[i] * row[i];
            out[i] = solved;
            for (int k = 0; k < i; k++) {
                out[k] -= row[k] * solved;
            }
        }
    }

    private void factor() {
        for (int i = 0; i < n; i++) {
            final double[] row = lower[i];
            double diagonal = normal[i][i] + lambdaSquared;
            for (int j = 0; j < i; j++) {
                final double[] above = lower[j];
                double sum = normal[i][j];
                for (int k = 0; k < j; k++) {
                    sum -= row[k] * above[k];
                }
                row[j] = sum * above[j];
                diagonal -= row[j] * row[j];
            }
            row[i] = 1 / Math.sqrt(diagonal);
        }
        factored = true;
    }

    private static double dot8(double[] a, double[] b) {
        return (a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3])
                + (a[4] * b[4] + a[5] * b[5] + a[6] * b[6] + a[7] * b[7]);
    }
}
