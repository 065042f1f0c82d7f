package dqform.firmware;

import static dqform.kinematics.WholeBody.ARM;

import dqform.algebra.Dq;
import dqform.algebra.Trig;
import dqform.control.Command;
import dqform.control.Feedback;

/** A body that does exactly as it is told, for a controller that must run while no motor turns. */
final class Dummy {
    /** Where its base is. Another thread may film it. */
    volatile double xM, yM, headingRad;

    /** Motion that nobody asked for, in the units of {@link Command#rate}. */
    final double[] slip;

    private final double[] jointRad;
    private boolean started;

    Dummy(double[] postureRad) {
        jointRad = postureRad.clone();
        slip = new double[ARM + jointRad.length];
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // one thread moves it
    void follow(Command command, double seconds, Feedback out) {
        final double[] travel = out.baseTravel;
        for (int i = 0; i < slip.length; i++) {
            final double moved = (command.rate[i] + slip[i]) * seconds;
            if (i < ARM) {
                travel[i] = moved;
            } else {
                jointRad[i - ARM] += moved;
            }
        }
        final double c = Trig.cos(headingRad), s = Trig.sin(headingRad);
        xM += c * travel[0] - s * travel[1];
        yM += s * travel[0] + c * travel[1];
        headingRad += travel[2];

        started |= command.enable;
        out.stage = started ? Feedback.Stage.READY : Feedback.Stage.STANDBY;
        out.homed |= command.home;
        out.gripper = command.gripper;
        Dq.copy(jointRad, out.jointRad);
    }
}
