package dqform.station.conduct;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dqform.algebra.Dq;
import dqform.algebra.Poses;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MarkerFitTest {
    private static final double LEVER_M = 0.385;
    private static final double[][] LEGS = {{0.3, 0, 0}, {-0.3, 0, 0}, {0, 0.3, 0}, {0, -0.3, 0}, {0, 0, 1}, {0, 0, -1}
    };

    /** Each wheel slips by 1 or 2 %, in all sixteen ways, which are the extremes of what the emulator draws. */
    @Test
    void findsAnyMarkerHoweverTheWheelsSlip() {
        Random random = new Random(1);
        for (int trial = 0; trial < 320; trial++) {
            int slips = trial;
            double[] grip = IntStream.range(0, 4)
                    .mapToDouble(wheel -> (slips >> wheel & 1) == 0 ? 0.98 : 0.99)
                    .toArray();
            double[] r = random.doubles(9, -1, 1).toArray();
            double[] marker = Poses.of(r[0] / 2, r[1] / 2, r[2], Math.PI * r[3], Math.PI / 2 * r[4], Math.PI * r[5]);
            double[] base = {3 * r[6], 3 * r[7], Math.PI * r[8]}, travel = new double[3];
            List<MarkerFit.Rest> rests = new ArrayList<>(List.of(rest(base, marker, travel)));
            for (double[] leg : LEGS) {
                drive(leg, grip, base);
                Arrays.setAll(travel, i -> travel[i] + leg[i]);
                rests.add(rest(base, marker, travel));
            }

            MarkerFit fit = MarkerFit.of(rests);
            double[] rpy = Arrays.stream(fit.rpyDeg()).map(Math::toRadians).toArray();
            assertThat(Poses.distanceM(fit.baseFromMarker(), marker)).isLessThan(0.005);
            assertThat(Math.toDegrees(Poses.angleRad(Poses.of(0, 0, 0, rpy[0], rpy[1], rpy[2]), marker)))
                    .isLessThan(0.5);
            assertThat(fit.forwardScale()).isCloseTo(Arrays.stream(grip).sum() / 4, within(0.001));
        }
    }

    /** The wheels are front left, front right, rear left and rear right. */
    private static void drive(double[] leg, double[] grip, double[] base) {
        int[] sideways = {-1, 1, 1, -1}, turning = {-1, 1, -1, 1};
        int steps = 200;
        for (int step = 0; step < steps; step++) {
            for (int wheel = 0; wheel < 4; wheel++) {
                double shareM = grip[wheel]
                        * (leg[0] + sideways[wheel] * leg[1] + turning[wheel] * LEVER_M * leg[2])
                        / 4
                        / steps;
                base[0] += shareM * (Math.cos(base[2]) - sideways[wheel] * Math.sin(base[2]));
                base[1] += shareM * (Math.sin(base[2]) + sideways[wheel] * Math.cos(base[2]));
                base[2] += shareM * turning[wheel] / LEVER_M;
            }
        }
    }

    private static MarkerFit.Rest rest(double[] base, double[] marker, double[] travel) {
        double[] pose = Poses.of(base[0], base[1], 0, 0, 0, base[2]);
        Dq.mul(pose, marker, pose);
        return new MarkerFit.Rest(pose, travel.clone());
    }
}
