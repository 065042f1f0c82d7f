package dqform.bench;

import static dqform.bench.Problem.LAMBDA;
import static dqform.bench.Problem.RATES;
import static dqform.bench.Problem.WEIGHT;

import dqform.algebra.Dq;
import dqform.consensus.FormationLaw;
import dqform.kinematics.Geometry;
import dqform.kinematics.WholeBody;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/**
 * The control step with the paper's matrices and the damped solve on EJML's fastest interface, all preallocated. EJML has
 * no dual quaternions, so kinematics, the logarithm and Q8 are dqform's.
 */
final class EjmlStep {
    private final WholeBody body;
    private final double[][] columns = new double[RATES][8];
    private final double[] centre = new double[8], y = new double[6];
    private final DMatrixRMaj transposed = new DMatrixRMaj(RATES, 8), normal = new DMatrixRMaj(RATES, RATES);
    private final DMatrixRMaj hamilton = new DMatrixRMaj(8, 8), q8 = new DMatrixRMaj(8, 6);
    private final DMatrixRMaj outputRate = new DMatrixRMaj(6, 1), centreRate = new DMatrixRMaj(8, 1);
    private final DMatrixRMaj u = new DMatrixRMaj(8, 1), target = new DMatrixRMaj(RATES, 1);
    private final DMatrixRMaj rate = new DMatrixRMaj(RATES, 1);
    private final LinearSolverDense<DMatrixRMaj> cholesky = LinearSolverFactory_DDRM.chol(RATES);

    EjmlStep(Geometry geometry) {
        body = new WholeBody(geometry);
    }

    /** The formula is {@link FormationLaw}'s. */
    double[] step(Problem problem) {
        body.update(problem.q);
        body.jacobian(columns);
        for (int j = 0; j < RATES; j++) {
            System.arraycopy(columns[j], 0, transposed.data, 8 * j, 8);
        }
        Dq.conj(problem.offset, centre);
        Dq.mul(body.worldFromTool, centre, centre);
        Dq.logAndQ8(centre, y, q8.data);
        for (int i = 0; i < 6; i++) {
            outputRate.data[i] = WEIGHT * (problem.neighbour[i] - y[i]);
        }

        Dq.haminus8(problem.offset, hamilton.data);
        Dq.mul(centre, problem.offsetRate, u.data);
        CommonOps_DDRM.mult(q8, outputRate, centreRate);
        CommonOps_DDRM.multAdd(hamilton, centreRate, u);

        CommonOps_DDRM.multOuter(transposed, normal);
        for (int i = 0; i < RATES; i++) {
            normal.add(i, i, LAMBDA * LAMBDA);
        }
        CommonOps_DDRM.mult(transposed, u, target);
        cholesky.setA(normal);
        cholesky.solve(target, rate);
        return rate.data;
    }
}
